import { demand } from "../kernel/errors"
import type { Filter } from "./filters"

/**
 * What a sensor measures, how often, and which readings it believes.
 * @manifest
 */
export interface SensorOptions {
    /** Such as "°C" or "%". */
    unit: string
    /** Readings outside it are not believed. */
    range: [lowest: number, highest: number]
    /** What the simulator reads when a scenario does not say. Default: the middle of the range. */
    typical?: number
    /** The time from one read to the next. Default 5,000. */
    periodMs?: number
    /** The deadline of a read. Default 2,000. */
    timeoutMs?: number
    /** An older reading is absent. Default 40,000, or three periods if that is longer. */
    maxAgeMs?: number
    /**
     * A faster change from one reading to the next is believed only once it has lasted 20 s. Default: any step of more
     * than a quarter of the range.
     */
    maxChangePerMinute?: number
    /** It is stuck when the actuators that require it have worked this long and it has not moved. Default 15 min. */
    stuckAfterMs?: number
    /** The smallest change that the part can show. Default: learned from its readings. */
    step?: number
    /** Turns the driver's number into the unit, before every check. */
    calibrate?: (raw: number) => number
    /** Smooth the reading, in this order, such as `[median(5)]`. */
    filters?: Filter[]
}

const DEFAULT_PERIOD_MS = 5000
const DEFAULT_MAX_AGE_MS = 40_000

export function periodMs(options: SensorOptions): number {
    return options.periodMs ?? DEFAULT_PERIOD_MS
}

export function maxAgeMs(options: SensorOptions): number {
    return options.maxAgeMs ?? Math.max(DEFAULT_MAX_AGE_MS, 3 * periodMs(options))
}

export function spanOf(options: SensorOptions): number {
    return options.range[1] - options.range[0]
}

/** A range of 0 to 1 is taken for a contact, which jumps and stands still by nature. */
export function isContact(options: SensorOptions): boolean {
    return options.range[0] === 0 && options.range[1] === 1
}

/** @manifest */
export function checkSensorOptions(name: string, options: SensorOptions): void {
    demand(options.range[0] < options.range[1], name, "the range must rise")
    for (const key of ["periodMs", "timeoutMs", "maxAgeMs", "maxChangePerMinute", "stuckAfterMs", "step"] as const) {
        demand((options[key] ?? 1) > 0, name, `${key} must be positive`)
    }
    demand(maxAgeMs(options) > periodMs(options), name, "maxAgeMs must be over periodMs")
    demand(options.calibrate !== null, name, "a calibration needs two or more points, in rising order")
    if (options.filters) for (const filter of options.filters) demand(filter, name, "a filter's length is 1 to 64")
}
