// Ties the declarations together, once, after the store has been read.
import type { Action } from "./action"
import { isMoving } from "./band"
import { checkMind } from "./check"
import type { Effect } from "./effect"
import { hasContest, hasJudging, surveyFeatures } from "./features"
import { setLimits } from "./limits"
import { layoutHash, loadMemory } from "./memory"
import type { MindOptions } from "./mind"
import { Estimate } from "./watch/estimate"
import { influencesOf } from "./watch/influence"
import { Watch } from "./watch/watch"

/** An effect under this share of the strongest on its need is minor. */
const MINOR_SHARE = 0.25
/** So is a dose's effect that means less to its need than this share of what another means to that one's. */
const SIDE_EFFECT_SHARE = 0.5

let declared: MindOptions

export function prepare(plan: MindOptions): MindOptions {
    const { needs, actions } = (declared = plan)
    checkMind(plan)
    for (const action of actions) action.join(actions.indexOf(action))
    surveyFeatures(needs, isMinor)
    if (hasContest()) for (const action of actions) action.findRivals(actions)
    const slots = minorSlots()
    if (hasJudging()) loadMemory(parseInt(memoryHash()), slots.length)

    let slot = 1
    for (const need of needs) {
        for (const effect of need.effects) {
            effect.takeUp(slot, slots[slot] !== "m")
            slot++
        }
        const influences = influencesOf(need.effects)
        if (influences.length > 0) need.estimate = new Estimate(need, influences)
        need.start(slot)
        need.forgetTrend()
        if (!need.sensor) slot++
        if (need.isDirect()) setLimits(need)
    }
    for (const action of actions) {
        const influences = influencesOf(action.options.effects)
        if (influences.length > 0) action.watch = new Watch(action, influences)
    }
    return plan
}

/**
 * The memory has a slot for each effect, in the order of the needs, and one for each upkeep need. This has a letter for
 * each slot, which is "m" for a minor effect.
 * @manifest
 */
function minorSlots(): string {
    let letters = "-"
    for (const need of declared.needs) {
        for (const effect of need.effects) letters += isMinor(effect) ? "m" : "-"
        if (!need.sensor) letters += "-"
    }
    return letters
}

/** @manifest */
function memoryHash(): string {
    let layout = ""
    for (const need of declared.needs) {
        layout += need.name
        for (const effect of need.effects) layout += effect.action.name + effect.sign
    }
    return `${layoutHash(layout)}`
}

function isMinor(effect: Effect): boolean {
    const { action, amount, need } = effect
    for (const other of need.effects) {
        const isStronger =
            (MINOR_SHARE * (other.amount ?? 0)) / other.action.withinMs > (amount ?? Infinity) / action.withinMs
        if (isStronger && other.sign === effect.sign) return true
    }
    return !action.isSteady && !!need.sensor && isSideEffect(effect, action)
}

/** Where there is nothing to compare, a dose is given for the effect that it names first. */
function isSideEffect(effect: Effect, dose: Action): boolean {
    const own = dose.options.effects
    if (!own.every(each => weightOf(each) > 0)) return effect !== own[0]
    return own.some(other => SIDE_EFFECT_SHARE * weightOf(other) > weightOf(effect))
}

/** How much of a motive's way it covers; 0 where the declarations do not say. */
function weightOf(effect: Effect): number {
    const need = effect.need
    const isFixed = !isMoving(need.options.low) && !isMoving(need.options.high)
    return (effect.amount ?? 0) / (isFixed ? need.hysteresis : (need.options.hysteresis ?? Infinity))
}
