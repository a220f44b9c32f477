import { demand } from "../kernel/errors"
import { Source } from "../parts/amount"
import { Clock } from "./clock"
import { checkMoments, lastCame } from "./moments"

export interface ScheduleOptions<T> {
    /** From each moment on, such as "07:00" or "weekends 09:00", its value holds. A value may be a setting. */
    at: Record<string, T | Source<T>>
    /** The value while the time is not known. */
    unknown: T | Source<T>
}

/** @devsWhenUsed */
class Schedule<T extends number | boolean> implements Source<T> {
    readonly name: string
    /** It is asked far more often than once a minute. */
    private minute: number
    private entry: T | Source<T>

    constructor(
        private readonly clock: Clock,
        private readonly options: ScheduleOptions<T>,
    ) {
        this.name = "the schedule"
        this.entry = options.unknown
    }

    value(): T | undefined {
        const minute = this.clock.wallMinute()
        if (minute !== this.minute) this.entry = this.entryAt((this.minute = minute))
        return typeof this.entry === "object" ? this.entry.value() : this.entry
    }

    /** Of two moments at one minute the later in the list wins, so that an exception can follow the rule. */
    private entryAt(minute: number): T | Source<T> {
        const entries = this.options.at
        let latest: string
        for (const moment of Object.keys(entries)) {
            if (!latest || lastCame(moment, minute) >= lastCame(latest, minute)) latest = moment
        }
        return entries[latest]
    }
}

/** @manifest */
function checkSchedule(clock: Clock, options: ScheduleOptions<unknown>): void {
    demand(clock instanceof Clock, "schedule", "needs a clock that is declared before it")
    checkMoments("schedule", Object.keys(options.at ?? {}))
    demand(options.unknown !== undefined, "schedule", 'needs "unknown": its value while the time is not known')
}

/** A value that follows the time of day. It serves as a bound, a target, or the `when` of a rule. */
export function schedule<T extends number | boolean>(
    clock: Clock,
    options: ScheduleOptions<T>,
): Source<T extends number ? number : boolean> {
    checkSchedule(clock, options)
    return new Schedule(clock, options) as Source<unknown> as Source<T extends number ? number : boolean>
}
