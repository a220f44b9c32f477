import * as ds from "@devicescript/core"
import { onSnapshot, report } from "../parts/report"
import { Actor, actor } from "../kernel/actor"
import { StartError, toError } from "../kernel/errors"
import { Timer } from "../kernel/timer"
import { workerChild } from "../otp/child"
import { Exit, trapExits } from "../otp/link"
import { Supervisor, supervisor } from "../otp/supervisor"
import { Action } from "./action"
import { declareBands } from "./band"
import { NeedLoop } from "./loop"
import { declareMemory } from "./memory"
import { mood } from "./mood"
import { declareMotives } from "./motives"
import { Need } from "./need"
import { prepare } from "./prepare"
import { Trouble } from "./trouble"

export interface MindOptions {
    needs: Need[]
    actions: Action[]
    /** Faults to watch for that are no action's. */
    troubles?: Trouble[]
    /** The most that the actions may draw together. */
    powerBudgetWatts?: number
}

/** Sensors take a moment to give their first readings, so the first decisions come quickly. */
const FIRST_WAIT_MS = 500

/** The end of an action's task, or else the time to decide. */
type Message = Exit | undefined

let loop: NeedLoop
let isPrepared: boolean
let refusal: Error
let startMs: number

/** The needs of the firmware's mind. Do not change the list. */
export function allNeeds(): Need[] {
    return loop?.needs ?? []
}

function reportMind(): void {
    for (const need of loop.needs) {
        const sensorName = need.unit === need.sensor?.unit ? need.sensor.name : null
        report(
            "need",
            need.name,
            sensorName,
            need.unit,
            need._value ?? null,
            need.low ?? null,
            need.high ?? null,
            need._urge,
        )
    }
    let fix = 0
    for (const action of loop.actions) fix = Math.max(fix, action._fix ?? 0)
    report("need", "fix", null, "%", Math.round(100 * fix), null, 99, fix)
    const now = mood()
    report("mood", now.arousal, now.pleasure, now.competence, now.threshold)
}

function init(self: Actor<Timer, Message>): Timer {
    try {
        if (!isPrepared) prepare(loop.needs, loop.actions, loop.budgetWatts, loop.troubles ?? [])
    } catch (thrown) {
        // Kept, because a second try would trip over what the first had done.
        refusal = toError(thrown)
    }
    isPrepared = true
    if (refusal) throw refusal
    trapExits(self, asMessage)
    loop.recover(self)
    startMs = ds.millis()
    return self.sendAfter(0, undefined)
}

function asMessage(exit: Exit): Message {
    return exit
}

async function handle(timer: Timer, exit: Message, self: Actor<Timer, Message>): Promise<Timer> {
    if (exit) {
        timer.cancel()
        loop.hear(self, exit)
    }
    loop.decide()
    const waitMs = await loop.follow(self)
    return self.sendAfter(Math.min(waitMs, FIRST_WAIT_MS + ds.millis() - startMs), undefined)
}

function refuseSecond(): never {
    throw new StartError("mind: a firmware has only one")
}

/** The need loop under its supervisor, for `startFirmware`. Call it once, at the top level. */
export function mind(options: MindOptions): Supervisor {
    // No closures, which would keep `options` on the heap.
    const needs = actor<Timer, Message>({ init: loop ? refuseSecond : init, handle })
    if (!loop) {
        loop = new NeedLoop(options.needs, options.actions, options.powerBudgetWatts ?? Infinity, options.troubles)
        declareMemory()
        declareBands()
        declareMotives()
        onSnapshot(reportMind)
    }
    return supervisor("oneForAll").restartTolerance(5, 60).add(workerChild("needs", needs))
}
