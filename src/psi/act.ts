// Brings the runs in line with a decision.
import type { Process } from "../kernel/process"
import { sleep } from "../kernel/wait"
import type { Action } from "./action"
import type { Decision } from "./choose"
import type { Effect } from "./effect"
import { explain } from "./explain"
import { hasJudging } from "./features"
import { judge } from "./judge"
import type { MindOptions } from "./mind"
import { Run } from "./run"

/** Lets an output that has been released turn off, before another asks for its place. */
const HANDOVER_MS = 200

export async function act(loop: Process, plan: MindOptions, decision: Decision, elapsedMs: number): Promise<void> {
    const starting: Effect[] = []
    let hasEnded = false
    for (const action of plan.actions) {
        const effect = decision.chosenFor[action.index]
        if (!action.run) {
            if (effect) starting.push(effect)
        } else if (effect) {
            action.run.goOn(effect, elapsedMs)
        } else {
            release(action)
            hasEnded = true
        }
    }
    if (hasEnded && starting.length > 0) await sleep(HANDOVER_MS)
    for (const effect of starting) decision.obstacles[effect.action.index] = await start(loop, plan, effect)
    explain(plan.actions, decision.obstacles)
}

function release(action: Action): void {
    if (hasJudging()) {
        judge(action, false)
        // What the readings did while it ran says nothing of what they will do without it.
        for (const effect of action.options.effects) if (effect.isMajor) effect.need.forgetTrend()
    }
    action.endRun()
}

/** Gives the obstacle, if it cannot start after all. */
async function start(loop: Process, plan: MindOptions, effect: Effect): Promise<string | undefined> {
    const action = effect.action
    if (plan.powerBudgetWatts !== undefined && wattsWith(action, plan.actions) > plan.powerBudgetWatts) {
        return "power budget"
    }
    // A dose counts from its start, so it does not start until its output can.
    if (action.options.runMs !== undefined) {
        const block = action.output.blockedBy()
        if (block && block !== "lead") return block
    }
    action.beginRun(new Run(action, effect))
    if (action.options.run) await action.run.startTask(loop)
    return undefined
}

/** What would be drawn in fact: an output may stay on for its minimum time, or on a person's word. */
function wattsWith(starting: Action, actions: Action[]): number {
    let watts = starting.watts()
    if (watts === 0) return 0
    // Two actions may share an output.
    const counted = [starting.output]
    for (const action of actions) {
        const output = action.output
        const isDrawing = (action.run && !action.run.isSettling) || output?.isOn()
        if (!isDrawing || (output && counted.includes(output))) continue
        counted.push(output)
        watts += action.watts()
    }
    return watts
}
