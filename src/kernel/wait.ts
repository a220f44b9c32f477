// The one way to wait with a deadline.
import * as ds from "@devicescript/core"
import { ExitReason, waitFailure } from "./errors"
import { Alarm, cancelAlarm, isOverdue, pendingAlarms, setAlarm, Watched } from "./scheduler"

export const DEFAULT_CALL_TIMEOUT_MS = 5000

/** The way back to a caller. It may be kept and used later; a second or a late answer is dropped. */
export interface Reply<T> {
    /** False when nobody waits for the answer any more. */
    send(value: T): boolean
}

/** A fiber's wait for an answer, which also ends at a deadline or with the process that it watches. */
export class Wait<T> implements Alarm, Reply<T> {
    dueMs: number
    owner: ds.Fiber
    watched: Watched
    isAnswered: boolean

    constructor(watched?: Watched) {
        this.owner = ds.Fiber.self()
        // Were it down already, the next exit of any process would pass for its end.
        if (watched?.isRunning()) this.watched = watched
    }

    /** Gives the answer if `isAnswered`; else the watched process's exit reason, or undefined at the deadline. */
    async until(timeoutMs: number): Promise<unknown> {
        // Written so that NaN, which would never be due, counts as no time at all.
        this.dueMs = ds.millis() + (timeoutMs > 0 ? Math.ceil(timeoutMs) : 0)
        setAlarm(this)
        return await ds.suspend()
    }

    /** Gives the watched process's answer, or throws TimeoutError or DownError. */
    async answer(timeoutMs?: number): Promise<T> {
        const outcome = await this.until(timeoutMs ?? DEFAULT_CALL_TIMEOUT_MS)
        if (this.isAnswered) return outcome as T
        throw waitFailure(this.watched.label(), outcome as ExitReason, "answer")
    }

    /** False once the waiter has had its answer, has given up or has been ended. */
    isPending(): boolean {
        return pendingAlarms().includes(this)
    }

    send(value: T): boolean {
        if (!cancelAlarm(this)) return false
        this.isAnswered = true
        this.ring(value)
        return true
    }

    ring(value?: unknown): void {
        try {
            this.owner.resume(value)
        } catch {
            // The waiter was a plain fiber that its user has terminated.
        }
    }
}

/** Waits for this long. Use it in place of DeviceScript's own `sleep`, which can hang a board. */
export async function sleep(milliseconds: number): Promise<void> {
    await new Wait().until(milliseconds)
}

/** For a loop that passes from fiber to fiber outside any mailbox, which would else hold the runtime to its end. */
export async function giveWay(): Promise<void> {
    if (isOverdue()) await sleep(0)
}
