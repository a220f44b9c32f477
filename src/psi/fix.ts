// The need to have an action fixed. Its one remedy is to call for a person.
import * as ds from "@devicescript/core"
import { clearAlert, raiseAlert } from "../parts/alerts"
import { isOpenLoop } from "../parts/open-loop"
import type { Action } from "./action"
import type { Effect } from "./effect"
import { describeNeed } from "./explain"
import { hasJudging } from "./features"
import { saveMemorySoon } from "./memory"
import { Pause } from "./model/pause"
import { mood } from "./mood"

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

    constructor(private readonly action: Action) {
        this.urge = 0
    }

    isRising(): boolean {
        return this.failing !== undefined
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

    /** The model has found that the reading does not follow the output. Only the model can take that back. */
    noteBlind(effect: Effect): void {
        if (this.isOutmatched) clearAlert(partName(this.action), TOPIC)
        this.failing = effect
        this.callPerson(false)
    }

    /** The model has found that the output works, and that a serious need gets no better for it. */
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
        if (action.options.conditional && action.run?.pause) return this.followPause()
        // A part that works or may do, and whose need has come right, was only outmatched for a while.
        const isProved = action.isProved()
        const isExcused = isProved || (action.options.conditional && !this.error)
        if ((isExcused && need.isComfortable()) || (isProved && this.isHushed(failing))) return
        // A critical need can spare no pause, and a pinned reading could show none.
        if (action.options.conditional && action.isSteady && need.urge() < 1 && !isOpenLoop(need.sensor)) {
            if (action.run && action.output.isOn()) action.run.pause = new Pause(action)
            return
        }
        this.urge += elapsedMs / (RISE_MS * (0.5 + mood().competence))
        if (this.urge >= 1) this.callPerson(isProved)
    }

    private followPause(): void {
        const run = this.action.run
        const wasMissed = run.pause.wasMissed()
        if (wasMissed === undefined) return
        run.pause = undefined
        run.isProved = wasMissed
        if (wasMissed) this.hushedUntilMs = ds.millis() + TRUST_MS
        else this.callPerson(false)
    }

    /** Habituation: that a working part is outmatched each hot afternoon is news only once. */
    private isHushed(effect: Effect): boolean {
        return ds.millis() < this.hushedUntilMs && effect.need.urge() < 1
    }

    private callPerson(isOutmatched: boolean): void {
        const { action, failing, error } = this
        this.urge = 1
        this.isOutmatched = isOutmatched
        if (isOutmatched) this.hushedUntilMs = ds.millis() + HUSH_MS
        const verdict = `${isOutmatched ? "is not enough for" : "has no effect on"} ${failing.need.name}`
        const name = partName(action)
        const trouble = error ? `keeps crashing (${error})` : verdict
        const advice = action.options.advice ?? "check it"
        const ration = action.output?.isRationed()
            ? ", and that the sensor is in its place; it is rationed till then"
            : ""
        raiseAlert(name, `${name} ${trouble}: ${describeNeed(failing.need)}; ${advice}${ration}`, TOPIC)
        if (hasJudging()) saveMemorySoon()
    }

    dismiss(): void {
        const model = this.failing?.model
        if (model?.isBlind()) return
        if (hasJudging() && this.urge === 1) saveMemorySoon()
        clearAlert(partName(this.action), TOPIC)
        if (this.action.options.conditional && this.action.run) this.action.run.pause = undefined
        this.failing = undefined
        this.urge = 0
    }
}

export function fixNeedOf(action: Action): FixNeed {
    if (!action.fix) action.fix = new FixNeed(action)
    return action.fix
}

function partName(action: Action): string {
    return action.output?.name ?? action.name
}
