// A reading that goes on as if its output were on, while that is off: a welded relay, or a valve that stays open. The sun
// can do as much, so it must keep the output's own pace for a while, and go well past where the output would have left it.
import * as ds from "@devicescript/core"
import { rounded } from "../../parts/amount"
import type { Influence } from "./influence"

const PERIODS_TO_NAME = 2.5
/** Past the critical value, as the reading may soon be off its scale. */
const CRITICAL_PERIODS_TO_NAME = 1.5
/** A valve that stays open works far faster than its doses do, so its periods count as this much shorter. */
const DOSE_PERIOD_SHARE = 0.25
/** The pace is at least this share of what the output would add to a usual day's drift, */
const SLOWEST_SHARE = 0.35
/** and at most this many times its rate. Faster is a bucket, or an open lid. */
const FASTEST_SHARE = 2.5
/** Well past is this share of the way from the output's goal to the critical value, or so many hystereses if less. */
const FAR_SHARE = 0.35
const FAR_HYSTERESES = 6

/** Since when, and from where, a reading has gone on by itself. */
export interface Runaway {
    readonly atMs: number
    readonly height: number
}

/** Gives the runaway that goes on or begins in this step, if any; and marks the output as stuck on if that has lasted. */
export function followRunaway(influence: Influence, from: Runaway | undefined): Runaway | undefined {
    const effect = influence.effect
    const { need, sign } = effect
    const output = effect.action.output
    const height = effect.height()
    const past = -effect.lack()
    if (past < 0 && output.isStuckOn()) output.clearStuckOn()
    if (influence.level > 0 || influence.rise() <= 0) return undefined
    const rate = influence.ratePerMs() / influence.fullShare()
    const slowest = SLOWEST_SHARE * rate * Math.max(0.5, 1 - influence.usualShare())
    const pace = unexplainedRise(influence)
    if (pace < (from ? slowest / 3 : slowest) || (influence.isKnown() && pace > FASTEST_SHARE * rate)) return undefined
    if (!from) return { atMs: ds.millis(), height }

    const critical = need.criticalOn(sign)
    const toCritical = critical === undefined ? Infinity : sign * (critical - need.goalOf(sign))
    const isCritical = past > toCritical
    const periodMs = influence.periodMs * (influence.isDose() ? DOSE_PERIOD_SHARE : 1)
    const lengthMs = ds.millis() - from.atMs
    const far = Math.min(FAR_HYSTERESES * need.hysteresis, FAR_SHARE * toCritical)
    const criticalMs = CRITICAL_PERIODS_TO_NAME * Math.min(periodMs, effect.action.withinMs)
    const hasLasted = lengthMs >= (isCritical ? criticalMs : PERIODS_TO_NAME * periodMs)
    const isFar = past > far && height - from.height > Math.max(far / 2, slowest * lengthMs)
    // With no rate to compare, only a reading that has already called a person is evidence enough.
    if (hasLasted && isFar && (isCritical || influence.isKnown())) {
        const change = `${need.name} went from ${rounded(sign * from.height)} to ${rounded(need.reading)} ${need.unit}`
        const advice = `cut its power, and check ${influence.isKnown() ? "it" : "whether its relay is active-low"}`
        output.markStuckOn(`${output.name} may be stuck on: ${change} while it was off; ${advice}`)
    }
    return from
}

/** 0 while anything is at work that moves the reading this way. */
function unexplainedRise(influence: Influence): number {
    const effect = influence.effect
    let rise = influence.rise()
    for (const other of effect.need.effects) {
        const opposite = other.influence
        if (!other.isMajor || !(opposite ? opposite.level > 0 : other.action.run)) continue
        if (other.sign === effect.sign || !opposite || opposite.usualShare() + influence.usualShare() === 0) return 0
        // The opposite output may be dead, and then what it usually makes up for is no sign of this one.
        rise -= (opposite.usualShare() * opposite.ratePerMs()) / opposite.fullShare()
        if (rise * influence.fullShare() > influence.ratePerMs()) return 0
    }
    return rise
}
