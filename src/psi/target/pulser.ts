// Makes a level out of a relay's time on and off.
import type { Actuator } from "../../parts/actuator"
import { clamp } from "./model"

/** A level may be asked for this far past off and on, which brings the next switching forward. */
const OVERDRIVE = 0.6
/** The most time on that it owes or is ahead by, in minimum times. More would be paid when it is no longer wanted. */
const MOST_OWED = 0.75
/** No pulse or pause need be shorter than this share of the lateness, as the lags smooth it out. It spares the relay. */
const SHORTEST_PULSE = 0.03

/** @devsWhenUsed */
export class Pulser {
    private owedMs: number

    constructor(private readonly tickMs: number) {
        this.owedMs = 0
    }

    /** Gives 1 or 0. The output itself keeps to its minimum times, and they are planned for here. */
    tick(output: Actuator, level: number, holding: number, lateMs: number): number {
        const shortestMs = SHORTEST_PULSE * lateMs
        const onMs = Math.max(output.minOnMs(), shortestMs)
        const offMs = Math.max(output.minOffMs(), shortestMs)
        const mostMs = MOST_OWED * (Math.max(onMs, offMs) + this.tickMs)
        const short = clamp(level, -OVERDRIVE, 1 + OVERDRIVE) - output.level()
        this.owedMs = clamp(this.owedMs + short * this.tickMs, -mostMs, mostMs)
        // What is owed swings by this much in the shortest cycle that holds the target. The swing is centred on nothing
        // owed, so a compressor runs on for half of what its rest will cost.
        const duty = clamp(holding, 0, 1)
        const swingMs = Math.max(onMs * (1 - duty), offMs * duty)
        return this.owedMs > (output.isOn() ? -swingMs : swingMs) / 2 ? 1 : 0
    }
}
