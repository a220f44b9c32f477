// The look at every action that is due when a period ends, and else each minute.
import * as ds from "@devicescript/core"
import { Process } from "../kernel/process"
import { Action } from "./action"
import { raiseFixNeed } from "./fix"
import { judge } from "./judge"
import { motives } from "./motives"
import { rankAfresh } from "./rank"
import { endRun } from "./run"

/** Fix needs, retries and troubles are looked at this often. */
const REVIEW_MS = 60_000

let reviewedMs: number
/** Undefined until the first review, which follows the first decision. */
export let reviewAtMs: number

export function reviewBy(atMs: number): void {
    if (atMs < reviewAtMs) reviewAtMs = atMs
}

/** True if it gave a verdict, which the next decision should not wait to hear. */
export function review(loop: Process, actions: Action[]): boolean {
    const nowMs = ds.millis()
    let hasJudged = false
    reviewAtMs = nowMs + REVIEW_MS
    for (const action of actions) {
        if (action._failing) raiseFixNeed(action, nowMs - (reviewedMs ?? nowMs))
        if (!action._isRunning) continue
        const endMs = action._sinceMs + action._withinMs
        if (nowMs < endMs) reviewBy(endMs)
        else if (action._steady?._level !== 0) {
            hasJudged = true
            // A function that has done no good may be stuck, so it starts afresh. A dose's run is over anyway.
            const isStuck = judge(action, true) && !action._output
            if (isStuck || !(action._task || action._steady)) endRun(loop, action)
        }
    }
    for (const need of motives) {
        if (!need._setbacks) continue
        for (const effect of need._remedies) if (effect._failures && nowMs >= effect._retryAtMs) rankAfresh(need._bit)
    }
    reviewedMs = nowMs
    return hasJudged
}
