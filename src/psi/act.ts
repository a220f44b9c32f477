// Brings the runs in line with a decision.
import { Process } from "../kernel/process"
import { sleep } from "../kernel/wait"
import { Action } from "./action"
import { chosen, waiting } from "./choose"
import { explain, toldToWait } from "./explain"
import { countOnlyTimeOn, forgetTrends, judge } from "./judge"
import { endRun, startRun } from "./run"

/** Lets an output that has been released turn off, before another asks for its place. */
const HANDOVER_MS = 200

/** `affected` is the set of actions that need a look. */
export async function act(
    loop: Process,
    all: Action[],
    affected: number,
    budgetWatts: number,
    elapsedMs: number,
): Promise<void> {
    const actions: Action[] = []
    const starting: Action[] = []
    let hasEnded = false
    for (let bits = affected | (toldToWait ?? 0), index = 0; bits; bits >>= 1, index++) {
        if (!(bits & 1)) continue
        const action = all[index]
        actions.push(action)
        if (chosen & action._bit) {
            action._obstacle = undefined
            if (action._isRunning && action._steady) countOnlyTimeOn(action, elapsedMs)
            if (!action._task && (action._steady || !action._isRunning)) starting.push(action)
            continue
        }
        if (!(waiting & action._bit)) action._obstacle = undefined
        if (!action._isRunning) continue
        hasEnded = true
        judge(action, false)
        forgetTrends(action)
        endRun(loop, action)
    }
    if (hasEnded && starting.length) await sleep(HANDOVER_MS)
    for (const action of starting) {
        // A dose counts from its start, so it does not start until its output can.
        if (!action._steady) action._obstacle = action._output?.blockedBy()
        if (budgetWatts < Infinity && wattsWith(action, all) > budgetWatts) action._obstacle = "power budget"
        if (!action._obstacle) await startRun(loop, action)
    }
    explain(actions)
}

/** What would be drawn in fact: an output may stay on for its minimum time, or on a person's word. */
function wattsWith(starting: Action, actions: Action[]): number {
    let watts = starting._watts
    if (watts === 0) return 0
    // Two actions may share an output.
    const counted = [starting._output]
    for (const action of actions) {
        const output = action._output
        if (!action._task && !(output?.level() > 0)) continue
        if (output && counted.includes(output)) continue
        counted.push(output)
        watts += action._watts
    }
    return watts
}
