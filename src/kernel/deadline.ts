import * as ds from "@devicescript/core"
import { ExitReason, TimeoutError } from "./errors"
import type { Process } from "./process"
import { Alarm, cancelAlarm, setAlarm } from "./scheduler"

/** Ends a process unless it is lifted in time: for `reason`, or else with a TimeoutError. */
export class Deadline implements Alarm {
    dueMs: number
    owner: ds.Fiber
    private readonly reason: ExitReason

    constructor(
        private readonly process: Process,
        private readonly limitMs: number,
        reason?: ExitReason,
    ) {
        if (reason) this.reason = reason
        this.dueMs = ds.millis() + limitMs
        this.owner = process.fiber()
        setAlarm(this)
    }

    lift(): void {
        cancelAlarm(this)
    }

    ring(): void {
        this.process.endNow(this.reason ?? new TimeoutError(`no progress for ${this.limitMs} ms`))
    }
}

type Callback<Event> = (state: unknown, event: Event, self: Process) => unknown

export function withDeadline<Event>(process: Process, limitMs: number, callback: Callback<Event>): Callback<Event> {
    return async (state, event) => {
        const deadline = new Deadline(process, limitMs)
        try {
            return await callback(state, event, process)
        } finally {
            deadline.lift()
        }
    }
}
