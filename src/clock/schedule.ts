import { demand } from "../kernel/errors"
import { Source } from "../parts/amount"
import { noteDeclaration } from "../parts/manifest"
import { Setting, SettingValue } from "../parts/setting"
import { Stored, stored } from "../store/stored"
import { Clock } from "./clock"
import { checkMoments, lastCame, nextComes } from "./moments"

/** A value, or a setting or a function that gives one. */
type Entry<T> = T | Source<T> | (() => T | undefined)

/**
 * A schedule's values through the day.
 * @manifest
 */
export interface ScheduleOptions<T> {
    /** From each moment on, such as "07:00", "weekends 09:00" or "sunset-30m", its value holds. */
    at: Record<string, Entry<T>>
    /** The value while the time is not known. */
    unknown: Entry<T>
    /** A number moves in a line from each value to the next, and does not jump. */
    ramp?: boolean
}

/** A person's value, and the wall's minute from which the entry that it stands in for holds; 0 with no time known. */
type Change = [value: number, sinceMinute: number]

/** By a schedule's place among those declared, as it has no name. */
let changes: Stored<Record<string, Change>>
let scheduleCount: number

function changesRecord(): Stored<unknown> {
    if (!changes) changes = stored<Record<string, Change>>("!schedules", { version: 1, initial: {} })
    return changes as Stored<unknown>
}

function present<T>(entry: Entry<T>): T | undefined {
    if (typeof entry === "function") return (entry as () => T)()
    return typeof entry === "object" ? (entry as Source<T>).value() : entry
}

/**
 * To a need that follows it, it is a setting with no bounds, which takes a person's change. It is not listed as one.
 * @devsWhenUsed
 */
class Schedule<T extends number | boolean> extends Setting<T> {
    private readonly key: string
    /** It is asked far more often than once a minute. */
    private minute: number
    /** The entry that holds, and from when; on a ramp, the one to come as well. */
    private entry: Entry<T>
    private sinceMinute: number
    private coming: Entry<T>
    private nextMinute: number

    constructor(
        private readonly clock: Clock,
        private readonly times: ScheduleOptions<T>,
    ) {
        super("the schedule", { default: 0, range: [-Infinity, Infinity] }, changesRecord())
        this.entry = times.unknown
        this.sinceMinute = 0
        scheduleCount = (scheduleCount ?? 0) + 1
        this.key = `${scheduleCount}`
    }

    override value(): T | undefined {
        this.keepTime()
        const change = changes.value[this.key]
        if (change) return change[0] as T
        const value = present(this.entry)
        return this.times.ramp && this.coming !== undefined ? (this.onRamp(value as number) as T) : value
    }

    /** It holds until the schedule's next moment. */
    protected override change(wanted: SettingValue): undefined {
        this.keepTime()
        changes.value[this.key] = [wanted as number, this.sinceMinute]
        changes.saveChange()
        return undefined
    }

    override report(): void {}

    private keepTime(): void {
        const minute = this.clock.wallMinute()
        if (minute === this.minute) return
        this.minute = minute
        this.findEntry(minute)
        if (this.times.ramp) this.findNext(minute)
        const change = changes.value[this.key]
        if (!change || change[1] === this.sinceMinute) return
        delete changes.value[this.key]
        changes.saveChange()
    }

    /** Of two moments at one minute the later in the list wins, so that an exception can follow the rule. */
    private findEntry(minute: number): void {
        const entries = this.times.at
        this.entry = this.times.unknown
        this.sinceMinute = 0
        for (const moment of Object.keys(entries)) {
            const came = lastCame(moment, minute, this.clock.declaration())
            if (came === 0 || came < this.sinceMinute) continue
            this.entry = entries[moment]
            this.sinceMinute = came
        }
    }

    private findNext(minute: number): void {
        const entries = this.times.at
        this.coming = undefined
        this.nextMinute = Infinity
        for (const moment of Object.keys(entries)) {
            const comes = nextComes(moment, minute, this.clock.declaration())
            if (comes === Infinity || comes > this.nextMinute) continue
            this.coming = entries[moment]
            this.nextMinute = comes
        }
    }

    private onRamp(from: number | undefined): number | undefined {
        const to = present(this.coming) as number
        if (from === undefined || to === undefined) return undefined
        const minutes = this.clock.epochSeconds() / 60
        const share =
            (this.minute + minutes - Math.floor(minutes) - this.sinceMinute) / (this.nextMinute - this.sinceMinute)
        // In thousandths, as it is shown to people.
        return from + Math.round(1000 * (to - from) * share) / 1000
    }
}

/** @manifest */
function checkSchedule(clock: Clock, options: ScheduleOptions<unknown>): void {
    demand(clock instanceof Clock, "schedule", "needs a clock that is declared before it")
    checkMoments("schedule", Object.keys(options.at ?? {}), clock.declaration())
    demand(options.unknown !== undefined, "schedule", 'needs "unknown": its value while the time is not known')
    for (const moment of Object.keys(options.at)) {
        demand(!options.ramp || typeof options.at[moment] !== "boolean", "schedule", "only numbers can ramp")
    }
}

/** A value that follows the time of day. It serves as a bound, a target, or the `when` of a rule. */
export function schedule<T extends number | boolean>(
    clock: Clock,
    options: ScheduleOptions<T>,
): Source<T extends number ? number : boolean> {
    noteDeclaration("schedule", options)
    checkSchedule(clock, options)
    return new Schedule(clock, options) as Source<unknown> as Source<T extends number ? number : boolean>
}
