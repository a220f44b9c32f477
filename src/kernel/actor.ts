import { withDeadline } from "./deadline"
import { demand, DownError, ExitReason, RefusedError } from "./errors"
import { Overflow } from "./mailbox"
import { Process } from "./process"
import { Timer } from "./timer"
import { Reply, Wait } from "./wait"

/** What an actor does, for `actor`. */
export interface ActorSpec<State, Message> {
    /** Gives the first state. A throw is a failed start. */
    init: (self: Actor<State, Message>) => State | Promise<State>
    /** Gives the next state. A throw is a crash. */
    handle: (state: State, message: Message, self: Actor<State, Message>) => State | Promise<State>
    /** Runs after a stop, a shutdown or a crash, but not after a kill or a failed start. */
    terminate?: (state: State, reason: ExitReason, self: Actor<State, Message>) => void | Promise<void>
    /** How many messages may wait behind the one being handled. Default 16. */
    mailbox?: number
    /** How long `init` may take. Default 30,000. */
    initTimeoutMs?: number
    /** What errors and reports call it when it is no supervisor's child. */
    name?: string
}

/** An actor as others see it: by its messages, whatever its state. */
export interface Address<Message> extends Process {
    send: (message: Message) => boolean
    call: <Answer>(ask: (reply: Reply<Answer>) => Message, timeoutMs?: number) => Promise<Answer>
    sendAfter: (delayMs: number, message: Message) => Timer
    stop: () => void
}

/**
 * An actor's address. It stays valid across restarts.
 * @devsWhenUsed
 */
export class Actor<State, Message> extends Process implements Address<Message> {
    /** Never set. A method's parameter is compared both ways, so without this an actor of another type would pass. */
    _types?: (message: Message, state: State) => State

    /** Never waits. False when the mailbox is full or the actor is down. */
    send(message: Message): boolean {
        return this.inbox.put(message)
    }

    /** Sends the message that `ask` builds, and waits for the reply. Throws TimeoutError, DownError or RefusedError. */
    async call<Answer>(ask: (reply: Reply<Answer>) => Message, timeoutMs?: number): Promise<Answer> {
        this.refuseOwnCall()
        const reply = new Wait<Answer>(this)
        if (this.send(ask(reply))) return await reply.answer(timeoutMs)
        if (this.inbox.isOpen()) throw new RefusedError(`${this.label()}: mailbox full`)
        throw new DownError(`${this.label()} is down`)
    }

    /** A normal exit, after the present message; those in the mailbox are dropped. */
    stop(): void {
        this.askToEnd("normal")
    }

    /** Sends the actor a message later. It overtakes the mailbox, even a full one. */
    sendAfter(delayMs: number, message: Message): Timer {
        return this.postAfter(delayMs, message)
    }

    /** Like `sendAfter`, again and again. Ticks that the actor is too busy for are skipped. */
    sendEvery(periodMs: number, message: Message): Timer {
        if (!(periodMs >= 1)) throw new RangeError(`a period of ${periodMs} ms`)
        return this.postAfter(periodMs, message, periodMs)
    }

    /** Ends the actor with a TimeoutError when one message, or `terminate`, takes longer. Call it before the start. */
    deadline(limitMs: number): this {
        checkDeadline(this, limitMs)
        this.handle = withDeadline(this, limitMs, this.handle)
        if (this.terminate) this.terminate = withDeadline(this, limitMs, this.terminate)
        return this
    }

    /** Default "refuse". "keepLatest" drops all that wait, and makes the default mailbox 1. */
    whenFull(overflow: Overflow): this {
        checkOverflow(this, overflow)
        this.inbox.whenFull(overflow)
        return this
    }

    /** How many messages a full mailbox has cost, over all restarts. */
    dropped(): number {
        return this.inbox.droppedCount()
    }
}

/** @manifest */
function checkDeadline(process: Process, limitMs: number): void {
    demand(limitMs > 0, process.label(), "a deadline must be positive")
}

/** @manifest */
function checkOverflow(process: Process, overflow: Overflow): void {
    const isKnown = overflow === "refuse" || overflow === "dropOldest" || overflow === "keepLatest"
    demand(isKnown, process.label(), "unknown choice for a full mailbox")
}

/** Makes an actor: a piece of code with its own state, which handles one message at a time. It has not started yet. */
export function actor<State, Message>(spec: ActorSpec<State, Message>): Actor<State, Message> {
    const created = new Actor<State, Message>()
    // Copied, so that the 84 bytes of the spec itself can be collected.
    Object.assign(created, spec)
    // The same as the method, but with no search of the prototypes and one call less.
    created.send = created.inbox.put
    return created
}
