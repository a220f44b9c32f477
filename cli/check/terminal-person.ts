// The person at the board, through a terminal.
import { setTimeout as sleep } from "node:timers/promises"
import { confirm, isCancel, log, select, text } from "@clack/prompts"
import { colors } from "../../support/colors"
import { Terminal } from "../../support/terminal"
import type { Glance, Person } from "../../tools/check/walk"

const GLANCE_MS = 100

/** Ctrl-C or Escape. */
export class Interrupted extends Error {}

function parseNumber(given = ""): number {
    return /^\s*-?\d+([.,]\d+)?\s*$/.test(given) ? Number(given.replace(",", ".")) : NaN
}

export class TerminalPerson implements Person {
    private readonly terminal = new Terminal()

    /** The signal ends any question, and its reason is thrown. */
    constructor(private readonly signal: AbortSignal) {}

    tell(message: string): void {
        log.message(message)
    }

    confirm(message: string, { yes = "Yes", no = "No", startsAtNo = false } = {}): Promise<boolean> {
        return this.answer(signal => confirm({ message, active: yes, inactive: no, initialValue: !startsAtNo, signal }))
    }

    async choose<Choice>(message: string, choices: [string, Choice][]): Promise<Choice> {
        const options = choices.map(([label], value) => ({ label, value }))
        return choices[await this.answer(signal => select({ message, options, signal }))][1]
    }

    async number(message: string, problemWith: (value: number) => string | undefined): Promise<number> {
        const validate = (given?: string): string | undefined =>
            Number.isNaN(parseNumber(given)) ? "Give a number, such as 21.5." : problemWith(parseNumber(given))
        return parseNumber(await this.answer(signal => text({ message, validate, signal })))
    }

    /** Not by the library's spinner, which ends the process with status 0 at Ctrl-C. */
    async watch<Found>(request: string, look: () => Promise<Glance<Found>>): Promise<Found | undefined> {
        log.step(`${request} ${colors.dim("Press Enter to stop waiting.")}`)
        let hasGivenUp = false
        const giveUp = (): void => void (hasGivenUp = true)
        process.stdin.on("data", giveUp).resume()
        try {
            while (!hasGivenUp) {
                const { text, found } = await look()
                this.signal.throwIfAborted()
                if (found !== undefined) return found
                this.terminal.progress(`   ${text}`)
                await sleep(GLANCE_MS)
            }
        } finally {
            this.terminal.clearProgress()
            process.stdin.off("data", giveUp).pause()
        }
    }

    private async answer<Answer>(prompt: (signal: AbortSignal) => Promise<Answer>): Promise<Exclude<Answer, symbol>> {
        // The library never takes its listener off a signal, and at an abort would draw each old question again.
        const asking = new AbortController()
        const end = (): void => asking.abort()
        this.signal.throwIfAborted()
        this.signal.addEventListener("abort", end)
        const answer = await prompt(asking.signal).finally(() => this.signal.removeEventListener("abort", end))
        this.signal.throwIfAborted()
        if (isCancel(answer)) throw new Interrupted()
        return answer as Exclude<Answer, symbol>
    }
}
