import { raiseAlert, settleAlert } from "../parts/alerts"
import type { Amount } from "../parts/amount"
import { noteDeclaration } from "../parts/manifest"
import type { Sensor } from "../parts/sensor"
import type { Setting } from "../parts/setting"
import { Stored, stored } from "../store/stored"
import { isMoving, KeptBand } from "./band"
import type { Effect } from "./effect"
import { hasContest, hasJudging } from "./features"
import { Motive } from "./motive"
import type { Estimate } from "./watch/estimate"

/**
 * What is comfortable, in the need's own unit. A side that is left out is open.
 * @manifest
 */
export interface Band {
    /** The bottom of the band: a number, or a setting, a schedule or anything else with `value()`. */
    low?: Amount
    /** The top of the band, in any form that `low` takes. */
    high?: Amount
    /** Under this you are called, and outputs that lower the reading are cut off. A need with `low` must have it. */
    criticalLow?: number
    /** Over this you are called, and outputs that raise the reading are cut off. A need with `high` must have it. */
    criticalHigh?: number
    /** Work begins this far inside the band, so that a slow action is in time. Default 0. */
    margin?: number
    /** Work ends this far inside the band. Default: a quarter of the way from the bound to its critical value. */
    hysteresis?: number
    /** How much it counts when needs compete. Default 1. */
    importance?: number
}

/**
 * A need's sensor, with either a band or a target.
 * @manifest
 */
export interface NeedOptions extends Band {
    /** The reading to look after. */
    sensor: Sensor
    /** Holds the reading here, in place of a band. A number, or anything with `value()`. */
    target?: Amount
    /** How far from the target is still comfortable. */
    tolerance?: number
}

/** What a person has changed about a need. Each has a record of its own, so that there is room for any number. */
interface Kept {
    band?: KeptBand
    target?: number
    isOff?: boolean
}

/** Whether a need is looked after ("auto") or left alone ("off"). */
export type Mode = "auto" | "off"
type Limits = [lowest: number, highest: number]

/** A trend is taken over this share of the time for which it is carried forward; less would magnify noise. */
const TREND_SHARE = 0.4
const ALERT_TOPIC = "band"

/**
 * A value that the device keeps comfortable: within a band, or at a target.
 * @devsWhenUsed
 */
export class Need {
    /** The bottom of what is comfortable now. */
    low: number | undefined
    /** The top of what is comfortable now. */
    high: number | undefined
    /** Under this, a person is called. */
    readonly criticalLow: number | undefined
    /** Over this, a person is called. */
    readonly criticalHigh: number | undefined
    /** What feeds it; undefined for upkeep. */
    readonly sensor: Sensor | undefined

    /** @internal */
    readonly margin: number
    /** @internal */
    hysteresis: number
    /** All that the mind's actions do to it. @internal */
    readonly effects: Effect[]
    /** Undefined while it asks for nothing. @internal */
    motive: Motive | undefined
    /** What actions move at once, and are judged by. It differs from the value for a need that adds up. @internal */
    reading: number | undefined
    /** How far the reading is ahead of its average over about `trendMs`: its trend. @internal */
    lead: number
    /** Undefined unless an output moves its reading. @internal */
    estimate: Estimate | undefined
    protected trendMs: number
    protected amount: number | undefined
    protected readonly kept: Stored<Kept>

    /** @internal */
    constructor(
        readonly name: string,
        readonly unit: string,
        /** @internal */
        readonly options: NeedOptions,
    ) {
        noteDeclaration(name, options)
        this.sensor = options.sensor
        this.criticalLow = options.criticalLow
        this.criticalHigh = options.criticalHigh
        this.margin = options.margin ?? 0
        this.effects = []
        this.trendMs = 1
        if (options.sensor) this.kept = stored<Kept>(`|${name}`, { version: 1, initial: {} })
    }

    /** As of the latest decision; undefined while its sensor has no reading. */
    value(): number | undefined {
        return this.amount
    }

