// How a message gets from `put` to `receive`: straight to a receiver that is idle, or else through a queue.
import * as ds from "@devicescript/core"
import { isTurnFree, remove, takeTurn, unpark } from "./scheduler"
import { Wait } from "./wait"

export const DEFAULT_MAILBOX = 16

/** What a full mailbox does with one more message. */
export type Overflow = "refuse" | "dropOldest" | "keepLatest"

/** Something that overtakes the queue, such as a timer that is due. */
export interface Urgent {
    /** Runs in the receiver's fiber. Gives the message to handle, or NO_MESSAGE. */
    take(state: unknown): unknown
}

/** Any value may be a message, `undefined` too, so its absence needs a value of its own. */
export const NO_MESSAGE = {}

/** What waits for a busy receiver. An idle one has none, and so keeps no empty lists on the heap. */
interface Backlog {
    queue: unknown[]
    urgent: Urgent[]
    wasUrgent: boolean
}

/** @devsWhenUsed */
export class Mailbox {
    /** The fiber of the latest run. */
    receiver: ds.Fiber
    /** What the receiver is handling. NO_MESSAGE only while it is idle. */
    message: unknown
    private _isOpen: boolean
    private _backlog: Backlog
    private _capacity: number
    private _overflow: Overflow
    private _dropped: number
    private _listener: Wait<void>

    /** Never waits. False when it is closed, or full and refuses. */
    put(message: unknown): boolean {
        if (this.message !== NO_MESSAGE) return this.enqueue(message)
        this.message = message
        this.receiver.resume(true)
        return true
    }

    /** Waits until `message` holds the next one. False once the mailbox is closed. */
    async receive(state: unknown): Promise<boolean> {
        while (this._isOpen) {
            if (this._backlog) {
                if (await this.takeWaiting(state)) return true
                continue
            }
            this.message = NO_MESSAGE
            if (await ds.suspend<boolean>()) {
                if (!isTurnFree()) await takeTurn(false)
                return true
            }
        }
        return false
    }

    private enqueue(message: unknown): boolean {
        if (!this._isOpen) return false
        const queue = this.backlog().queue
        if (queue.length >= this.capacity()) {
            const lost = this._overflow === "keepLatest" ? queue.length : 1
            this.countDropped(lost)
            if (!this.dropsOld()) return false
            queue.insert(0, -lost)
        }
        queue.push(message)
        return true
    }

    private async takeWaiting(state: unknown): Promise<boolean> {
        this.message = undefined
        // Without a yield the clock would stand still, and a long backlog would pass the VM's opcode limit.
        await takeTurn(true)
        if (!this._isOpen) return false
        const backlog = this._backlog
        const { queue, urgent } = backlog
        // The two take turns, so that a timer that is always due starves nothing.
        backlog.wasUrgent = urgent.length > 0 && !(backlog.wasUrgent && queue.length > 0)
        let next: unknown = NO_MESSAGE
        if (backlog.wasUrgent) next = await urgent.shift().take(state)
        else if (queue.length) next = queue.shift()
        if (!queue.length && !urgent.length) this._backlog = undefined
        if (next === NO_MESSAGE) return false
        this.message = next
        return true
    }

    private backlog(): Backlog {
        if (!this._backlog) this._backlog = { queue: [], urgent: [], wasUrgent: false }
        return this._backlog
    }

    /** Queues a message even if there is no room for it. */
    putRegardless(message: unknown): void {
        this.backlog().queue.push(message)
        this.wake()
    }

    putUrgent(item: Urgent): void {
        this.backlog().urgent.push(item)
        this.wake()
        unpark(this.receiver)
    }

    withdraw(item: Urgent): void {
        if (this._backlog) remove(this._backlog.urgent, item)
    }

    /** Oldest first. Do not change the list. */
    urgentItems(): Urgent[] {
        return this._backlog?.urgent ?? []
    }

    open(receiver: ds.Fiber, capacity: number | undefined): void {
        this.receiver = receiver
        this.message = this._backlog = undefined
        this._isOpen = true
        if (capacity !== undefined) this._capacity = capacity
    }

    /** The receiver finishes the message in hand, and gets no other. */
    close(): void {
        this._isOpen = false
        this.wake()
        unpark(this.receiver)
    }

    /** Forgets all messages, and gives the one that was in hand. */
    empty(): unknown {
        const message = this.message
        this.message = this._backlog = undefined
        if (this._listener) this._listener = undefined
        return message
    }

    /** Makes a receiver that waits look again. */
    wake(): void {
        this._listener?.send()
        if (!this.isIdle()) return
        this.message = undefined
        this.receiver.resume(false)
    }

    /** For a receiver that takes no messages for now: waits for an urgent item, a close or a `wake`. */
    async untilNews(): Promise<void> {
        this._listener = new Wait<void>()
        await this._listener.until(Infinity)
    }

    isOpen(): boolean {
        return !!this._isOpen
    }

    isIdle(): boolean {
        return this.message === NO_MESSAGE
    }

    waitingCount(): number {
        return this._backlog?.queue.length ?? 0
    }

    capacity(): number {
        return this._capacity ?? (this._overflow === "keepLatest" ? 1 : DEFAULT_MAILBOX)
    }

    whenFull(overflow: Overflow): void {
        this._overflow = overflow
    }

    dropsOld(): boolean {
        return !!this._overflow && this._overflow !== "refuse"
    }

    countDropped(count: number): void {
        this._dropped = this.droppedCount() + count
    }

    droppedCount(): number {
        return this._dropped ?? 0
    }
}
