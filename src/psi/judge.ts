// Judges a run by what the needs did, a period of `withinMs` at a time. The verdicts make moods and preferences.
// Whether an output can be trusted at all is for its watch to say.
import * as ds from "@devicescript/core"
import type { Action } from "./action"
import { backupsOf } from "./backup"
import type { Effect } from "./effect"
import { hasBackups } from "./features"
import { fixNeedOf } from "./fix"
import { SERIOUS_URGE } from "./motive"
import { NOISE, Run } from "./run"

/** An effect has shown when this share of its size has come about. */
const SHOWN = 0.3333333333333333

const FIRST_REST_AFTER_CRASH_MS = 5000

/** Gives its verdicts on a period. One that was cut short can show success, but not failure. */
export function judge(action: Action, isComplete: boolean): void {
    const run = action.run
    if (!run.canBeJudged()) return
    const effects = action.options.effects
    // The weather alone gives a dead part a good period now and then, so one in doubt has to do better.
    const enough = (action.fix?.isRising() || action.watch?.isInDoubt()) && !run.isProved ? 2 * SHOWN : SHOWN
    for (const effect of effects) {
        const shown = effect.isMajor ? shownIn(effect, run) : 0
        if (shown >= enough) run.isProved = true
        if (shown >= 1) action.fix?.noteFullEffect()
    }
    for (const effect of effects) {
        const need = effect.need
        const isWanted = effect === run.effect || effect.isWanted()
        if (!isWanted || !effect.isMajor || need.value() === undefined || isOvershadowed(effect)) continue
        const shown = shownIn(effect, run)
        if (shown >= enough) record(effect, Math.min(1, shown))
        else if (run.isProved && effect.failures > 0 && need.isComfortable()) record(effect, SHOWN)
        else if (isComplete) judgeWithoutEffect(effect, run)
    }
    action.reconsider()
    action.run?.beginPeriod(false)
}

/** The dose has been given, or the function has ended by itself. */
export function judgeEnd(action: Action, error?: string): void {
    const run = action.run
    const effect = run.effect
    if (error !== undefined || action.fix) fixNeedOf(action).noteError(error)
    if (error !== undefined) {
        run.isProved = false
        action.rest(ds.millis() + FIRST_REST_AFTER_CRASH_MS * 2 ** effect.failures, "crashed")
        return record(effect, -1)
    }
    for (const restoring of action.options.effects) {
        if (!restoring.need.restore) continue
        restoring.need.restore(restoring.sign * (restoring.amount ?? Infinity))
        if (restoring.isMajor) record(restoring, 1)
    }
}

function shownIn(effect: Effect, run: Run): number {
    return effect.need.sensor && !isOvershadowed(effect) ? effect.shareShown(ds.millis() - run.sinceMs) : 0
}

/** A doubted action gets no credit for what a better one, running beside it, may have done. */
function isOvershadowed(effect: Effect): boolean {
    if (!hasBackups() || effect.failures === 0) return false
    return backupsOf(effect).some(other => !!other.action.run && other.failures === 0)
}

/** For a whole period in which the effect has not shown. */
function judgeWithoutEffect(effect: Effect, run: Run): void {
    const need = effect.need
    const progress = effect.progress()
    const isStalled = need.isStalled(effect, progress)
    const isPressing = need.isPressing(NOISE * effect.size())
    if (!effect.canBeJudged()) return
    if (isFailure(effect, run, isStalled, isPressing)) {
        record(effect, -Math.max(0.5, need.urge()))
        if (effect.action.options.run && !run.isSettling) stopHungFunction(effect, run)
    } else if (isStalled && !isPressing && !(run.isProved && run.isHolding) && progress > -effect.size() / 40) {
        // Comfortable, and at a standstill short of where the motive would end by itself.
        need.turn(0)
    }
}

function isFailure(effect: Effect, run: Run, isStalled: boolean, isPressing: boolean): boolean {
    const need = effect.need
    if (run.isProved) return isStalled && need.urge() >= SERIOUS_URGE && !need.isComfortable()
    // Daylight can hide a lamp's onset, so for a need that adds up only a low reading tells.
    const hasNotShown = isStalled || need.reading === need.value()
    if (isPressing) return hasNotShown
    // A retry is settled even so, or a need that others keep comfortable would never get its part named.
    return effect.failures > 0 && (effect.action.options.conditional ? isStalled : hasNotShown)
}

/** A function that has done no good may be stuck. It starts afresh, after a rest that lets its outputs fall back. */
function stopHungFunction(effect: Effect, run: Run): void {
    if (!run.isProved) effect.action.rest(effect.retryAtMs, "stopped for now")
    effect.action.endRun()
}

function record(effect: Effect, pleasure: number): void {
    const action = effect.action
    effect.record(pleasure, ds.millis())
    if (pleasure > 0) action.fix?.noteSuccess(effect, pleasure)
    else if (!effect.isWatched()) fixNeedOf(action).noteFailure(effect)
}