    /** How pressing it is: 0 while it asks for nothing, and rising to 1 at the critical value and beyond. */
    urge(): number {
        return this.motive?.urge ?? 0
    }

    isComfortable(): boolean {
        const value = this.amount
        return value !== undefined && !(value < this.low || value > this.high)
    }

    /** Where it is held; undefined for a need with a band. */
    target(): number | undefined {
        return undefined
    }

    /** Changes the target, and stores it. Gives the reason if it refuses. */
    setTarget(_value: number): string | undefined {
        return `${this.name}: has no target`
    }

    /** Changes the band, and stores it. A side left undefined stays. Gives the reason if it refuses. */
    setBand(_low: number | undefined, _high: number | undefined): string | undefined {
        return `${this.name}: has no band to change`
    }

    /**
     * Any value strictly between these is accepted now for that bound, or for the target. Undefined if it has none, or if
     * that follows a schedule.
     */
    limitsOf(part: "low" | "high" | "target"): Limits | undefined {
        const declared = this.options[part]
        if (!this.has(part)) return undefined
        const limits = this.readable()
        const room = part === "target" ? this.hysteresis : 0
        const narrowest = this.hysteresis + this.margin
        if (this.criticalLow !== undefined) narrow(limits, this.criticalLow + room, Infinity)
        if (this.criticalHigh !== undefined) narrow(limits, -Infinity, this.criticalHigh - room)
        if (part === "low" && this.high !== undefined) narrow(limits, -Infinity, this.high - narrowest)
        if (part === "high" && this.low !== undefined) narrow(limits, this.low + narrowest, Infinity)
        if (typeof declared === "number") return limits
        const range = (declared as Setting<number>).set && (declared as Setting<number>).declaration().range
        return range && narrow(limits, range[0], range[1])
    }

    /** Whether it was declared with that bound, or with a target. */
    has(part: "low" | "high" | "target"): boolean {
        return !!this.sensor && this.options[part] !== undefined
    }

    /** "off" while it is left alone, and else "auto". */
    mode(): Mode {
        return this.kept?.value.isOff ? "off" : "auto"
    }

    /** While it is "off" it asks for nothing; its cut-offs and alarms stay. It is stored. Gives the reason if it refuses. */
    setMode(mode: Mode): string | undefined {
        if (!this.kept || !this.isStarted()) return `${this.name}: has no mode to change`
        if (mode !== "off" && mode !== "auto") return `${this.name}: its mode is off or auto`
        this.kept.value.isOff = mode === "off"
        this.kept.saveChange()
        return undefined
    }

    /** What its outputs are doing for it right now. */
    activity(): "off" | "idle" | "raising" | "lowering" {
        for (const effect of this.effects) {
            const action = effect.action
            const isAtWork = action.output ? action.output.isOn() : action.run && !action.run.isSettling
            if (isAtWork && effect.isMajor) return effect.sign > 0 ? "raising" : "lowering"
        }
        return this.mode() === "off" ? "off" : "idle"
    }

    /** Whether an action raises it, for 1, or lowers it, for -1. */
    canBeMoved(direction: number): boolean {
        for (const effect of this.effects) if (effect.isMajor && effect.sign === direction) return true
        return false
    }

    /**
     * A method, so that a need cannot pass for a `Band`: else the build would take its `low` for a declared one, and
     * ship bands with every target.
     * @internal
     */
    importance(): number {
        return this.options.importance ?? 1
    }

    /** @internal */
    addEffect(effect: Effect): void {
        this.effects.push(effect)
        this.trendMs = Math.max(this.trendMs, TREND_SHARE * effect.action.withinMs)
    }

    /** Takes up what was stored, once. `slot` is its place in the memory, if it wants one. @internal */
    start?(slot: number): void
    /** Begins, weighs or ends its motive. Gives the soonest that, on its trend, that will change. @internal */
    weigh?(elapsedMs: number): number
    /** The value at which a motive in this direction ends. @internal */
    goalOf?(direction: number): number

