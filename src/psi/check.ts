// Refuses declarations that make no sense, by name.
import { demand } from "../kernel/errors"
import type { Source } from "../parts/amount"
import type { Action } from "./action"
import { bandProblem, isFinite, isMoving, isPositive } from "./band"
import type { Effect } from "./effect"
import { targetProblem } from "./held-need"
import { MOST_SLOTS } from "./memory"
import type { MindOptions } from "./mind"
import type { Need } from "./need"

const MOST_NEEDS = 15
const MOST_ACTIONS = 30

/** @manifest */
export function checkMind(plan: MindOptions): void {
    const { needs, actions } = plan
    const budgetWatts = plan.powerBudgetWatts ?? Infinity
    demand(needs.length > 0 && needs.length <= MOST_NEEDS, "mind", `takes 1 to ${MOST_NEEDS} needs`)
    demand(actions.length <= MOST_ACTIONS, "mind", `takes at most ${MOST_ACTIONS} actions`)
    demand(budgetWatts > 0, "mind", "powerBudgetWatts must be positive")
    checkUnique(needs)
    checkUnique(actions)
    for (const need of needs) checkNeed(need)
    const effects: Effect[] = []
    for (const action of actions) {
        checkAction(action, actions, budgetWatts)
        checkEffects(action, needs, effects)
    }
    const slots = effects.length + needs.filter(need => !need.sensor).length
    demand(slots < MOST_SLOTS, "mind", `remembers at most ${MOST_SLOTS - 1} effects and upkeep needs`)
    if (!plan.troubles) return
    checkUnique(plan.troubles)
    for (const trouble of plan.troubles) trouble.check(needs)
}

function checkUnique(parts: { name: string }[]): void {
    const names: string[] = []
    for (const part of parts) {
        demand(!names.includes(part.name), part.name, "declared twice")
        names.push(part.name)
    }
}

function checkNeed(need: Need): void {
    const { name, options } = need
    demand(need.sensor || need.restore, name, "needs a sensor")
    demand(isPositive(options.importance ?? 1), name, "importance must be positive")
    for (const bound of [options.low, options.high, options.target]) {
        const isSound = !isMoving(bound) || typeof bound === "function" || (bound as Source)?.value
        demand(isSound, name, "a bound or a target is a number or a function, or has value()")
    }
    if (options.target === undefined) checkBand(need)
    else checkTarget(need)
}

function checkBand(need: Need): void {
    const { name, options } = need
    demand(options.tolerance === undefined, name, "has a tolerance, but no target")
    demand(options.low !== undefined || options.high !== undefined, name, "needs a low or a high bound")
    // A bound that follows a setting or a schedule is checked as it changes.
    const isFixed = !isMoving(options.low) && !isMoving(options.high)
    const problem = isFixed ? bandProblem(need, need.low, need.high) : undefined
    demand(!problem, name, problem)
    demand(options.low === undefined || isFinite(need.criticalLow), name, "a low bound needs a criticalLow")
    demand(options.high === undefined || isFinite(need.criticalHigh), name, "a high bound needs a criticalHigh")
    const isSound = need.margin >= 0 && need.hysteresis > need.margin && (isFinite(need.hysteresis) || !isFixed)
    demand(isSound, name, "needs 0 <= margin < hysteresis")
}

function checkTarget(need: Need): void {
    const { name, options } = need
    demand(need.steer, name, "a daily need has a band, and no target")
    const band = options.low ?? options.high ?? options.margin ?? options.hysteresis
    demand(band === undefined, name, "has a target, so takes no low, high, margin or hysteresis")
    demand(isPositive(options.tolerance), name, "a target needs a tolerance over 0")
    const hasCritical = (need.criticalLow ?? need.criticalHigh) !== undefined
    demand(hasCritical, name, "a target needs a criticalLow, a criticalHigh or both: the readings that call you")
    for (const critical of [need.criticalLow, need.criticalHigh]) {
        demand(isFinite(critical ?? 0), name, "a critical value must be a number")
    }
    const problem = typeof options.target === "number" ? targetProblem(need, options.target) : undefined
    demand(!problem, name, problem)
}

function checkAction(action: Action, actions: Action[], budgetWatts: number): void {
    const { name, options } = action
    demand(!options.output !== !options.run, name, "needs either an output or a run function")
    demand(options.effects?.length > 0, name, "has no effects")
    demand(isPositive(action.withinMs) && isPositive(options.cost ?? 1), name, "withinMs and cost must be positive")
    demand(action.level() > 0 && action.level() <= 1, name, "level must be over 0 and at most 1")
    const isDose = options.output && options.runMs > 0 && options.runMs <= action.withinMs
    demand(options.runMs === undefined || isDose, name, "runMs needs an output, and 0 < runMs <= withinMs")
    demand(action.watts() >= 0 && action.watts() <= budgetWatts, name, "watts must be from 0 to the power budget")
    for (const other of options.excludes ?? []) {
        demand(actions.includes(other), name, "excludes an action that is not among the actions")
    }
}

/** `seen` gathers the effects of all actions. */
function checkEffects(action: Action, needs: Need[], seen: Effect[]): void {
    const name = action.name
    const affected: Need[] = []
    for (const effect of action.options.effects) {
        const need = effect.need
        demand(needs.includes(need), name, "has an effect on a need that is not among the needs")
        demand(isPositive(effect.amount ?? 1), name, `its effect on ${need.name} must be a positive amount`)
        const isLearnable = effect.amount !== undefined || need.isDirect() || !need.sensor
        demand(isLearnable, name, `its effect on ${need.name} needs an amount, as that need adds up`)
        demand(!affected.includes(need), name, `has two effects on ${need.name}`)
        demand(need.sensor || !action.isSteady, name, `never ends, so cannot restore ${need.name}; give runMs`)
        demand(!seen.includes(effect), name, "shares an effect with another action")
        affected.push(need)
        seen.push(effect)
    }
}
