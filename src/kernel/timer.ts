import * as ds from "@devicescript/core"
import { Mailbox, Urgent } from "./mailbox"
import { Alarm, cancelAlarm, setAlarm } from "./scheduler"

/** An actor that is stuck sets no more timers, but others may go on doing so. This many take 7 KB of heap. */
const MOST_DUE = 64

/** A message to come. It dies with its actor. */
export interface Timer {
    /** After this the actor does not get the message, even if it is due already. */
    cancel(): void
}

/** @devsWhenUsed */
export class MessageTimer implements Alarm, Timer, Urgent {
    dueMs: number
    owner: ds.Fiber
    // These two are set only where they apply, which spares most timers a fifth field.
    private readonly periodMs: number
    private readonly mayBeDropped: boolean

    constructor(
        private readonly inbox: Mailbox,
        private readonly message: unknown,
        delayMs: number,
        periodMs: number | undefined,
    ) {
        if (!(delayMs >= 0)) throw new RangeError(`a timer of ${delayMs} ms`)
        this.dueMs = ds.millis() + Math.ceil(delayMs)
        this.owner = inbox.receiver
        if (periodMs > 0) this.periodMs = periodMs
        else if (this.owner !== ds.Fiber.self()) this.mayBeDropped = true
        if (inbox.isOpen()) setAlarm(this)
    }

    cancel(): void {
        if (!cancelAlarm(this)) this.inbox.withdraw(this)
    }

    ring(): void {
        const inbox = this.inbox
        if (inbox.isIdle()) inbox.put(this.take())
        else if (this.mayBeDropped && inbox.urgentItems().length >= Math.max(MOST_DUE, inbox.capacity()))
            inbox.countDropped(1)
        else inbox.putUrgent(this)
    }

    /** A periodic timer is set again only here, so the ticks that a busy actor misses do not pile up. */
    take(): unknown {
        const periodMs = this.periodMs
        if (periodMs !== undefined) {
            this.dueMs += periodMs
            if (this.dueMs <= ds.millis()) this.dueMs = ds.millis() + periodMs
            setAlarm(this)
        }
        return this.message
    }
}
