// A reading that stands still under a working output may be outmatched, or may not follow the output at all. Only a
// switching tells which. So the output is paused and let run in turn, until two switchings in a row say the same: the
// weather seldom bends a reading one way at a pause, and the other way at its end.
import * as ds from "@devicescript/core"
import { Pause } from "../../parts/ration"
import { hasJudging, hasUnknownAmounts } from "../features"
import type { Finding, Influence } from "./influence"

const MOST_SWITCHINGS = 6
/** A stage lasts a period, or this many latenesses. While the rate is a guess, it is also this share of the work so far. */
const STAGE_IN_LATENESSES = 2.5
const STAGE_OF_WORK = 0.25
/** It may end after this share of that with a finding of so many deviations; else after this share, with fewer; */
const EARLY_END = 0.4
const EARLY_DEVIATIONS = 3
const USUAL_END = 0.8
const USUAL_DEVIATIONS = 2
/** and it goes on for up to this many times as long until there is one. */
const LATEST_END = 3
/** An effect is absent if it is within this many deviations of 0, and known to be slight: */
const NULL_DEVIATIONS = 1.3
/** under this share of the output's rate, or this share of the reading's slope. */
const SLIGHT_STRENGTH = 0.15
const SLIGHT_SLOPE = 0.6
/** The most that a minor effect could pass for, as a share of the rate. */
const MINOR_STRENGTH = 0.3
/** An output that has not done a stage's work in this many times as long is not wanted, or is held back. */
const STAGES_TO_ABANDON = 20

/** @devsWhenUsed */
export class Test {
    private readonly pause: Pause
    private readonly slightRate: number
    private readonly followsUpset: boolean
    private stageMs: number
    /** Odd while the output is paused. */
    private switchings: number
    private switchedMs: number
    /** How much of the stage has passed: in a run, only the time for which the output has worked. */
    private passedMs: number
    private last: Finding | undefined

    constructor(
        private readonly subject: Influence,
        /** Whether the output was idle, so that the test has to turn it on. */
        readonly isTrial: boolean,
    ) {
        const { effect, estimate, periodMs } = subject
        const output = effect.action.output
        const slope = Math.abs(estimate.slope)
        let leastRate = SLIGHT_STRENGTH * subject.ratePerMs()
        this.stageMs = periodMs
        if (hasUnknownAmounts() && !subject.isKnown()) {
            const workedMs = ds.millis() - output.switchedMs()
            // Slow headway may be all that the output can do.
            leastRate = subject.rise() * workedMs > estimate.floor ? 0 : (2 * estimate.floor) / periodMs
            this.stageMs = Math.max(periodMs, STAGE_OF_WORK * workedMs)
        } else if (isTrial) {
            // Nothing speaks against it, so one switching that shows is enough.
            this.last = "shown"
        } else if (subject.isShown(USUAL_DEVIATIONS)) {
            // It seems to do a little, as under a larger load, so that little is what must be ruled out.
            leastRate = Math.min(leastRate, estimate.rateOf(subject) / 2)
        } else if (Math.min(slope, this.mostRate()) < leastRate) {
            // It has failed once already: the reading stands still under it, or did not notice it start.
            this.last = "not shown"
        }
        this.followsUpset = subject.isKnown() && ds.millis() < estimate.surprisedMs + 2 * periodMs
        this.slightRate = Math.max(leastRate, SLIGHT_SLOPE * slope)
        this.pause = new Pause(output, effect.need.sensor)
        this.switchings = isTrial ? 1 : 0
        this.switchOver()
    }

    isPausing(): boolean {
        return this.switchings % 2 === 1
    }

    /** After each step of the estimate. Undefined until it is over. */
    follow(): Finding | "abandoned" | undefined {
        const subject = this.subject
        const { estimate, watch } = subject
        const output = subject.effect.action.output
        const isPausing = this.isPausing()
        this.passedMs += estimate.stepMs * (isPausing || this.isTrial ? 1 : subject.level)
        this.stageMs = Math.max(this.stageMs, STAGE_IN_LATENESSES * subject.lateMs())
        if (ds.millis() > this.switchedMs + STAGES_TO_ABANDON * this.stageMs) return "abandoned"

        const stages = this.passedMs / this.stageMs
        let finding = subject.finding(
            stages < USUAL_END ? EARLY_DEVIATIONS : stages < 2 * USUAL_END ? USUAL_DEVIATIONS : 1.6,
        )
        const isNull = subject.finding(NULL_DEVIATIONS) === "not shown"
        // Where the pause was refused, there is nothing more to wait for.
        const isClear =
            finding !== "not shown" ||
            (isNull && this.mostRate() < this.slightRate * Math.max(1, stages)) ||
            (isPausing && output.isOn())
        const isUpset = estimate.surprisedMs > this.switchedMs
        if (stages < this.endFor(finding, isClear || isUpset)) return undefined
        if (ds.millis() < output.heldUntilMs()) return undefined

        if (!isClear && (!isNull || isUpset)) finding = undefined
        if (hasJudging() && finding === "shown" && this.mayBeAnothers()) finding = "not shown"
        if (finding === "shown") this.stageMs = Math.max(this.stageMs, this.passedMs)
        const isAgreed = finding !== undefined && finding === this.last
        if (isAgreed || this.switchings === MOST_SWITCHINGS) {
            watch.noteStage(isPausing)
            return isAgreed ? finding : this.isTrial ? "abandoned" : "not shown"
        }
        this.last = finding
        this.switchOver()
        return undefined
    }

    end(): void {
        this.pause.hold(false)
        if (this.isTrial) this.subject.effect.action.output.command(0, 0)
    }

    /** After how much of the stage a finding stands. */
    private endFor(finding: Finding, isSettled: boolean): number {
        if (finding === "shown") return EARLY_END
        if (finding === "not shown") return isSettled ? USUAL_END : LATEST_END
        // The fall of a probe that has come out flattens in the first pause too. It is given time to come to rest.
        return this.switchings > 1 ? USUAL_END : this.followsUpset ? 2 * USUAL_END : EARLY_END
    }

    /** A minor helper is not in the estimate, and may come and go with the output that it helps. */
    private mayBeAnothers(): boolean {
        const subject = this.subject
        if (subject.estimate.rateOf(subject) > MINOR_STRENGTH * subject.ratePerMs()) return false
        for (const other of subject.effect.need.effects) {
            if (!other.isMajor && other.action.output?.switchedMs() > this.switchedMs) return true
        }
        return false
    }

    private mostRate(): number {
        const subject = this.subject
        return Math.max(0, subject.estimate.rateOf(subject)) + 1.5 * subject.estimate.deviationOf(subject)
    }

    private switchOver(): void {
        const { watch, effect, estimate } = this.subject
        const action = effect.action
        watch.noteStage(this.isPausing())
        estimate.forget(this.subject)
        this.switchings++
        this.switchedMs = ds.millis()
        this.passedMs = 0
        this.pause.hold(this.isPausing())
        if (this.isTrial && !this.isPausing())
            action.output.command(action.level(), action.options.runMs ?? this.stageMs)
    }
}
