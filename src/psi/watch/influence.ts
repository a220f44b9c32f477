// What one output does to one reading: what has been learned of that, and how much of the output is felt now.
import * as ds from "@devicescript/core"
import { remove } from "../../kernel/scheduler"
import { allStored, Stored, stored } from "../../store/stored"
import type { Action } from "../action"
import type { Effect } from "../effect"
import { hasTargets, hasUnknownAmounts } from "../features"
import type { Response } from "../regulator"
import type { Estimate } from "./estimate"
import type { Watch } from "./watch"

/** It is stored, so a change of its fields needs a migration. A dose's rate is spread over its `withinMs`. */
export interface Learned extends Response {
    /** How far the reading goes on once the output is off. */
    overshoot?: number
    /** The share of the time that the output is usually on, and how much time that is the mean of. */
    usualShare?: number
    usualMs?: number
    /** Undefined while the effect shows; else how many trials have failed since it stopped showing. */
    failedTrials?: number
    isBackwards?: boolean
}

/** What the estimate says of an output's rate: clearly over 0, clearly under it, or neither. */
export type Finding = "shown" | "reversed" | "not shown"

const MINUTE_MS = 60_000
const HOUR_MS = 3_600_000
const DAY_MS = 86_400_000
/** In a period, the output should move the reading by this many times the least change that can be believed. */
const CLEARLY = 2.5
const PERIOD_IN_LATENESSES = 1.5
/** While its rate is not known, an output is taken to cross its need's hysteresis, or tolerance, in this time. */
const FIRST_CROSSING_MS = 15 * MINUTE_MS
/** People choose minimum times to suit a plant. A period is this many of them up to that time, and this many beyond. */
const PERIOD_IN_SHORT_MINIMUMS = 30
const PERIOD_IN_LONG_MINIMUMS = 6
/** A rate under this share of what it was is none. */
const LEAST_STRENGTH = 0.08
const OTHER_LOAD = 2.5
/** An output may be this late in turning off. */
const SWITCHING_MS = 2000
/** A run teaches its rate if that is known by this many deviations. */
const DEVIATIONS_TO_LEARN = 4
/** A reading may stand still for this many periods of work before it turns, and for long under an output that holds it. */
const PERIODS_TO_MOVE = 2
const LEAST_SPARE_SHARE = 0.01
/** A shorter history counts as this long, so that one busy hour does not pass for a usual day. */
const SHORTEST_HISTORY_MS = 3 * HOUR_MS

/** @devsWhenUsed */
export class Influence {
    /** Its output's watch, its reading's estimate, and its rate's place in that. Set when the mind starts. */
    watch: Watch
    estimate: Estimate
    place: number
    /** The output's mean level in the latest step, where 1 is all that its action asks; and the same, delayed. */
    level: number
    felt: number
    /** How long the output must work for its effect to be plain. */
    periodMs: number
    private readonly record: Stored<Learned>
    private onMs: number
    /** The last end of the output's work, and its time on by then, if all has been well since. */
    private wellMs: number | undefined
    private wellOnMs: number
    private hasRunToLearn: boolean

    constructor(
        action: Action,
        readonly effect: Effect,
    ) {
        this.level = this.felt = this.onMs = 0
        this.record = stored(`%${action.name} ${effect.need.name}`, { version: 1, initial: {} as Learned })
    }

    join(estimate: Estimate, place: number): void {
        this.estimate = estimate
        this.place = place
        this.periodMs = this.period()
    }

    /** For an effect that turns out to be minor. */
    discard(): void {
        remove(allStored(), this.record as Stored<unknown>)
    }

    learned(): Learned {
        return this.record.value
    }

    /** A failure, or its end, is stored within seconds: a power cut must not give the output its head again. */
    saveChange(): void {
        this.record.saveChange()
    }

    isDose(): boolean {
        return !this.effect.action.isSteady
    }

    /** Whether its rate is more than a guess. */
    isKnown(): boolean {
        return !hasUnknownAmounts() || (this.learned().ratePerMs ?? this.effect.amount) !== undefined
    }

