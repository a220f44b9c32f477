// The need to have a part fixed. Its one action is to call for a person.
import * as ds from "@devicescript/core"
import { clearAlert, raiseAlert } from "../parts/alerts"
import { Action } from "./action"
import { Effect } from "./effect"
import { describeNeed } from "./explain"
import { saveMemorySoon, streak } from "./memory"
import { mood } from "./mood"

const FAILURES_TO_DOUBT = 2
/** How long the fix need takes to rise at middling competence. */
const RISE_MS = 20 * 60_000
const HOUR_MS = 3_600_000
const HUSH_MS = 7 * 24 * HOUR_MS
const TOPIC = "fix"

function partName(action: Action): string {
    return action._output?.name ?? action.name
}

export function noteFailure(effect: Effect): void {
    const action = effect._action
    // It takes one more while the need is still within its band.
    if (effect._failures < FAILURES_TO_DOUBT + (effect._need.isComfortable() ? 1 : 0)) return
    action._failing = effect
    // The time that the failures took counts, so that a slow action is named within the hour too.
    action._fix = Math.max(action._fix ?? 0, Math.min(0.9, (effect._failures * action._withinMs) / HOUR_MS))
}

export function noteSuccess(effect: Effect, pleasure: number): void {
    const action = effect._action
    if (!action._failing) return
    if (action._fix >= 1) {
        // One lucky period, as when a cloud passes, must not clear an alert that would then be raised again.
        const isSure = action._wasOutmatched
            ? effect === action._failing && effect._need.isComfortable()
            : pleasure >= 1 || streak(effect, true) > 1
        if (!isSure) return
        clearAlert(partName(action), TOPIC)
        saveMemorySoon()
    } else if (effect !== action._failing && action._failing._need._direction) return
    action._failing = undefined
    action._fix = 0
}

/** For an action that keeps failing. */
export function raiseFixNeed(action: Action, elapsedMs: number): void {
    const need = action._failing._need
    // A part that works or may do, and whose need has come right, was only outmatched for a while.
    const isExcused = action._isProved || (action._options.conditional && !action._error)
    if (action._fix >= 1 || (isExcused && need._outsideMs === 0)) return
    // Habituation: that a working part is outmatched each hot afternoon is news only once, unless it gets critical.
    if (action._isProved && ds.millis() < action._hushedUntilMs && need._urge < 1) return
    action._fix = Math.min(1, action._fix + elapsedMs / (RISE_MS * (0.5 + mood().competence)))
    if (action._fix < 1) return
    if ((action._wasOutmatched = action._isProved)) action._hushedUntilMs = ds.millis() + HUSH_MS
    const part = partName(action)
    const trouble = action._error
        ? `keeps crashing (${action._error})`
        : `${action._isProved ? "is not enough for" : "has no effect on"} ${need.name}`
    const advice = action._options.advice ?? "check it"
    raiseAlert(part, `${part} ${trouble}: ${describeNeed(need)}; ${advice}`, TOPIC)
    saveMemorySoon()
}
