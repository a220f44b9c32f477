import { Actor, actor } from "../kernel/actor"
import { StartError, toError } from "../kernel/errors"
import { Timer } from "../kernel/timer"
import { workerChild } from "../otp/child"
import { Exit, trapExits } from "../otp/link"
import { Supervisor, supervisor } from "../otp/supervisor"
import { noteDeclaration } from "../parts/manifest"
import type { Amount } from "../parts/amount"
import { listenToChanges } from "../parts/changes"
import { onSnapshot, report } from "../parts/report"
import type { Setting } from "../parts/setting"
import type { Action } from "./action"
import { isMoving } from "./band"
import { hasMovingGoals, hasTargets } from "./features"
import { NeedLoop } from "./loop"
import { declareMemory } from "./memory"
import { mood } from "./mood"
import type { Need } from "./need"
import { prepare } from "./prepare"
import type { Trouble } from "./trouble"
import { declareInfluences } from "./watch/influence"

/**
 * The needs to look after, and the actions that may be used for them.
 * @manifest
 */
export interface MindOptions {
    needs: Need[]
    actions: Action[]
    /** Faults to watch for that are no action's. */
    troubles?: Trouble[]
    /** The most that the actions may draw together. */
    powerBudgetWatts?: number
}

/** The end of an action's task, or else the time for the loop's next turn. */
type Message = Exit | undefined

let plan: MindOptions
let loop: NeedLoop
let refusal: Error

/** The needs of the firmware's mind. Do not change the list. */
export function allNeeds(): Need[] {
    return plan?.needs ?? []
}

/** Whether it follows something that a person cannot set. */
function isFixed(goal: Amount | undefined): boolean {
    return isMoving(goal) && !(goal as Setting<number>).set
}

function reportMind(): void {
    for (const need of plan.needs) {
        const sensorName = need.isDirect() ? need.sensor.name : null
        const value = need.value() ?? null
        const { name, unit, low, high } = need
        const target = hasTargets() ? (need.target() ?? null) : null
        // The stock compiler takes at most 8 arguments.
        const fields: unknown[] = [
            name,
            sensorName,
            unit,
            value,
            low ?? null,
            high ?? null,
            need.urge(),
            target,
            need.mode(),
        ]
        if (hasMovingGoals()) fields.push([need.options.target, need.options.low, need.options.high].map(isFixed))
        report("need", ...fields)
        if (hasTargets()) need.reportLearned?.()
    }
    for (const action of plan.actions) {
        const { output, watch, fix, run, options } = action
        const effect = run?.effect ?? options.effects[0]
        if (!output) continue
        report("serves", output.name, effect.need.name, effect.sign, !!run)
        report("watch", output.name, watch?.state ?? fix?.state() ?? "trusted")
    }
    const now = mood()
    report("mood", now.arousal, now.pleasure, now.competence, now.threshold)
}

function init(self: Actor<Timer, Message>): Timer {
    if (refusal) throw refusal
    try {
        if (!loop) loop = new NeedLoop(prepare(plan))
    } catch (thrown) {
        // Kept, because a second try would trip over what the first had done.
        refusal = toError(thrown)
        throw refusal
    }
    trapExits(self, asMessage)
    loop.restart()
    return self.sendAfter(0, undefined)
}

function asMessage(exit: Exit): Message {
    return exit
}

async function handle(timer: Timer, exit: Message, self: Actor<Timer, Message>): Promise<Timer> {
    if (exit || hasMovingGoals()) timer.cancel()
    if (exit) loop.hear(exit)
    return self.sendAfter(await loop.turn(self), undefined)
}

/** A bound or a target may follow what has just changed. */
function takeUpChange(needs: Actor<Timer, Message>): void {
    loop?.decideNow()
    if (!needs.waitingCount()) needs.post()
}

function refuseSecond(): never {
    throw new StartError("mind: a firmware has only one")
}

/**
 * Makes what decides which actions run, so that the needs are met. Give it to `startFirmware`. Call it once, at the top
 * level.
 */
export function mind(options: MindOptions): Supervisor {
    noteDeclaration("mind", options)
    const needs = actor<Timer, Message>({ init: plan ? refuseSecond : init, handle })
    if (!plan) {
        plan = options
        declareInfluences(options.actions)
        declareMemory()
        onSnapshot(reportMind)
        if (hasMovingGoals()) listenToChanges({ look: () => takeUpChange(needs) })
    }
    return supervisor("oneForAll").restartTolerance(5, 60).add(workerChild("needs", needs))
}
