// The need loop: sense, choose, act, judge, and sleep for as long as arousal allows.
import * as ds from "@devicescript/core"
import { describeReason } from "../kernel/errors"
import type { Process } from "../kernel/process"
import type { Exit } from "../otp/link"
import { act } from "./act"
import type { Action } from "./action"
import { choose, Decision } from "./choose"
import { hasContest, hasJudging, hasTargets } from "./features"
import { judge, judgeEnd } from "./judge"
import type { MindOptions } from "./mind"
import { mood, settleMood } from "./mood"
import type { Motive } from "./motive"
import type { Need } from "./need"

const SLOWEST_PACE_MS = 30_000
const FASTEST_PACE_MS = 8000
/** On a trend that is about to start or end a motive, it looks again sooner still. */
const SHORTEST_WAIT_MS = 4000
/** Sensors take a moment to give their first readings, so the first decisions come quickly. */
const FIRST_WAIT_MS = 500
/** Fix needs, retries and troubles are looked at this often. */
const REVIEW_MS = 60_000
/** A decision follows a verdict at once, so a shorter period would leave the loop no rest. */
const SHORTEST_PERIOD_MS = 1000

/** @devsWhenUsed */
export class NeedLoop {
    /** The needs that ask for action, the strongest first. */
    private motives: Motive[]
    private startedMs: number
    private decidedMs: number
    private decideAtMs: number
    private reviewedMs: number
    /** The soonest that, on its trend, a need will become a motive or stop being one. */
    private nextTurnMs: number
    private sensorPace: number

    constructor(readonly plan: MindOptions) {
        this.motives = []
        this.decidedMs = this.reviewedMs = ds.millis()
    }

    /** Tasks died with the loop. Outputs hold their leases, so they never flicker. */
    restart(): void {
        this.startedMs = this.decideAtMs = ds.millis()
        for (const action of this.plan.actions) if (action.options.run && !action.run?.isSettling) action.endRun()
    }

    /** Does what is due, and gives the time until more is. */
    async turn(self: Process): Promise<number> {
        const steerMs = hasTargets() ? this.steerAll() : Infinity
        if (ds.millis() >= this.decideAtMs) {
            const elapsedMs = ds.millis() - this.decidedMs
            const decision = this.decide()
            for (const need of this.plan.needs) need.estimate?.observe()
            for (const action of this.plan.actions) action.watch?.observe(this.motives.length === 0)
            await act(self, this.plan, decision, elapsedMs)
            this.decideAtMs = ds.millis() + this.pace()
            if (ds.millis() >= this.reviewedMs + REVIEW_MS) this.review()
        }
        let waitMs = steerMs
        for (const action of this.plan.actions) if (action.run) waitMs = Math.min(waitMs, this.attend(action))
        return Math.max(0, Math.min(waitMs, this.decideAtMs - ds.millis()))
    }

    /** Senses, weighs and chooses. It switches nothing. */
    decide(): Decision {
        const elapsedMs = ds.millis() - this.decidedMs
        this.decidedMs = ds.millis()
        this.nextTurnMs = Infinity
        for (const need of this.plan.needs) {
            need.sense(elapsedMs)
            const turnMs = need.weigh(elapsedMs)
            if (turnMs < this.nextTurnMs) this.nextTurnMs = turnMs
        }
        const motives = (this.motives = strongestFirst(this.plan.needs))
        const decision = choose(motives, this.plan.powerBudgetWatts)
        let ease = 1
        for (let index = 0; index < motives.length; index++) {
            if (hasContest()) motives[index].account(decision.outcomes[index], elapsedMs)
            ease *= 1 - motives[index].stress()
        }
        settleMood(1 - ease, elapsedMs)
        return decision
    }

    /** The task of an action has ended by itself. */
    hear(exit: Exit): void {
        for (const action of this.plan.actions) {
            if (!action.options.run || !action.run?.isTask(exit.from)) continue
            this.conclude(action, exit.reason === "normal" ? undefined : describeReason(exit.reason))
        }
    }

    /** Lets each target's controller look. A change of side is decided on at once. */
    private steerAll(): number {
        let waitMs = Infinity
        for (const need of this.plan.needs) {
            if (!need.steer) continue
            const before = need.motive
            waitMs = Math.min(waitMs, need.steer())
            if (need.motive !== before) this.decideNow()
        }
        return waitMs
    }

    /** Keeps a run's output going, and judges it when its period is over. Gives the time until it needs more. */
    private attend(action: Action): number {
        const run = action.run
        const driveMs = action.output && !run.isSettling ? run.drive() : Infinity
        if (!hasJudging()) return driveMs
        if (driveMs === 0) {
            this.conclude(action)
            return 0
        }
        if (!run.canBeJudged() || (action.isSteady && !action.output.isOn())) return driveMs
        const leftMs = run.sinceMs + Math.max(action.withinMs, SHORTEST_PERIOD_MS) - ds.millis()
        if (leftMs > 0) return Math.min(driveMs, leftMs)
        // The verdict needs fresh readings, and the decision after it should not wait to hear of it.
        if (this.decidedMs >= ds.millis() + leftMs) {
            judge(action, true)
            if (run.isSettling) action.endRun()
        }
        this.decideNow()
        return 0
    }

    private conclude(action: Action, error?: string): void {
        const block = action.output?.blockedBy()
        // A dose that was cut short is not judged.
        const wasHeldBack = block === "override" || block === "sensor" || block === "down"
        if (!wasHeldBack) judgeEnd(action, error)
        if (error !== undefined || wasHeldBack || !action.run.effect.need.sensor) action.endRun()
        else action.run.settle()
        this.decideNow()
    }

    decideNow(): void {
        this.decideAtMs = ds.millis()
    }

    private review(): void {
        const plan = this.plan
        for (const action of plan.actions) action.fix?.grow(ds.millis() - this.reviewedMs)
        // A retry may have fallen due.
        if (hasJudging()) for (const motive of this.motives) if (motive.setbacks > 0) motive.forgetOrder()
        if (plan.troubles) for (const trouble of plan.troubles) trouble.look()
        this.reviewedMs = ds.millis()
    }

    private pace(): number {
        const calm = 1 - mood().arousal
        const sensorPace = Math.round(1 + 2 * calm * calm)
        if (sensorPace !== this.sensorPace) {
            this.sensorPace = sensorPace
            // A target's controller counts on every reading.
            for (const need of this.plan.needs) need.sensor?.pace(hasTargets() ? 1 : sensorPace)
        }
        const paceMs = FASTEST_PACE_MS + (SLOWEST_PACE_MS - FASTEST_PACE_MS) * calm
        const waitMs = Math.max(SHORTEST_WAIT_MS, Math.min(paceMs, this.nextTurnMs))
        return Math.min(waitMs, FIRST_WAIT_MS + ds.millis() - this.startedMs)
    }
}

function strongestFirst(needs: Need[]): Motive[] {
    const motives: Motive[] = []
    for (const need of needs) {
        const motive = need.motive
        if (!motive) continue
        let index = motives.length
        while (hasContest() && index > 0 && motives[index - 1].strength < motive.strength) {
            motives[index] = motives[index - 1]
            index--
        }
        motives[index] = motive
    }
    return motives
}
