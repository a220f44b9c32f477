// The state of one output, as the estimates of its readings show it. docs/watch.md tells the same in words.
//
//     learning ─▶ trusted ──doubt──▶ testing ─┬─ shown ─────▶ outmatched
//                    ▲                        ├─ not shown ─▶ blind ─────┐
//                    │                        └─ reversed ──▶ backwards ─┤
//                    └─────────────────── a trial shows ─────────────────┘
import * as ds from "@devicescript/core"
import { allSensors, Sensor } from "../../parts/sensor"
import type { Action } from "../action"
import { hasBackups, hasJudging } from "../features"
import { fixNeedOf } from "../fix"
import { Cycle } from "./cycle"
import { Doubt } from "./doubt"
import type { Influence } from "./influence"
import { countFailedTrial } from "./ration"
import { followStall, Stall } from "./stall"
import { followRunaway, Runaway } from "./stuck"
import { Test } from "./test"
import { Witnesses } from "./witnesses"

export type OutputState = "learning" | "trusted" | "testing" | "outmatched" | "blind" | "backwards" | "stuck"

/** A target's controller that works less than this has no want of effect. */
const FULL_EFFORT = 0.9
/** A rate of this many deviations earns trust: at once, or after a failure when it has lasted a period. */
const DEVIATIONS_TO_TRUST = 3
/** An output that has been idle for this long is tried, and again each time that its rest has doubled. */
const FIRST_IDLE_MS = 86_400_000

/** @devsWhenUsed */
export class Watch {
    state: OutputState
    /** What it does to the reading that it is judged by: the one that it last worked for. */
    private subject: Influence
    private doubt: Doubt
    /** When it was last wanted, and after how long a rest it is tried. */
    private wantedMs: number
    private idleMs: number
    /** After a failure: since when its effect has shown again. */
    private shownSinceMs: number
    private test: Test | undefined
    private witnesses: Witnesses | undefined
    private stall: Stall | undefined
    private runaway: Runaway | undefined
    private cycle: Cycle | undefined

    constructor(
        private readonly action: Action,
        influences: Influence[],
    ) {
        this.subject = influences[0]
        for (const influence of influences) {
            influence.watch = this
            if (influence.learned().failedTrials !== undefined) this.subject = influence
        }
        const { failedTrials, isBackwards, ratePerMs } = this.subject.learned()
        this.wantedMs = ds.millis()
        this.idleMs = FIRST_IDLE_MS
        if (failedTrials !== undefined) this.enter(isBackwards ? "backwards" : "blind")
        else this.enter(ratePerMs === undefined ? "learning" : "trusted")
    }

    /** After each sensing, and before anything is switched. `isCalm` is whether no need asks for anything. */
    observe(isCalm: boolean): void {
        const { action, test } = this
        if (action.run && !this.isInDoubt()) this.subject = action.run.effect.influence ?? this.subject
        const subject = this.subject
        const isAbsent = subject.effect.need.reading === undefined
        if (test && (isAbsent || action.output.overridden() !== "auto" || (test.isTrial && !isCalm)))
            this.enter("learning")
        if (isAbsent) return
        if (hasJudging() && this.cycle && !this.cycle.follow()) this.cycle = undefined
        if (subject.estimate.stepMs === 0) return
        this.runaway = followRunaway(subject, this.runaway)
        const state = this.next(isCalm)
        if (state !== this.state) this.enter(state)
        if (this.hasFailed()) fixNeedOf(action).noteFailed(subject.effect, this.witnesses?.follower(false))
    }

    /** Every change of state is decided here, */
    private next(isCalm: boolean): OutputState {
        const { state, subject } = this
        if (this.hasFailed()) return this.isBack() ? "trusted" : state
        if (this.action.output.isStuckOn()) return "stuck"
        if (this.test) {
            const finding = this.test.follow()
            if (finding === "shown") return "outmatched"
            if (finding === "reversed") return "backwards"
            return finding === "not shown" ? "blind" : finding ? "learning" : state
        }
        const isShown = subject.isShown(DEVIATIONS_TO_TRUST)
        if (this.weigh(isShown) ? this.canPause() : hasJudging() && isCalm && this.isTrialDue()) return "testing"
        if (state === "outmatched" && subject.effect.isWanted() && subject.level > 0) return state
        return isShown || state !== "learning" ? "trusted" : state
    }

    /** and has its consequences here. */
    private enter(state: OutputState): void {
        const { action, subject } = this
        const learned = subject.learned()
        const hadFailed = this.hasFailed()
        this.state = state
        this.test?.end()
        this.test = undefined
        if (state === "testing") {
            this.cycle = undefined
            this.test = new Test(subject, !subject.effect.isWanted())
        } else if (state === "outmatched") {
            this.doubt.allay(subject)
            subject.relearn()
            if (action.run) action.run.isProved = true
        } else if (state === "learning" && this.doubt) {
            // A test that was cut short is taken up at the output's next run, which should come soon.
            subject.effect.retryAtMs = 0
        } else if (state !== "trusted" || hadFailed || !this.doubt) {
            this.doubt = new Doubt()
            subject.interruptUsual()
        }
        if (hadFailed === this.hasFailed()) return
        if (hadFailed) {
            delete learned.failedTrials
            delete learned.isBackwards
            subject.saveChange()
            action.output.liftRation()
            action.fix?.dismiss()
        } else {
            learned.isBackwards = state === "backwards"
            this.shownSinceMs = Infinity
            countFailedTrial(subject, learned.failedTrials === undefined)
        }
        if (hasJudging()) subject.effect.record(hadFailed ? 1 : -1, ds.millis())
    }