    /** Brings the value and the reading up to date. @internal */
    sense(elapsedMs: number): void {
        const reading = this.sensor.value()
        if (hasJudging() || hasContest()) this.followTrend(reading, elapsedMs)
        this.amount = this.reading = reading
    }

    private followTrend(reading: number | undefined, elapsedMs: number): void {
        const change = reading === undefined || this.reading === undefined ? Infinity : reading - this.reading
        // A gap or a jump is no trend.
        this.lead = Math.abs(change) < this.hysteresis ? (this.lead + change) / (1 + elapsedMs / this.trendMs) : 0
    }

    /** Begins a motive, or with a direction of 0 ends one. @internal */
    turn(direction: number): void {
        if (direction === (this.motive?.direction ?? 0)) return
        this.motive = direction === 0 ? undefined : new Motive(this, direction)
        // What serves or harms this need has another appeal now.
        if (hasJudging()) for (const effect of this.effects) effect.action.reconsider()
    }

    /** The critical value that lies in this direction. @internal */
    criticalOn(direction: number): number | undefined {
        return direction > 0 ? this.criticalHigh : this.criticalLow
    }

    /** Whether it is where a motive would begin, or within `slack` of that. @internal */
    isPressing(slack: number): boolean {
        const margin = this.margin + slack
        return this.amount < (this.low ?? -Infinity) + margin || this.amount > (this.high ?? Infinity) - margin
    }

    /** Per millisecond. @internal */
    trend(): number {
        return this.lead / this.trendMs
    }

    /** The first call marks its start. @internal */
    forgetTrend(): void {
        this.lead = 0
    }

    /** Whether its value is a sensor's reading itself, and not a sum or a level that falls with time. @internal */
    isDirect(): boolean {
        return this.unit === this.sensor?.unit
    }

    /** Whether an effect that once showed has stopped doing any good, given its latest period's progress. @internal */
    isStalled(effect: Effect, progress: number): boolean {
        return progress < effect.size() / 50
    }

    /** Only a need with a target steers between decisions. Gives the time until it would again. @internal */
    steer?(): number
    /** The level that it wants of a lever. @internal */
    levelFor?(effect: Effect): number
    /** Has its controller take up the rate that a test has measured for a lever. @internal */
    rescale?(effect: Effect): void
    /** Tells whoever watches what its controller has learned. @internal */
    reportLearned?(): void
    /** Whether it has no use now for an effect that serves its motive. @internal */
    spurns?(effect: Effect): boolean
    /** Only upkeep is restored by the mere end of an action. @internal */
    restore?(amount: number): void

    /** The least and the most that its value can be. */
    protected readable(): Limits {
        const range = this.sensor.range()
        const hours = this.isDirect() ? 1 : 24
        return [hours * range[0], hours * range[1]]
    }

    /** A change before then would be undone, when what is stored is taken up. */
    protected isStarted(): boolean {
        return this.lead !== undefined
    }

    /** A band that a setting or a schedule makes is checked as a person's is. If it is refused, the last one holds. */
    protected refuseBand(problem: string | undefined): void {
        if (problem) raiseAlert(this.name, `${this.name}: ${problem}; the change is not followed`, ALERT_TOPIC)
        else settleAlert(this.name, ALERT_TOPIC)
    }
}

function narrow(limits: Limits, lowest: number, highest: number): Limits {
    limits[0] = Math.max(limits[0], lowest)
    limits[1] = Math.min(limits[1], highest)
    return limits
}

/** Gives a person's change to the setting that a bound or a target follows, if any. Gives the reason for a refusal. */
export function passOn(bound: Amount | undefined, value: number | undefined): string | undefined {
    if (!isMoving(bound) || value === undefined) return undefined
    const setting = bound as Setting<number>
    return setting.set ? setting.set(value) : "follows a schedule or a programme, so cannot be changed here"
}
