// Refuses declarations that make no sense, and works out once what every decision needs.
import { demand } from "../kernel/errors"
import { Action } from "./action"
import { bandProblem, isFinite, isPositive, loadBands } from "./band"
import { wishOf } from "./effect"
import { appraise, loadMemory, MOST_SLOTS } from "./memory"
import { Need } from "./need"
import { Trouble } from "./trouble"
import { Upkeep } from "./upkeep"

/** Sets of wishes and of actions are the bits of a small integer. */
const MOST_NEEDS = 15
const MOST_ACTIONS = 30
/** An effect under this share of the strongest on its need is minor. */
const MINOR_SHARE = 0.25
/** A trend is taken over this share of the time for which it is carried forward; less would magnify noise. */
const TREND_SHARE = 0.4

function demandUnique(parts: { name: string }[], index: number): void {
    const name = parts[index].name
    while (index--) demand(parts[index].name !== name, name, "declared twice")
}

function checkNeed(need: Need): void {
    const name = need.name
    const problem = bandProblem(need, need.low, need.high)
    demand(need.sensor || need._restore, name, "needs a sensor")
    demand(!problem, name, problem)
    demand(isPositive(need._importance), name, "importance must be positive")
    demand(
        need._margin >= 0 && need._hysteresis > need._margin && isFinite(need._hysteresis),
        name,
        "needs 0 <= margin < hysteresis",
    )
}

function checkAction(action: Action, budgetWatts: number): void {
    const name = action.name
    const options = action._options
    const level = options.level ?? 1
    demand(!options.output !== !options.run, name, "needs either an output or a run function")
    demand(action._effects?.length, name, "has no effects")
    demand(isPositive(action._withinMs) && isPositive(options.cost ?? 1), name, "withinMs and cost must be positive")
    demand(level > 0 && level <= 1, name, "level must be over 0 and at most 1")
    const isDose = options.output && options.runMs > 0 && options.runMs <= action._withinMs
    demand(options.runMs === undefined || isDose, name, "runMs needs an output, and 0 < runMs <= withinMs")
    demand(action._watts >= 0 && action._watts <= budgetWatts, name, "watts must be from 0 to the power budget")
}

/** Ties the action to its needs and its rivals. */
function connect(action: Action, actions: Action[]): void {
    const output = action._output
    for (const effect of action._effects) {
        const need = effect._need
        demand(need?._bit, action.name, "has an effect on a need that is not among the needs")
        demand(isPositive(effect._size), action.name, `its effect on ${need.name} must be a positive amount`)
        demand(!((action._helps | action._harms) & (3 * need._bit)), action.name, `has two effects on ${need.name}`)
        demand(need.sensor || !action._steady, action.name, `never ends, so cannot restore ${need.name}; give runMs`)
        demand(!effect._action, action.name, "shares an effect with another action")
        effect._action = action
        need._effects.push(effect)
        action._helps |= wishOf(need, effect._sign)
        action._harms |= wishOf(need, -effect._sign)
    }
    for (const other of action._options.excludes ?? []) {
        demand(other?._bit, action.name, "excludes an action that is not among the actions")
        action._rivals |= other._bit
        other._rivals |= action._bit
    }
    for (const other of actions) {
        if (output && other !== action && (output === other._output || output.excludes(other._output))) {
            action._rivals |= other._bit
        }
    }
}

function recall(need: Need, firstSlot: number): number {
    let slot = firstSlot
    let hasRemedy = false
    for (const effect of need._effects) {
        effect._slot = slot++
        effect._isMajor = true
        need._trendMs = Math.max(need._trendMs, TREND_SHARE * effect._action._withinMs)
        hasRemedy = hasRemedy || (effect._sign > 0 ? need.low : need.high) !== undefined
        const rate = effect._size / effect._action._withinMs
        for (const other of need._effects) {
            const isStronger = (MINOR_SHARE * other._size) / other._action._withinMs > rate
            if (isStronger && other._sign === effect._sign) effect._isMajor = false
        }
        appraise(effect)
        if (effect._failures) effect._retryAtMs = 0
    }
    demand(hasRemedy, need.name, "no action moves it toward its band")
    if (!need.sensor) (need as Upkeep)._load(slot++)
    return slot
}

/** Runs once, after the store has been read. */
export function prepare(needs: Need[], actions: Action[], budgetWatts: number, troubles: Trouble[]): void {
    demand(needs.length && needs.length <= MOST_NEEDS, "mind", `takes 1 to ${MOST_NEEDS} needs`)
    demand(actions.length <= MOST_ACTIONS, "mind", `takes at most ${MOST_ACTIONS} actions`)
    demand(budgetWatts > 0, "mind", "powerBudgetWatts must be positive")
    for (let index = 0; index < needs.length; index++) {
        demandUnique(needs, index)
        checkNeed(needs[index])
        needs[index]._bit = 1 << (2 * index)
    }
    for (let index = 0; index < actions.length; index++) {
        demandUnique(actions, index)
        checkAction(actions[index], budgetWatts)
        actions[index]._bit = 1 << index
    }
    for (const action of actions) connect(action, actions)
    for (let index = 0; index < troubles.length; index++) {
        demandUnique(troubles, index)
        troubles[index]._check()
    }

    let slots = 1
    let layout = ""
    for (const need of needs) {
        slots += need._effects.length + (need.sensor ? 0 : 1)
        layout += need.name
        for (const effect of need._effects) layout += effect._action.name + effect._sign
    }
    demand(slots <= MOST_SLOTS, "mind", `remembers at most ${MOST_SLOTS - 1} effects and upkeep needs`)
    loadMemory(slots, layout)
    slots = 1
    for (const need of needs) slots = recall(need, slots)
    loadBands(needs)
}