    /** Takes in a step in which nothing is known to be wrong. Gives whether the output was at work. */
    private weigh(isShown: boolean): boolean {
        const { subject, doubt } = this
        const effect = subject.effect
        const need = effect.need
        const isLever = !!effect.lever()
        const isExcused = isLever && subject.level < FULL_EFFORT
        const isAtWork = effect.isWanted() && !isExcused
        const isAtFullWork = isAtWork && subject.felt > FULL_EFFORT
        const isNew = this.state === "learning"
        if (isAtWork) doubt.grow(subject, isNew ? this.witnesses : undefined)
        else doubt.rest(isShown || isExcused)
        if (this.action.run) {
            this.wantedMs = ds.millis()
            this.idleMs = FIRST_IDLE_MS
        }
        const isWitnessed = doubt.share() >= 0.5 || (isNew && isAtWork)
        this.witnesses = isWitnessed ? (this.witnesses ?? new Witnesses(probesLike(need.sensor))) : undefined
        this.stall = followStall(subject, this.stall, isAtFullWork && doubt.isAllayed())
        const isWorking = isLever ? isAtFullWork : effect.isWanted()
        subject.tellSensor(isWorking && this.state !== "outmatched")
        subject.countUsual(isWorking)
        return isAtWork
    }

    /** One output is tested at a time, and only one that is in doubt, in its stride, and free to stop. */
    private canPause(): boolean {
        const { action, subject } = this
        const { need, sign } = subject.effect
        const output = action.output
        if (this.doubt.share() < 1 || output.overridden() !== "auto") return false
        if (action.isSteady && (subject.felt < 0.7 || ds.millis() < output.heldUntilMs())) return false
        for (const other of subject.estimate.influences) {
            // What a backup that has just been switched is about to do would hide the pause.
            const isSettling =
                hasBackups() && other !== subject && !other.isDose() && Math.abs(other.level - other.felt) > 0.2
            if (other.watch.test || (isSettling && this.doubt.share() < 3)) return false
        }
        // A flood pins its gauge, where no pause could show. A failed probe jumps there, so that alone excuses nothing.
        const isOffTheScale = Math.abs(need.reading - need.sensor.range()[sign > 0 ? 0 : 1]) < need.sensor.margin()
        return !(isOffTheScale && this.state === "outmatched")
    }

    /** A probe that has fallen out may read a comfortable value, so that an output which used to be needed never is. */
    private isTrialDue(): boolean {
        const { action, subject } = this
        const { need, sign } = subject.effect
        if (ds.millis() < this.wantedMs + this.idleMs || subject.usualShare() === 0) return false
        const after = need.reading + 2 * sign * subject.ratePerMs() * subject.periodMs
        if (after < need.low || after > need.high || need.mode() === "off" || action.output.blockedBy()) return false
        this.idleMs = 2 * (ds.millis() - this.wantedMs)
        return true
    }

    /** Whether a trial has shown, or the reading has leapt to where the output is not wanted, as a probe put back does. */
    private isBack(): boolean {
        const { effect, estimate, periodMs } = this.subject
        const isShown = this.subject.isShown(DEVIATIONS_TO_TRUST)
        this.shownSinceMs = isShown ? Math.min(this.shownSinceMs, ds.millis()) : Infinity
        const hasLeapt = estimate.surprisedMs === ds.millis() && this.subject.rise() > this.subject.ratePerMs()
        return ds.millis() > this.shownSinceMs + periodMs || (hasLeapt && this.state === "blind" && !effect.isWanted())
    }

    /** The action is about to start. After a failure, that is a trial. */
    noteStart(): void {
        const { action, subject } = this
        const effect = subject.effect
        subject.estimate.hurry()
        if (this.hasFailed()) {
            subject.estimate.forget(subject)
            countFailedTrial(subject, true)
        }
        if (!hasJudging() || effect.lever()) return
        subject.tellSensor(true)
        // Beside another output, it would be credited with the work of both.
        let isClean = action.isSteady && !this.isInDoubt()
        for (const other of subject.estimate.influences) if (other.level > 0) isClean = false
        this.cycle = isClean && effect.need.reading !== undefined ? new Cycle(subject) : undefined
    }

    /** A stage of its test, or the work before that, is over. */
    noteStage(wasPause: boolean): void {
        this.witnesses?.note(this.subject.effect.sign * (wasPause ? -1 : 1))
    }

    // What the rest of the mind may ask.

    /** Whether its reading has been found not to follow it. */
    hasFailed(): boolean {
        return this.state === "blind" || this.state === "backwards"
    }

    isTested(): boolean {
        return !!this.test
    }

    isInDoubt(): boolean {
        return !!this.test || this.hasFailed()
    }

    /** Whether it is in a test, or soon will be. */
    needsSteadiness(): boolean {
        return !!this.test || (!!this.action.run && this.doubt.share() >= 0.5)
    }

    isPausing(): boolean {
        return !!this.test?.isPausing()
    }

    /** Whether the reading is still where this output's last run has carried it. */
    isCoasting(): boolean {
        return !!this.cycle?.coasts()
    }
}

/** One of these that follows an output which the sensor ignores may be swapped with it. */
function probesLike(sensor: Sensor): Sensor[] {
    return allSensors().filter(other => other !== sensor && other.unit === sensor.unit && !other.isDerived())
}
