import * as ds from "@devicescript/core"
import { Urgent } from "./mailbox"
import { Process } from "./process"
import { Alarm, alarms, remove, setAlarm, unpark } from "./scheduler"

/** A message to come. It dies with its actor. */
export interface Timer {
    /** After this the actor does not get the message, even if it is due already. */
    cancel(): void
}

/** @devsWhenUsed */
export class MessageTimer implements Alarm, Timer, Urgent {
    _dueMs: number
    _owner: ds.Fiber
    /** Set only if it repeats, which spares the others a fifth field. */
    private readonly periodMs: number

    constructor(
        private readonly process: Process,
        private readonly message: unknown,
        delayMs: number,
        periodMs: number,
    ) {
        if (!(delayMs >= 0)) throw new RangeError(`a timer of ${delayMs} ms`)
        if (periodMs > 0) this.periodMs = periodMs
        this._dueMs = ds.millis() + Math.ceil(delayMs)
        this._owner = process._fiber
        if (this._owner) setAlarm(this)
    }

    cancel(): void {
        if (!remove<Alarm>(alarms, this)) remove<Urgent>(this.process._urgent ?? [], this)
    }

    _ring(): void {
        const process = this.process
        if (process._nudge?.(this)) return
        if (!process._urgent) process._urgent = []
        process._urgent.push(this)
        unpark(process)
    }

    /** A periodic timer is set again only here, so the ticks that a busy actor misses do not pile up. */
    _take(): unknown {
        const periodMs = this.periodMs
        if (periodMs > 0) {
            this._dueMs += periodMs
            if (this._dueMs <= ds.millis()) this._dueMs = ds.millis() + periodMs
            setAlarm(this)
        }
        return this.message
    }
}
