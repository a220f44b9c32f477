// Judges a run by what the needs did, a period of `withinMs` at a time.
import * as ds from "@devicescript/core"
import { Action } from "./action"
import { Effect } from "./effect"
import { noteFailure, noteSuccess } from "./fix"
import { remember, streak } from "./memory"
import { feel, mood } from "./mood"
import { isPressing, SERIOUS_URGE, turn } from "./motives"
import { rankAfresh } from "./rank"
import { reviewBy } from "./review"

/** An effect has shown when this share of what was declared has come about. */
const SHOWN = 0.3333333333333333

/** A change under this share of what was declared may be the sensor's noise. */
export const NOISE = 0.17

const FIRST_REST_AFTER_CRASH_MS = 5000

/** Whether an opposite output is still on for its minimum time, and so makes a trend that will end by itself. */
function isOpposedByLeftover(effect: Effect): boolean {
    for (const other of effect._need._effects) {
        if (other._sign !== effect._sign && !other._action._isRunning && other._action._steady?._level > 0) return true
    }
    return false
}

export function beginPeriod(action: Action, isOnset: boolean): void {
    action._sinceMs = ds.millis()
    // A decision follows a verdict at once, so a very short period would leave the loop no rest.
    reviewBy(ds.millis() + Math.max(action._withinMs, 1000))
    for (const effect of action._effects) {
        const need = effect._need
        effect._from = need._reading
        if (isOnset && isOpposedByLeftover(effect)) need._lead = 0
        effect._headwind = isOnset ? Math.max(0, (-effect._sign * need._lead) / need._trendMs) : 0
    }
}

/** What the readings did while it ran says nothing of what they will do without it. */
export function forgetTrends(action: Action): void {
    for (const effect of action._effects) if (effect._isMajor) effect._need._lead = 0
}

/** An output that is held back is not to blame, so its period waits for it. */
export function countOnlyTimeOn(action: Action, elapsedMs: number): void {
    if (action._steady.level() > 0) action._hasBeenOn = true
    else if (action._hasBeenOn) action._sinceMs += elapsedMs
    else beginPeriod(action, true)
}

/** How far the reading has moved the right way in this period; 0 if either end of that is unknown. */
function progressOf(effect: Effect): number {
    const reading = effect._need._reading
    return reading === undefined || effect._from === undefined ? 0 : effect._sign * (reading - effect._from)
}

/** How much of the declared effect has come about. Standing still against a headwind counts. */
function share(effect: Effect, judgedMs: number): number {
    const expected = effect._size * Math.max(0.4, Math.min(1, judgedMs / effect._action._withinMs))
    return (progressOf(effect) + Math.min(effect._headwind * judgedMs, expected)) / expected
}

/** A doubted action gets no credit for what a better one, running beside it, may have done. */
function isOvershadowed(effect: Effect): boolean {
    if (effect._failures) {
        for (const other of effect._need._effects) {
            if (other._action._isRunning && other._sign === effect._sign && other._isMajor && !other._failures)
                return true
        }
    }
    return false
}

/** For a whole period in which the effect has not shown. */
function isFailure(effect: Effect, isStalled: boolean): boolean {
    const need = effect._need
    if (effect._action._isProved) return isStalled && need._urge >= SERIOUS_URGE && !need.isComfortable()
    // Daylight can hide a lamp's onset, so for a need that adds up only a low reading tells.
    const hasNotShown = isStalled || need._reading === need._value
    if (isPressing(need, NOISE * effect._size)) return hasNotShown
    // A retry is settled even so, or a need that others keep comfortable would never get its part named.
    return effect._failures > 0 && (effect._action._options.conditional ? isStalled : hasNotShown)
}

/** Gives its verdicts on a period. One that was cut short can show success, but not failure. True on a failure. */
export function judge(action: Action, isComplete: boolean): boolean {
    const judgedMs = ds.millis() - action._sinceMs
    let hasFailed = false
    if (action._steady && !action._hasBeenOn) return false
    // The weather alone gives a dead part a good period now and then, so one in doubt has to do better.
    const enough = action._failing && !action._isProved ? 2 * SHOWN : SHOWN
    for (const effect of action._effects) {
        const isSensed = effect._need.sensor && effect._isMajor
        const shown = isSensed && !isOvershadowed(effect) ? share(effect, judgedMs) : 0
        if (shown < enough) continue
        action._isProved = true
        // Any effect in full, wanted or not, shows that the part works again.
        if (shown >= 1 && action._fix >= 1 && !action._wasOutmatched) noteSuccess(effect, 1)
    }
    for (const effect of action._effects) {
        const need = effect._need
        const isWanted = effect === action._chosenFor || effect._sign === need._direction
        if (!isWanted || !effect._isMajor || need._value === undefined || isOvershadowed(effect)) continue
        const shown = need.sensor ? share(effect, judgedMs) : 0
        const isStalled = need._isStalled(effect, progressOf(effect))
        if (shown >= enough) record(effect, Math.min(1, shown))
        else if (action._isProved && effect._failures && need.isComfortable()) record(effect, SHOWN)
        else if (!isComplete) continue
        else if (isFailure(effect, isStalled)) {
            record(effect, -Math.max(0.5, need._urge))
            hasFailed = true
        } else if (action._isProved && action._isHolding) continue
        else if (isStalled && !isPressing(need, NOISE * effect._size) && progressOf(effect) > -effect._size / 40) {
            // Comfortable, and at a standstill short of where the motive would end by itself.
            turn(need, 0)
        }
    }
    rankAfresh(action._helps)
    beginPeriod(action, false)
    return hasFailed
}

/** The task has ended by itself. */
export function judgeEnd(action: Action, error?: string): void {
    const effect = action._chosenFor
    action._error = error
    rankAfresh(action._helps)
    if (error === undefined) {
        for (const restoring of action._effects) {
            if (restoring._need.sensor) continue
            restoring._need._restore(restoring._sign * restoring._size)
            if (restoring._isMajor) record(restoring, 1)
        }
    } else {
        action._isProved = false
        action._restUntilMs = ds.millis() + (FIRST_REST_AFTER_CRASH_MS << effect._failures)
        record(effect, -1)
    }
}

function record(effect: Effect, pleasure: number): void {
    feel(pleasure, streak(effect, pleasure > 0))
    remember(effect, pleasure)
    if (pleasure > 0) return noteSuccess(effect, pleasure)
    // The wait doubles with each failure in a row, as far as the memory reaches, and a good mood shortens it.
    effect._retryAtMs =
        ds.millis() + effect._action._withinMs * (1 << (effect._failures - 1)) * (1 - mood().pleasure / 2)
    noteFailure(effect)
}
