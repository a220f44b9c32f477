// Ties the declarations together, once, after the store has been read.
import type { Action } from "./action"
import { checkMind } from "./check"
import type { Effect } from "./effect"
import { setLimits } from "./limits"
import { loadMemory } from "./memory"
import type { MindOptions } from "./mind"
import type { Watch } from "./model/watch"
import type { Need } from "./need"

/** An effect under this share of the strongest on its need is minor. */
const MINOR_SHARE = 0.25
/** So is a dose's effect that means less to its need than this share of what another means to that one's. */
const SIDE_EFFECT_SHARE = 0.5

/** Gives the watches that are to be kept. */
export function prepare(plan: MindOptions, watches: Watch[]): Watch[] {
    const { needs, actions } = plan
    checkMind(plan)
    for (const action of actions) connect(action, actions)
    for (const need of needs) need.followBounds()
    for (const need of needs) for (const effect of need.effects) effect.isMajor = !isMinor(effect)
    const kept = watches.filter(watch => watch.adopt())
    recall(needs)
    for (const need of needs) if (need.isDirect()) setLimits(need)
    return kept
}

/** Ties the action to its needs and its rivals. */
function connect(action: Action, actions: Action[]): void {
    const output = action.output
    action.index = actions.indexOf(action)
    for (const effect of action.options.effects) {
        effect.action = action
        effect.need.addEffect(effect)
    }
    for (const other of actions) {
        const isShared = output && (output === other.output || output.excludes(other.output))
        const isExcluded = action.options.excludes?.includes(other) || other.options.excludes?.includes(action)
        if (other !== action && (isShared || isExcluded)) action.rivals.push(other)
    }
}

function isMinor(effect: Effect): boolean {
    const { action, amount, need } = effect
    const own = action.options.effects
    const isDose = !action.isSteady && need.sensor !== undefined
    // With nothing to compare, a dose is given for the effect that it names first.
    if (amount === undefined) return isDose && effect !== own[0]
    for (const other of need.effects) {
        const isStronger = (MINOR_SHARE * (other.amount ?? 0)) / other.action.withinMs > amount / action.withinMs
        if (isStronger && other.sign === effect.sign) return true
    }
    if (!isDose) return false
    const weight = amount / need.hysteresis
    return own.some(other => (SIDE_EFFECT_SHARE * other.size()) / other.need.hysteresis > weight)
}

/** The memory has a slot for each effect, in the order of the needs, and one for each upkeep need. */
function recall(needs: Need[]): void {
    let count = 1
    let layout = ""
    for (const need of needs) {
        count += need.effects.length + (need.sensor ? 0 : 1)
        layout += need.name
        for (const effect of need.effects) layout += effect.action.name + effect.sign
    }
    loadMemory(count, layout)
    let slot = 1
    for (const need of needs) {
        for (const effect of need.effects) effect.recall(slot++)
        need.start(slot)
        if (!need.sensor) slot++
    }
}
