// What each simulated sensor truly is, and what it answers when it is read.
import type { SensorFault } from "./action"
import type { SensorPart } from "./firmware-view"
import { seededRandom } from "../../support/random"

/** A true value by milliseconds since the start; undefined where the sensor is silent. */
export type Signal = (timeMs: number) => number | undefined

/** The noise peaks at this, plus a share of the value, and never above a share of the sensor's range. */
const NOISE = { floor: 0.05, ofValue: 0.002, ofRange: 0.002 }

export class SimulatedSensor {
    fault: SensorFault = "clear"

    private readonly random: () => number
    private setSignal?: Signal
    private lastReading?: number

    constructor(
        readonly part: SensorPart,
        private readonly ownSignal: Signal,
        seed: number,
    ) {
        // A stream of its own, so that how often one sensor is read does not change another's noise.
        const nameHash = [...part.name].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), 0)
        this.random = seededRandom(Math.floor(seededRandom(seed)() * 2 ** 32) ^ nameHash)
    }

    trueValue(timeMs: number): number | undefined {
        return (this.setSignal ?? this.ownSignal)(timeMs)
    }

    set(value: number | "auto", timeMs: number, overMs = 0): void {
        if (value === "auto") return void (this.setSignal = undefined)
        const from = this.trueValue(timeMs) ?? value
        this.setSignal = nowMs =>
            nowMs >= timeMs + overMs ? value : from + ((value - from) * (nowMs - timeMs)) / overMs
    }

    /** Undefined is no answer. */
    read(timeMs: number): number | undefined {
        const { fault } = this
        if (fault === "nan") return NaN
        if (fault === "silent") return undefined
        if (typeof fault === "number") return (this.lastReading = fault)
        if (fault === "stuck" && this.lastReading !== undefined) return this.lastReading
        const value = this.trueValue(timeMs)
        return value === undefined ? undefined : (this.lastReading = this.withNoise(value))
    }

    private withNoise(value: number): number {
        const { min, max } = this.part
        const peak = Math.min(NOISE.floor + NOISE.ofValue * Math.abs(value), NOISE.ofRange * (max - min))
        const noisy = value + peak * (this.random() - this.random())
        if (value < min || value > max) return noisy
        // Reflected and not clipped: a reading that rested at an end of the range would look stuck.
        return noisy < min ? 2 * min - noisy : noisy > max ? 2 * max - noisy : noisy
    }
}
