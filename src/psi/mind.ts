import { Actor, actor } from "../kernel/actor"
import { StartError, toError } from "../kernel/errors"
import { Timer } from "../kernel/timer"
import { workerChild } from "../otp/child"
import { Exit, trapExits } from "../otp/link"
import { Supervisor, supervisor } from "../otp/supervisor"
import { noteDeclaration } from "../parts/manifest"
import { onSnapshot, report } from "../parts/report"
import type { Action } from "./action"
import { hasTargets } from "./features"
import { NeedLoop } from "./loop"
import { declareMemory } from "./memory"
import { declareModels } from "./model/model"
import { mood } from "./mood"
import type { Need } from "./need"
import { prepare } from "./prepare"
import type { Trouble } from "./trouble"

/** @manifest */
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

function reportMind(): void {
    for (const need of plan.needs) {
        const sensorName = need.isDirect() ? need.sensor.name : null
        const value = need.value() ?? null
        const { name, unit, low, high } = need
        const target = hasTargets() ? (need.target() ?? null) : null
        // The stock compiler takes at most 8 arguments.
        const fields = [name, sensorName, unit, value, low ?? null, high ?? null, need.urge(), target, need.mode()]
        report("need", ...fields)
        if (hasTargets()) need.reportLearned?.()
    }
    const now = mood()
    report("mood", now.arousal, now.pleasure, now.competence, now.threshold)
}

function init(self: Actor<Timer, Message>): Timer {
    if (refusal) throw refusal
    try {
        if (!loop) loop = new NeedLoop(plan, prepare(plan))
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
    if (exit) {
        timer.cancel()
        loop.hear(exit)
    }
    return self.sendAfter(await loop.turn(self), undefined)
}

function refuseSecond(): never {
    throw new StartError("mind: a firmware has only one")
}

/** The need loop under its supervisor, for `startFirmware`. Call it once, at the top level. */
export function mind(options: MindOptions): Supervisor {
    noteDeclaration("mind", options)
    const needs = actor<Timer, Message>({ init: plan ? refuseSecond : init, handle })
    if (!plan) {
        plan = options
        declareModels(options.actions)
        declareMemory()
        onSnapshot(reportMind)
    }
    return supervisor("oneForAll").restartTolerance(5, 60).add(workerChild("needs", needs))
}