    /** As it was learned while all was well; else as declared; else a guess. */
    ratePerMs(): number {
        const effect = this.effect
        if (!this.isKnown()) return effect.need.hysteresis / FIRST_CROSSING_MS
        return this.learned().ratePerMs ?? effect.amount / effect.action.withinMs
    }

    /** A dose has none, as its `withinMs` covers the wait. */
    lateMs(): number {
        return this.isDose() ? 0 : (this.learned().lateMs ?? this.firstPeriodMs() / 3)
    }

    /** The output's mean level while the action is wanted all the time. */
    fullShare(): number {
        const action = this.effect.action
        return (action.level() * (action.options.runMs ?? action.withinMs)) / action.withinMs
    }

    /** The share of the time that a usual day takes; 0 while none is known. Doses are rare, so need a whole day. */
    usualShare(): number {
        const learned = this.learned()
        const shortestMs = this.isDose() ? DAY_MS : SHORTEST_HISTORY_MS
        return (learned.usualShare ?? 0) * Math.min(1, (learned.usualMs ?? 0) / shortestMs)
    }

    /** Takes a step of the estimate. It goes by the level that the output really had, whatever was asked of it. */
    follow(stepMs: number): void {
        const onMs = this.effect.action.output.onMs()
        this.level = (onMs - this.onMs) / stepMs / this.fullShare()
        this.onMs = onMs
        this.felt += ((this.level - this.felt) * stepMs) / (stepMs + this.lateMs())
        if (this.felt < 0.001) this.felt = 0
        if (this.felt > 0) this.periodMs = this.period()
    }

    /** How much of its rate is in the reading's slope now. */
    push(): number {
        return this.effect.sign * this.felt
    }

    isBusy(): boolean {
        return this.level + this.felt > 0.1
    }

    /** A dose is not cut in two: it is seen as a whole, when its time is over. */
    isSoaking(sinceMs: number): boolean {
        if (!this.isDose()) return false
        const { output, withinMs, options } = this.effect.action
        const endMs = output.switchedMs() + withinMs - options.runMs - SWITCHING_MS
        return output.onMs() > this.onMs && ds.millis() < endMs && sinceMs < 1.5 * withinMs
    }

    /** The reading's slope, counted in the direction of the effect. */
    rise(): number {
        return this.effect.sign * this.estimate.slope
    }

    finding(deviations: number): Finding {
        const estimate = this.estimate
        const rate = estimate.rateOf(this)
        const slightest = this.isKnown() ? LEAST_STRENGTH * this.ratePerMs() : estimate.floor / this.periodMs / 3
        const least = Math.max(deviations * estimate.deviationOf(this), slightest)
        // An output that is wired backwards does about as much as ever.
        if (rate < -Math.max(least, 3 * slightest)) return "reversed"
        return rate > least ? "shown" : "not shown"
    }

    isShown(deviations: number): boolean {
        return this.finding(deviations) === "shown"
    }

    /** Only work beyond what holds the reading where it is must move a coarse sensor. */
    tellSensor(hasToMove: boolean): void {
        const need = this.effect.need
        const spare = Math.max(hasToMove ? 1 - this.usualShare() : 0, LEAST_SPARE_SHARE)
        const full = this.fullShare()
        need.sensor.expectRate((spare * this.ratePerMs()) / full, PERIODS_TO_MOVE * this.periodMs * full)
    }

    /** How far short of its goal the output may stop: by its overshoot, but so that the run shows through the noise. */
    overshootAhead(): number {
        const { action, need } = this.effect
        const furthest = need.hysteresis - need.margin - this.estimate.floor
        return action.output.isOn() ? Math.max(0, Math.min(furthest, this.learned().overshoot ?? 0)) : 0
    }

