// Whether a reading that is in range can be believed: it may have jumped, or it may never move.
import { remove } from "../kernel/scheduler"
import { Sensor } from "./sensor"
import { Stored, stored } from "../store/stored"

/** A jump that lasts this long is a real change. */
const JUMP_HOLDS_MS = 20_000
const DEFAULT_STUCK_AFTER_MS = 15 * 60_000
/** A part that repeats fewer of its readings than this is noisy, and this many repeats in a row are no chance. */
const NOISY_REPEAT_RATE = 0.15
const NOISY_STUCK_REPEATS = 8
/** How many readings the rate is a mean of. */
const RATE_MEMORY = 32
/** Near an end of its range, as in the dark or in fog, even a noisy part stands still. */
const EDGE_SHARE = 0.02

/** Kept, because a part that has frozen before a power cut would pass for a quiet one after it. */
let noisyNames: Stored<string[]>

/** What a sensor remembers for its checks. It outlives the sensor's actor. */
export interface Plausibility {
    /** The latest reading in range, believed or not, and its time. */
    latest?: number
    latestMs?: number
    /** The latest believed reading, before the filters. */
    believed?: number
    /** Since when the readings agree with each other but not with `believed`. */
    jumpMs?: number
    repeatRate?: number
    sampleCount?: number
    /** How long its actuators have worked while it did not move. */
    workedMs?: number
    repeats?: number
}

export function newPlausibility(): Plausibility {
    if (!noisyNames) noisyNames = stored<string[]>("!noisy", { version: 1, initial: [] })
    return {}
}

/** Gives what is wrong with the reading, or undefined. */
export function judge(sensor: Sensor, value: number, nowMs: number): "stuck" | "jumps" {
    const past = sensor._plausibility
    const previous = past.latest
    const stepMs = nowMs - past.latestMs
    past.latest = value
    past.latestMs = nowMs
    if (value === previous) {
        if (isStuck(sensor, value, stepMs)) return "stuck"
    } else {
        learnRate(past, sensor.name)
        past.repeats = past.workedMs = 0
    }
    if (!isWithinReach(sensor, past.believed, value, nowMs - sensor._valueMs)) {
        const isSteady = isWithinReach(sensor, previous, value, stepMs)
        if (!isSteady || !(past.jumpMs > 0)) past.jumpMs = nowMs
        // The very first reading may be a part's power-on value, so it needs a second that agrees.
        if (!isSteady || (past.believed !== undefined && nowMs - past.jumpMs < JUMP_HOLDS_MS)) return "jumps"
    }
    past.jumpMs = 0
    past.believed = value
    return undefined
}

/** Called only when a run of equal readings ends, so that being stuck does not pass for being quiet. */
function learnRate(past: Plausibility, name: string): void {
    const repeats = past.repeats
    if (repeats === undefined) {
        const wasNoisy = noisyNames.value.includes(name)
        past.repeatRate = wasNoisy ? 0 : 0.5
        past.sampleCount = wasNoisy ? RATE_MEMORY : 2
        return
    }
    if (repeats === 0 && past.repeatRate < 0.01) return
    past.sampleCount = Math.min(past.sampleCount + 1, RATE_MEMORY)
    past.repeatRate += (repeats - past.repeatRate * (repeats + 1)) / (past.sampleCount + repeats)
    if (past.repeatRate < NOISY_REPEAT_RATE / 2 && !noisyNames.value.includes(name)) {
        noisyNames.value.push(name)
        noisyNames.saveSoon()
    } else if (past.repeatRate > 2 * NOISY_REPEAT_RATE) {
        remove(noisyNames.value, name)
    }
}

function isStuck(sensor: Sensor, value: number, stepMs: number): boolean {
    const past = sensor._plausibility
    const stuckAfterMs = sensor._options.stuckAfterMs ?? (isSwitch(sensor) ? Infinity : DEFAULT_STUCK_AFTER_MS)
    if (stuckAfterMs === Infinity) return false
    if (sensor._isWorkedOn()) past.workedMs += stepMs
    const [lowest, highest] = sensor.range()
    if (Math.min(value - lowest, highest - value) > EDGE_SHARE * (highest - lowest)) past.repeats++
    return past.workedMs >= stuckAfterMs || (past.repeatRate < NOISY_REPEAT_RATE && past.repeats >= NOISY_STUCK_REPEATS)
}

/** A range of 0 to 1 is taken for a contact, which jumps and stands still by nature. */
function isSwitch(sensor: Sensor): boolean {
    const range = sensor._options.range
    return range[0] === 0 && range[1] === 1
}

function isWithinReach(sensor: Sensor, from: number, to: number, elapsedMs: number): boolean {
    // Not left to NaN, which the RP2040's arithmetic takes for infinity.
    if (from === undefined) return false
    const change = to - from
    const options = sensor._options
    const perMinute = options.maxChangePerMinute
    if (perMinute > 0) return Math.abs(change) <= (perMinute * elapsedMs) / 60_000
    return Math.abs(change) <= (isSwitch(sensor) ? 1 : (options.range[1] - options.range[0]) / 4)
}
