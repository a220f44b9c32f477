// Commands for the firmware's test probe. One is out at a time, and is sent again until it is acknowledged, as a
// frame can be lost and the program can be down. The probe obeys each id once.

/** A verb of `src/testing/probe.ts`, most often a name, and the verb's arguments. */
export type Command = [verb: string, name?: string, ...values: unknown[]]

export interface Refusal {
    /** False if the firmware never answered. */
    isAnswer: boolean
    why: string
}

interface Entry {
    id: number
    command: Command
    onDone(refusal?: Refusal): void
}

/** The message with which the probe crashes a child on command, and the code with which it panics. */
export const INJECTED_CRASH = "injected crash"
export const INJECTED_PANIC = 911

const RESEND_MS = 250
const MOST_SENDS = 80

export class CommandQueue {
    private readonly entries: Entry[] = []
    private sends = 0
    private sendAtMs = 0

    constructor(
        private readonly send: (text: string) => void,
        private readonly canSend: (command: Command) => boolean,
        /** Queues that share a probe must not share ids. */
        private nextId = 1,
    ) {}

    add(command: Command, onDone: Entry["onDone"]): void {
        this.entries.push({ id: this.nextId++, command, onDone })
    }

    isEmpty(): boolean {
        return this.entries.length === 0
    }

    /** Sends the first command if that is due. */
    poll(nowMs: number): void {
        const [first] = this.entries
        if (!first || nowMs < this.sendAtMs || !this.canSend(first.command)) return
        if (this.sends++ === MOST_SENDS) return this.finish({ isAnswer: false, why: "the firmware did not answer" })
        this.send(JSON.stringify([first.id, ...first.command]))
        this.sendAtMs = nowMs + RESEND_MS
    }

    acknowledge(id: unknown, error: unknown): void {
        if (this.entries[0]?.id === id) this.finish(error ? { isAnswer: true, why: String(error) } : undefined)
    }

    /** The next life of the program has forgotten the id, and would panic again if the acknowledgement was lost. */
    notePanic(): void {
        if (this.entries[0]?.command[0] === "panic" && this.sends > 0) this.finish()
    }

    /** At the end of a run. */
    abandon(): void {
        while (!this.isEmpty()) this.finish({ isAnswer: false, why: "the run ended before the firmware could take it" })
    }

    private finish(refusal?: Refusal): void {
        this.sends = this.sendAtMs = 0
        this.entries.shift()!.onDone(refusal)
    }
}
