// Which actions serve the motives. It changes nothing: the decision is the value that it returns.
import * as ds from "@devicescript/core"
import { passesByItself } from "../parts/limits"
import type { Action } from "./action"
import { sitsOutTest, staysForTest } from "./backup"
import type { Effect } from "./effect"
import { hasBackups, hasContest, hasTargets } from "./features"
import { mood } from "./mood"
import { DIRE_URGE, Motive, Outcome, SERIOUS_URGE } from "./motive"

/** After this many failures in a row with no sign of life, an action is left alone between retries. */
const FAILURES_TO_GIVE_UP = 3
/** How much of its declared effects even a short run has. */
const SHORT_RUN_SHARE = 0.6

export interface Decision {
    /** By an action's index: the effect that it is chosen for. */
    readonly chosenFor: (Effect | undefined)[]
    /** By an action's index: why it was wanted and passed over. */
    readonly obstacles: (string | undefined)[]
    /** One for each motive. */
    readonly outcomes: Outcome[]
    /** Undefined with no power budget. */
    spareWatts: number | undefined
}

/** Each motive in turn, the strongest first, takes its best actions, until they are likely to be enough. */
export function choose(motives: Motive[], budgetWatts: number | undefined): Decision {
    const decision: Decision = { chosenFor: [], obstacles: [], outcomes: [], spareWatts: budgetWatts }
    for (const motive of motives) decision.outcomes.push(serve(motive, motives, decision))
    return decision
}

function serve(motive: Motive, motives: Motive[], decision: Decision): Outcome {
    if (!hasContest()) return takeLever(motive, decision)
    let outcome: Outcome
    let taken = 0
    let isEnough = false
    const mayBeTested = hasBackups() && !!motive.need.estimate
    for (const effect of motive.remedies()) {
        const action = effect.action
        // A minor action that has joined in stays, or it would go on and off at the edge of the band.
        const isSpare = isEnough && (effect.isMajor || action.run?.effect !== effect)
        if (isSpare && !(mayBeTested && staysForTest(effect))) continue
        if (mayBeTested && sitsOutTest(effect)) continue
        if (!effect.isMajor && !isWorthAdding(effect, motive)) continue
        if (hasTargets() && motive.need.spurns?.(effect)) continue
        if (action.run?.isSettling) {
            decision.chosenFor[action.index] = action.run.effect
        } else if (!decision.chosenFor[action.index]) {
            const conflict = conflictOf(action, motive, motives, decision)
            const obstacle = conflict ?? holdOn(effect, motive)
            decision.obstacles[action.index] = obstacle
            if (conflict && !outcome && isOwedATurn(action, motive, motives, decision)) outcome = "owed"
            if (obstacle) continue
            decision.chosenFor[action.index] = effect
            if (decision.spareWatts !== undefined) decision.spareWatts -= action.watts()
        }
        if (!effect.isMajor) continue
        outcome = "served"
        taken++
        if (effect.failures > 0) {
            // A retry runs without the others, or there would be no telling which of them worked.
            if (motive.urge < SERIOUS_URGE && ds.millis() >= effect.retryAtMs) break
        } else if (motive.outsideMs <= taken * action.withinMs * 2 * mood().competence) {
            // The device trusts its first choice for as long as it trusts itself. A critical need waits for no experiment.
            isEnough = motive.urge < 1
        }
    }
    return outcome
}

/** A lone target has one action for each side, and nothing to weigh it against. */
function takeLever(motive: Motive, decision: Decision): Outcome {
    for (const effect of motive.need.effects) {
        const action = effect.action
        if (effect.sign !== motive.direction) continue
        const obstacle = (decision.obstacles[action.index] = action.output.isOn() ? undefined : lastingBlock(action))
        if (!obstacle) decision.chosenFor[action.index] = effect
    }
    return undefined
}

