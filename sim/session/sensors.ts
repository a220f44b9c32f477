// What each simulated sensor truly is, and what it answers when it is read.
import { DAY_MS, MINUTE_MS } from "../../support/duration"
import { seededRandom } from "../../support/random"
import type { SensorFault } from "./action"
import type { SensorPart } from "./firmware-view"

/** A true value by milliseconds since the start; undefined where the sensor is silent. */
export type Signal = (timeMs: number) => number | undefined

/** The noise peaks at this, plus a share of the value, and never above a share of the sensor's range. */
const NOISE = { floor: 0.05, ofValue: 0.002, ofRange: 0.002 }
/** A probe that falls out takes a while to cool or dry, so there is no jump to give it away. */
const DISPLACED_LAG_MS = 2 * MINUTE_MS
const DRIFT_OF_RANGE_PER_DAY = 0.02
/** A loose plug loses the sensor for the first minute of every three. */
const LOOSE = { periodMs: 3 * MINUTE_MS, lostMs: MINUTE_MS }
const FLICKER = { chance: 0.2, ofRange: 0.001 }
const ROOM: Record<string, number> = { "°C": 20, "°F": 68, K: 293, ppm: 420, hPa: 1013 }
const ROOM_HUMIDITY_PERCENT = 45

/** A switch, such as a float or a button. */
export function isContact({ min, max, unit }: SensorPart): boolean {
    return min === 0 && max === 1 && unit === ""
}

/** How far a drifting sensor goes in a day, unless the step says. */
export function usualDrift({ min, max }: SensorPart): number {
    return Number((DRIFT_OF_RANGE_PER_DAY * (max - min)).toPrecision(2))
}

/** The step of a coarse sensor, unless the step says: 0.5 °C, as a 9-bit thermometer has, or 1 % of the range. */
export function usualStep({ min, max, unit }: SensorPart): number {
    return unit === "°C" && max - min <= 200 ? 0.5 : Number(((max - min) / 100).toPrecision(1))
}

/** What a probe reads when it lies in a room, for a world that does not say. Most read nothing: no water, no light. */
function roomValue({ name, unit, min, max }: SensorPart): number {
    const value = unit === "%" && /humid|^rh$/i.test(name) ? ROOM_HUMIDITY_PERCENT : (ROOM[unit] ?? 0)
    return Math.min(max, Math.max(min, value))
}

export class SimulatedSensor {
    fault: SensorFault = "clear"

    private readonly random: () => number
    private setSignal?: Signal
    private lastReading?: number
    private onset: { atMs: number; value?: number; amount?: number } = { atMs: 0 }

    constructor(
        readonly part: SensorPart,
        private readonly ownSignal: Signal,
        seed: number,
        private readonly surroundings: Signal = () => undefined,
    ) {
        // A stream of its own, so that how often one sensor is read does not change another's noise.
        const nameHash = [...part.name].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), 0)
        this.random = seededRandom(Math.floor(seededRandom(seed)() * 2 ** 32) ^ nameHash)
    }

    trueValue(timeMs: number): number | undefined {
        return (this.setSignal ?? this.ownSignal)(timeMs)
    }

    /** Whether a `set` holds its value. */
    isSet(): boolean {
        return this.setSignal !== undefined
    }

    set(value: number | "auto", timeMs: number, overMs = 0): void {
        if (value === "auto") return void (this.setSignal = undefined)
        const from = this.trueValue(timeMs) ?? value
        this.setSignal = nowMs =>
            nowMs >= timeMs + overMs ? value : from + ((value - from) * (nowMs - timeMs)) / overMs
    }

    fail(fault: SensorFault, timeMs: number, amount?: number): void {
        this.fault = fault
        this.onset = { atMs: timeMs, value: this.trueValue(timeMs), amount }
    }

    /** Undefined is no answer. */
    read(timeMs: number): number | undefined {
        const { fault } = this
        if (fault === "nan") return NaN
        if (fault === "stuck" && this.lastReading !== undefined) return this.lastReading
        const reading = typeof fault === "number" ? fault : this.measure(timeMs)
        this.lastReading = reading ?? this.lastReading
        return reading
    }

    private measure(timeMs: number): number | undefined {
        const { fault, part, onset } = this
        const sinceMs = timeMs - onset.atMs
        if (fault === "silent" || (fault === "loose" && sinceMs % LOOSE.periodMs < LOOSE.lostMs)) return undefined
        if (fault === "flickering") {
            const flicker = isContact(part) ? 1 : FLICKER.ofRange * (part.max - part.min)
            return Math.max(part.min, 0) + (this.random() < FLICKER.chance ? flicker : 0)
        }
        if (fault === "displaced" || fault === "unplaced") {
            const around = onset.amount ?? this.surroundings(timeMs) ?? roomValue(part)
            const left = isContact(part) || fault === "unplaced" ? 0 : Math.exp(-sinceMs / DISPLACED_LAG_MS)
            return this.withNoise(around + left * ((onset.value ?? around) - around))
        }
        const value = this.trueValue(timeMs)
        if (value === undefined) return undefined
        if (fault === "drifting") {
            const drifted = value + ((onset.amount ?? -usualDrift(part)) * sinceMs) / DAY_MS
            return this.withNoise(Math.min(part.max, Math.max(part.min, drifted)))
        }
        if (fault !== "coarse") return this.withNoise(value)
        // With no noise, which would let an average see between the steps.
        const step = onset.amount ?? usualStep(part)
        return step * Math.round(value / step)
    }

    private withNoise(value: number): number {
        const { min, max } = this.part
        // Whatever its unit is called, this is a contact, and a contact is open or closed.
        if (min === 0 && max === 1 && (value === 0 || value === 1)) return value
        const peak = Math.min(NOISE.floor + NOISE.ofValue * Math.abs(value), NOISE.ofRange * (max - min))
        const noisy = value + peak * (this.random() - this.random())
        if (value < min || value > max) return noisy
        // Reflected and not clipped: a reading that rested at an end of the range would look stuck.
        return noisy < min ? 2 * min - noisy : noisy > max ? 2 * max - noisy : noisy
    }
}