    /** A usual day is counted from one end of the output's work to another, so a first approach is no part of it. */
    countUsual(isWorking: boolean): void {
        const { effect, onMs } = this
        const { action, need } = effect
        if (need.mode() === "off" || action.output.overridden() !== "auto") {
            return this.interruptUsual()
        }
        if (isWorking) this.hasRunToLearn = !effect.lever()
        if (isWorking || onMs === 0 || !need.isComfortable()) return
        if (this.wellMs !== undefined) {
            const learned = this.learned()
            const pastMs = Math.min(learned.usualMs ?? 0, DAY_MS)
            learned.usualMs = pastMs + ds.millis() - this.wellMs
            learned.usualShare = ((learned.usualShare ?? 0) * pastMs + onMs - this.wellOnMs) / learned.usualMs
        }
        this.wellMs = ds.millis()
        this.wellOnMs = onMs
        if (!this.hasRunToLearn || this.isBusy()) return
        this.hasRunToLearn = false
        if (this.isShown(DEVIATIONS_TO_LEARN)) this.learn("ratePerMs", this.estimate.rateOf(this))
    }

    interruptUsual(): void {
        this.wellMs = undefined
    }

    /** A test has measured the rate. One that is far from what was known is of another load, and is taken up at once. */
    relearn(): void {
        const effect = this.effect
        const rate = this.estimate.rateOf(this)
        if (this.isKnown() && rate < OTHER_LOAD * this.ratePerMs() && rate > this.ratePerMs() / OTHER_LOAD) return
        this.learned().ratePerMs = rate
        if (hasTargets() && effect.lever()) effect.need.rescale(effect)
    }

    /** One odd measurement moves a figure only so far. */
    learn(figure: "ratePerMs" | "lateMs" | "overshoot", value: number): void {
        const learned = this.learned()
        const before = learned[figure]
        if (before === undefined) this.record.saveSoon()
        learned[figure] = before > 0 ? before + (Math.min(value, 3 * before) - before) / 4 : value
    }

    /** How long a reading at this slope takes to move clearly. */
    showMs(slope: number): number {
        return (CLEARLY * this.estimate.floor) / Math.max(Math.abs(slope), 1e-15)
    }

    /** Whether the declarations say how quick the plant is: by an amount, a `withinMs`, or very short minimum times. */
    isTimed(): boolean {
        return this.isDeclared() || this.firstPeriodMs() < FIRST_CROSSING_MS / 2
    }

    private isDeclared(): boolean {
        return !hasUnknownAmounts() || (this.effect.amount ?? this.effect.action.options.withinMs) !== undefined
    }

    private period(): number {
        const { action, need } = this.effect
        const withinMs = action.withinMs
        const lateMs = this.learned().lateMs
        let showMs = this.showMs(this.ratePerMs())
        if (hasUnknownAmounts() && !this.isKnown()) {
            // An output must outdo the drift, so a reading that moves tells how soon an unknown one would show.
            const longestMs = FIRST_CROSSING_MS * Math.max(1, (3 * need.sensor.step()) / need.hysteresis)
            showMs = Math.min(this.showMs(2 * this.estimate.slope), longestMs)
        }
        if (this.isDose()) return withinMs * Math.max(1, Math.round(showMs / withinMs))
        const shortestMs = this.isDeclared() ? withinMs / 2 : MINUTE_MS
        const periodMs =
            lateMs === undefined ? this.firstPeriodMs() : Math.max(shortestMs, PERIOD_IN_LATENESSES * lateMs)
        return Math.max(Math.max(periodMs, showMs), this.minimumMs())
    }

    private firstPeriodMs(): number {
        const withinMs = this.effect.action.withinMs
        if (this.isDeclared()) return withinMs
        const longMs = Math.max(FIRST_CROSSING_MS, PERIOD_IN_LONG_MINIMUMS * this.minimumMs())
        return Math.max(withinMs, Math.min(PERIOD_IN_SHORT_MINIMUMS * this.minimumMs(), longMs))
    }

    private minimumMs(): number {
        const output = this.effect.action.output
        return Math.max(output.minOnMs(), output.minOffMs())
    }
}

export function influencesOf(effects: Effect[]): Influence[] {
    return effects.map(effect => effect.influence).filter(influence => !!influence)
}

/** One for each effect of an output on a sensor's own reading. A conditional effect proves nothing by not showing. */
export function declareInfluences(actions: Action[]): void {
    for (const action of actions) {
        if (!action.output || action.options.conditional) continue
        for (const effect of action.options.effects ?? []) if (effect.need.isDirect()) effect.declareInfluence(action)
    }
}