function isWorthAdding(minor: Effect, motive: Motive): boolean {
    const action = minor.action
    // A dose is given for its main effect only: water that also cools a little is no cooler.
    if (!action.isSteady && action.options.effects.length > 1) return false
    return motive.outsideMs > 0 || motive.setbacks > 0 || action.run !== undefined
}

function conflictOf(action: Action, motive: Motive, motives: Motive[], decision: Decision): string | undefined {
    for (const rival of action.rivals) if (isBusy(rival, decision)) return "interlock"
    if (decision.spareWatts !== undefined && action.watts() > decision.spareWatts) return "power budget"
    return harmsStronger(action, motive, motives) ? "side effect" : undefined
}

/** A dose that only waits for its effect holds nothing. */
function isBusy(action: Action, decision: Decision): boolean {
    return decision.chosenFor[action.index] !== undefined && !action.run?.isSettling
}

/** A motive that nothing can serve is guarded too: no watering of soil that is too wet. */
function harmsStronger(action: Action, motive: Motive, motives: Motive[]): boolean {
    for (const effect of action.options.effects) {
        const other = effect.need.motive
        if (other && other.direction !== effect.sign && motives.indexOf(other) < motives.indexOf(motive)) return true
    }
    return false
}

function isOwedATurn(action: Action, motive: Motive, motives: Motive[], decision: Decision): boolean {
    if (harmsStronger(action, motive, motives)) return motive.urge >= DIRE_URGE
    // An action that has just failed has no right to keep even a mild motive waiting.
    for (const rival of action.rivals) {
        if (isBusy(rival, decision) && decision.chosenFor[rival.index].failures > 0) return true
    }
    return motive.urge >= SERIOUS_URGE
}

/** What keeps an action back that nothing is in conflict with. */
function holdOn(effect: Effect, motive: Motive): string | undefined {
    const action = effect.action
    if (effect.failures >= FAILURES_TO_GIVE_UP && isGivenUp(effect, motive)) return "given up for now"
    if (action.run) return !action.isSteady || action.output.isOn() ? undefined : lastingBlock(action)
    if (motive.urge < SERIOUS_URGE && wouldUndo(effect)) return "overshoot"
    // To act ahead of time is not worth discomfort elsewhere. A target is held all the time.
    if (motive.outsideMs === 0 && !effect.lever() && wouldUpset(action)) return "side effect"
    return action.whyResting() ?? lastingBlock(action)
}

/** A rest, an interlock or a test passes by itself, so the action keeps its claim meanwhile. */
function lastingBlock(action: Action): string | undefined {
    const block = action.output?.blockedBy()
    return !block || passesByItself(block) || block === "test" ? undefined : block
}

function isGivenUp(effect: Effect, motive: Motive): boolean {
    const action = effect.action
    // The watch has to finish its test, and then gives a blind output what a usual day took.
    const watch = action.watch
    if (watch?.hasFailed() ? effect.influence?.usualShare() > 0 : watch?.needsSteadiness()) return false
    // With some hysteresis, or noise about that urge would switch it on and off.
    const isSerious = motive.urge >= (action.run ? 0.8 : 1) * SERIOUS_URGE
    return !isSerious && !action.isProved() && !action.options.conditional && ds.millis() < effect.retryAtMs
}

/** What an opposite output has overshot by passes by itself, for nothing. */
function wouldUndo({ need, sign }: Effect): boolean {
    if (!need.estimate) return false
    for (const other of need.estimate.influences)
        if (other.effect.sign !== sign && other.watch.isCoasting()) return true
    return false
}

/** Whether a short run of the action would push another need out of its band. */
function wouldUpset(action: Action): boolean {
    for (const effect of action.options.effects) {
        const need = effect.need
        if (!need.sensor || need.value() === undefined || effect.isWanted()) continue
        const after = need.value() + effect.sign * effect.size() * SHORT_RUN_SHARE
        if (effect.sign > 0 ? after > need.high : after < need.low) return true
    }
    return false
}
