// A target can be far from any critical value, and lost all the same. Hours of full work with no headway call a person.
import * as ds from "@devicescript/core"
import type { Effect } from "../effect"
import type { Model } from "./model"

const FAR_TOLERANCES = 6
const SOONEST_MS = 2 * 3_600_000
const SOONEST_PERIODS = 6

/** @devsWhenUsed */
export class Shortfall {
    /** Since the last headway. */
    private sinceMs: number
    private lowest: number

    constructor(
        private readonly effect: Effect,
        private readonly model: Model,
    ) {
        this.restart()
    }

    /** Call it after each stretch of the output's full work. */
    hasLasted(): boolean {
        const { effect, model } = this
        const height = effect.height()
        this.lowest = Math.min(this.lowest, height)
        if (height > this.lowest + 2 * model.floor) this.restart()
        const isFar = effect.sign * effect.need.goalOf(effect.sign) - height > FAR_TOLERANCES * effect.need.hysteresis
        return isFar && ds.millis() - this.sinceMs > Math.max(SOONEST_MS, SOONEST_PERIODS * model.periodMs())
    }

    private restart(): void {
        this.sinceMs = ds.millis()
        this.lowest = this.effect.height()
    }
}
