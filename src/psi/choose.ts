// Which actions serve the motives. Sets of actions and of wishes are bits, to spare opcodes.
import * as ds from "@devicescript/core"
import { Action } from "./action"
import { Effect } from "./effect"
import { mood } from "./mood"
import { motives, SERIOUS_URGE, TURN_MS } from "./motives"
import { Need } from "./need"

/** After this many failures in a row with no sign of life, an action is left alone between retries. */
const FAILURES_TO_GIVE_UP = 3

/** Only from this urge on is a motive owed a turn that works against a stronger one. */
const DIRE_URGE = 0.8

/** How much of its declared effects even a short run has. */
const SHORT_RUN_SHARE = 0.6

/** The actions to run, each with its `_chosenFor`. */
export let chosen: number
/** Those of them that are yet to start, or whose output is yet to come on. */
export let pending: number
/** The actions that were wanted and passed over, each with its `_obstacle`. */
export let waiting: number

/** Each motive in turn takes its best actions, until they are likely to be enough. */
export function choose(spareWatts: number, elapsedMs: number): void {
    // The device trusts its first choice for as long as it trusts itself.
    const trust = 2 * mood().competence
    /** The wishes of the motives that have had their pick. No later pick may work against them. */
    let guarded = 0
    /** The chosen actions, less the doses that only wait for their effect and so hold nothing. */
    let busy = 0
    /** Those of them that have just failed, and so have no right to keep even a mild motive waiting. */
    let failing = 0
    chosen = pending = waiting = 0
    for (const need of motives) {
        let taken = 0
        let isOwed = false
        let isOnTrial = false
        let isEnough = false
        for (const effect of need._remedies) {
            const action = effect._action
            // A minor action that has joined in stays, or it would go on and off at the edge of the band.
            if (isEnough) if (effect._isMajor || !action._isRunning || action._chosenFor !== effect) continue
            const bit = action._bit
            if (effect._isDoubted) {
                if (isLeftOut(effect, isOnTrial)) continue
            } else if (isOnTrial) continue
            if (action._isSettling) {
                chosen |= bit
            } else if (!(chosen & bit)) {
                let conflict: string = undefined
                if (action._rivals & busy) conflict = "interlock"
                else if (action._watts > spareWatts) conflict = "power budget"
                else if (action._harms & guarded) conflict = "side effect"
                if (conflict) {
                    action._obstacle = conflict
                    waiting |= bit
                    if (action._harms & guarded) isOwed = isOwed || need._urge >= DIRE_URGE
                    else if (need._urge >= SERIOUS_URGE || action._rivals & failing) isOwed = true
                    continue
                }
                if (action._isRunning ? action._steady?._level === 0 : true) if (isHeldBack(action, need)) continue
                chosen |= bit
                busy |= bit
                spareWatts -= action._watts
                action._chosenFor = effect
            }
            if (effect._isDoubted) {
                if (!effect._isMajor) continue
                taken++
                failing |= bit
                // A retry runs without the others, or there would be no telling which of them worked.
                if (need._urge < SERIOUS_URGE && ds.millis() >= effect._retryAtMs) isOnTrial = true
            } else if (need._outsideMs <= ++taken * action._withinMs * trust) {
                // A critical need waits for no experiment.
                isEnough = need._urge < 1
            }
        }
        if (taken) {
            if ((need._servedMs += elapsedMs + 1) > TURN_MS) need._waitedMs = 0
        } else {
            need._servedMs = 0
            if (isOwed) need._waitedMs += elapsedMs
        }
        // A wish that nothing can grant is guarded too: no watering of soil that is too wet.
        guarded |= need._wish
    }
}

/** For an effect that is minor, or has just failed. */
function isLeftOut(effect: Effect, isOnTrial: boolean): boolean {
    const action = effect._action
    const need = effect._need
    if (!effect._isMajor) return need._outsideMs === 0 && !action._isRunning && !need._setbacks
    if (isOnTrial) return true
    // With some hysteresis, or noise about that urge would switch it on and off.
    const isSerious = need._urge >= (action._isRunning ? 0.8 : 1) * SERIOUS_URGE
    if (effect._failures < FAILURES_TO_GIVE_UP || action._isProved || isSerious) return false
    return !action._options.conditional && ds.millis() < effect._retryAtMs && passOver(action, "given up for now")
}

/** Whether a short run of the action would push another need out of its band. */
function wouldUpset(action: Action): boolean {
    for (const effect of action._effects) {
        const need = effect._need
        if (need._value === undefined) continue
        const after = need._value + effect._sign * effect._size * SHORT_RUN_SHARE
        if (
            need.sensor &&
            need._direction !== effect._sign &&
            (effect._sign > 0 ? after > need.high : after < need.low)
        )
            return true
    }
    return false
}

function isHeldBack(action: Action, need: Need): boolean {
    if (ds.millis() < action._restUntilMs) return passOver(action, "crashed")
    // To act ahead of time is not worth discomfort elsewhere.
    if (need._outsideMs === 0 && !action._isRunning && wouldUpset(action)) return passOver(action, "side effect")
    // A rest or an interlock passes by itself, so the action keeps its claim meanwhile.
    const block = action._output?.blockedBy()
    if (block && block !== "rest" && block !== "interlock") return passOver(action, block)
    pending |= action._bit
    return false
}

function passOver(action: Action, obstacle: string): true {
    action._obstacle = obstacle
    waiting |= action._bit
    return true
}
