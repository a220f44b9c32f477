// The need to have an action fixed. Its one remedy is to call for a person.
import * as ds from "@devicescript/core"
import { clearAlert, raiseAlert } from "../parts/alerts"
import type { Sensor } from "../parts/sensor"
import type { Action } from "./action"
import type { Effect } from "./effect"
import { describeNeed } from "./explain"
import { hasJudging } from "./features"
import { saveMemorySoon } from "./memory"
import { mood } from "./mood"
import { ConditionalTest } from "./watch/conditional"
import type { OutputState } from "./watch/watch"

const FAILURES_TO_DOUBT = 2
/** How long the need takes to rise at middling competence. */
const RISE_MS = 1_200_000
const HOUR_MS = 3_600_000
const HUSH_MS = 7 * 24 * HOUR_MS
/** A conditional output that was missed in a pause is not paused again in that run for this long. */
const TRUST_MS = 24 * HOUR_MS
const TOPIC = "fix"

/** @devsWhenUsed */
export class FixNeed {
    /** The effect that keeps failing. */
    private failing: Effect | undefined
    /** From 0 to 1, where the alert stands. */
    private urge: number
    /** What its function last threw. */
    private error: string | undefined
    /** Whether the alert says that it works but is not enough; and until when it will not say so again. */
    private isOutmatched: boolean
    private hushedUntilMs: number
    private test: ConditionalTest | undefined

    constructor(private readonly action: Action) {
        this.urge = 0
    }

    isRising(): boolean {
        return this.failing !== undefined
    }

    /** The state of an output that has no watch. */
    state(): OutputState {
        return this.test ? "testing" : this.urge < 1 ? "trusted" : this.isOutmatched ? "outmatched" : "blind"
    }

    noteError(error: string | undefined): void {
        this.error = error
    }

    noteFailure(effect: Effect): void {
        if (this.urge === 1) return
        // It takes one more while the need is still within its band.
        if (effect.failures < FAILURES_TO_DOUBT + (effect.need.isComfortable() ? 1 : 0)) return
        this.failing = effect
        // The time that the failures took counts, so that a slow action is named within the hour too.
        this.urge = Math.max(this.urge, Math.min(0.9, (effect.failures * this.action.withinMs) / HOUR_MS))
    }

    /** The watch has found that the reading does not follow the output. Only the watch can take that back. */
    noteFailed(effect: Effect, follower: Sensor | undefined): void {
        if (this.isOutmatched) clearAlert(partName(this.action), TOPIC)
        else if (this.urge === 1) return
        this.failing = effect
        this.callPerson(false, follower)
    }

    /** The watch has found that the output works, and that a serious need gets no better for it. */
    noteOutmatched(effect: Effect): void {
        if (this.urge === 1 || this.isHushed(effect)) return
        this.failing = effect
        this.callPerson(true)
    }

    noteSuccess(effect: Effect, pleasure: number): void {
        const failing = this.failing
        if (this.urge < 1) {
            if (effect === failing || !failing?.need.motive) this.dismiss()
        } else if (!this.isOutmatched && (pleasure >= 1 || effect.successes() > 1)) {
            // One lucky period, as when a cloud passes, must not clear an alert that would then be raised again.
            this.dismiss()
        }
    }

    /** Any effect in full, wanted or not, shows that the part works again. */
    noteFullEffect(): void {
        if (this.urge === 1 && !this.isOutmatched) this.dismiss()
    }

    grow(elapsedMs: number): void {
        const { action, failing } = this
        if (!failing) return
        const need = failing.need
        if (this.urge === 1) {
            if (this.isOutmatched && need.isComfortable()) this.dismiss()
            return
        }
        if (!hasJudging()) return
        if (action.options.conditional && this.test) return this.followTest()
        // A part that works or may do, and whose need has come right, was only outmatched for a while.
        const isProved = action.isProved()
        const isExcused = isProved || (action.options.conditional && !this.error)
        if ((isExcused && need.isComfortable()) || (isProved && this.isHushed(failing))) return
        // A critical need can spare no pause.
        if (action.options.conditional && action.isSteady && need.urge() < 1) {
            if (action.run && action.output.isOn()) this.test = new ConditionalTest(failing)
            return
        }
        this.urge += elapsedMs / (RISE_MS * (0.5 + mood().competence))
        if (this.urge >= 1) this.callPerson(isProved)
    }

    private followTest(): void {
        const run = this.action.run
        const wasMissed = this.test.wasMissed()
        if (run && wasMissed === undefined) return
        this.endTest()
        if (!run) return
        run.isProved = wasMissed
        if (wasMissed) this.hushedUntilMs = ds.millis() + TRUST_MS
        else this.callPerson(false)
    }

    private endTest(): void {
        this.test?.end()
        this.test = undefined
    }

    /** Habituation: that a working part is outmatched each hot afternoon is news only once. */
    private isHushed(effect: Effect): boolean {
        return ds.millis() < this.hushedUntilMs && effect.need.urge() < 1
    }

    private callPerson(isOutmatched: boolean, follower?: Sensor): void {
        const { action, failing, error } = this
        this.urge = 1
        this.isOutmatched = isOutmatched
        if (isOutmatched) this.hushedUntilMs = ds.millis() + HUSH_MS
        const name = partName(action)
        const isBackwards = action.watch?.state === "backwards"
        const verdict = `${isOutmatched ? "is not enough for" : "has no effect on"} ${failing.need.name}`
        const trouble = error ? `keeps crashing (${error})` : verdict
        const text = isBackwards
            ? describeBackwards(failing)
            : `${trouble}: ${describeNeed(failing.need)}; ${adviceFor(failing, follower)}`
        raiseAlert(name, `${name} ${text}`, TOPIC, isBackwards ? "critical" : undefined)
        if (hasJudging()) saveMemorySoon()
    }

    dismiss(): void {
        if (this.action.watch?.hasFailed() || this.action.output?.isRationed()) return
        if (hasJudging() && this.urge === 1) saveMemorySoon()
        clearAlert(partName(this.action), TOPIC)
        if (this.action.options.conditional) this.endTest()
        this.failing = undefined
        this.urge = 0
    }
}

export function fixNeedOf(action: Action): FixNeed {
    if (!action.fix) action.fix = new FixNeed(action)
    return action.fix
}

function adviceFor({ action, need }: Effect, follower: Sensor | undefined): string {
    const advice = follower
        ? `${follower.name} follows it and ${need.sensor.name} does not: check that those two probes are not swapped`
        : (action.options.advice ?? "check it")
    return action.output?.isRationed()
        ? `${advice}, and that the sensor is in its place; it is rationed till then`
        : advice
}

function describeBackwards({ need, sign }: Effect): string {
    let question = "is its relay active-low, or its plug another's"
    for (const other of need.estimate.influences) {
        if (other.effect.sign !== sign) question = `are its plug and the ${partName(other.effect.action)}'s crossed`
    }
    return `works backwards: ${need.sensor.name} ${sign > 0 ? "falls" : "rises"} while it runs, so it is held off; ${question}?`
}

function partName(action: Action): string {
    return action.output?.name ?? action.name
}
