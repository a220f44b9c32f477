// An effect that shows while its output is off: a welded relay, or a valve that stays open. The sun can do as much, so
// the reading must keep the output's own pace for a while, and go well past where the output would have left it.
import { rounded } from "../../parts/amount"
import type { Effect } from "../effect"
import type { Model } from "./model"
import type { Stretch } from "./stretch"

const STRETCHES_TO_NAME = 3
/** The pace is at least this share of what the output would add to a usual day's drift, */
const SLOWEST_SHARE = 0.35
/** and at most this many times its rate. Faster is a bucket, or an open lid. */
const FASTEST_SHARE = 2.5
/** Well past is this share of the way from the output's goal to the critical value, or with none so many hystereses. */
const FAR_SHARE = 0.35
const FAR_HYSTERESES = 4

/** @devsWhenUsed */
export class StuckWatch {
    /** Of the stretches in a row that have kept the pace. */
    private count: number
    private rise: number
    /** The time on of all the need's outputs, as of the stretch before. */
    private allOnMs: number

    constructor(
        private readonly model: Model,
        private readonly effect: Effect,
    ) {
        this.count = this.rise = this.allOnMs = 0
    }

    take(stretch: Stretch): void {
        const { model, effect } = this
        const { need, sign } = effect
        const output = effect.action.output
        const goal = sign * need.goalOf(sign)
        const past = effect.height() - goal
        if (past < 0 && output.isStuckOn()) output.clearStuckOn()

        const rate = model.ratePerMs() / model.fullShare()
        const slowest = SLOWEST_SHARE * rate * Math.max(0.5, 1 - model.usualShare())
        const isAtPace = stretch.slope >= slowest && stretch.slope <= FASTEST_SHARE * rate
        if (!this.hasAllBeenOff() || !isAtPace || !model.isKnown()) {
            this.count = this.rise = 0
            return
        }
        this.rise += stretch.rise
        const critical = sign > 0 ? need.criticalHigh : need.criticalLow
        const far = critical === undefined ? FAR_HYSTERESES * need.hysteresis : FAR_SHARE * (sign * critical - goal)
        if (++this.count < STRETCHES_TO_NAME || !(past >= far) || this.rise < far / 2) return
        const change = `${need.name} went from ${rounded(need.reading - sign * this.rise)} to ${rounded(need.reading)}`
        output.markStuckOn(`${output.name} may be stuck on: ${change} ${need.unit} while it was off; cut its power`)
    }

    /** Since the stretch before. A minor effect could neither make the pace nor hide it. */
    private hasAllBeenOff(): boolean {
        const before = this.allOnMs
        this.allOnMs = 0
        for (const other of this.effect.need.effects) {
            const action = other.action
            if (other.isMajor) this.allOnMs += action.output?.onMs() ?? action.latest?.sinceMs ?? 0
        }
        return this.allOnMs - before < 1
    }
}
