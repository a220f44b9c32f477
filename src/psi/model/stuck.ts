// An effect that shows while its output is off: a welded relay, or a valve that stays open. The sun can do as much, so
// the reading must keep the output's own pace for a while, and go well past where the output would have left it.
import * as ds from "@devicescript/core"
import { rounded } from "../../parts/amount"
import type { Effect } from "../effect"
import type { Model } from "./model"
import type { Mark, Stretch } from "./stretch"

const STRETCHES_TO_NAME = 2.5
/** Past the critical value, as the reading may soon be off its scale. */
const CRITICAL_STRETCHES_TO_NAME = 1.5
/** The pace is at least this share of what the output would add to a usual day's drift, */
const SLOWEST_SHARE = 0.35
/** and at most this many times its rate. Faster is a bucket, or an open lid. */
const FASTEST_SHARE = 2.5
/** Well past is this share of the way from the output's goal to the critical value, or so many hystereses if less. */
const FAR_SHARE = 0.35
const FAR_HYSTERESES = 6

/** Whether the reading has kept the output's pace in this stretch, with nothing at work that could move it that way. */
export function isAtPace(model: Model, effect: Effect, stretch: Stretch): boolean {
    const rate = model.ratePerMs() / model.fullShare()
    let fastest = FASTEST_SHARE * rate
    let slope = stretch.slope
    for (const other of effect.need.effects) {
        if (!other.isMajor || !other.action.hasWorkedSince(ds.millis() - stretch.lengthMs)) continue
        const opposite = other.sign === effect.sign ? undefined : other.model
        if (!opposite || opposite.usualShare() + model.usualShare() === 0) return false
        // The opposite output may be dead, and then what it usually makes up for is no sign of this one.
        slope -= (opposite.usualShare() * opposite.ratePerMs()) / opposite.fullShare()
        fastest = rate
    }
    return model.isKnown() && slope >= SLOWEST_SHARE * rate * Math.max(0.5, 1 - model.usualShare()) && slope <= fastest
}

/** `from` is where the reading began to keep the pace, if it does. */
export function judgeStuck(effect: Effect, from: Mark | undefined, stretch: Stretch): void {
    const { need, sign } = effect
    const output = effect.action.output
    const goal = sign * need.goalOf(sign)
    const height = effect.height()
    if (height < goal) output.clearStuckOn()
    const critical = need.criticalOn(sign)
    const stretches =
        critical !== undefined && height > sign * critical ? CRITICAL_STRETCHES_TO_NAME : STRETCHES_TO_NAME
    if (!from || ds.millis() - from.atMs < stretches * stretch.lengthMs) return
    const toCritical = critical === undefined ? Infinity : sign * critical - goal
    const far = Math.min(FAR_HYSTERESES * need.hysteresis, FAR_SHARE * toCritical)
    if (height - goal < far || height - from.height < far / 2) return
    const change = `${need.name} went from ${rounded(sign * from.height)} to ${rounded(need.reading)} ${need.unit}`
    output.markStuckOn(`${output.name} may be stuck on: ${change} while it was off; cut its power, and check it`)
}
