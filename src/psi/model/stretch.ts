import * as ds from "@devicescript/core"
import type { Effect } from "../effect"

/**
 * What a reading and an output did over some time. The reading is counted in the direction of the effect, so "rises"
 * always means "goes where the output would push it".
 * @devsWhenUsed
 */
export class Stretch {
    readonly startMs: number
    // These are set by `end`.
    lengthMs: number
    rise: number
    slope: number
    /** How long the output was on. */
    onMs: number

    constructor(private readonly effect: Effect) {
        this.startMs = ds.millis()
        this.rise = -effect.height()
        this.onMs = -effect.action.output.onMs()
    }

    end(): void {
        const effect = this.effect
        this.lengthMs = Math.max(1, ds.millis() - this.startMs)
        this.rise += effect.height()
        this.slope = this.rise / this.lengthMs
        this.onMs += effect.action.output.onMs()
    }

    /** Before its end: whether the output has been off all along. */
    isIdleSoFar(): boolean {
        return this.onMs + this.effect.action.output.onMs() < 1
    }
}
