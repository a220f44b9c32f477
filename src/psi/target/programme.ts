// A target that moves through ramps and holds. After any break it goes on from the reading, no faster than its ramp.
import * as ds from "@devicescript/core"
import { demand } from "../../kernel/errors"
import { clearAlert, raiseAlert, settleAlert } from "../../parts/alerts"
import { rounded, Source } from "../../parts/amount"
import { addControl, Controlled } from "../../parts/control"
import { minutesLeft, Readout } from "../../parts/readout"
import { report } from "../../parts/report"
import type { SettingValue } from "../../parts/setting"
import { allNeeds } from "../mind"
import type { Need } from "../need"
import { checkSteps, inHundredths, isRamp, Plan, ProgrammeStep } from "./programme-plan"
import { noteDeclaration } from "../../parts/manifest"

export type { ProgrammeStep }

/**
 * A programme's steps, and how it is started.
 * @manifest
 */
export interface ProgrammeOptions {
    steps: ProgrammeStep[]
    /** A hold begins only when this reading has come `within` so much of the step's value. */
    waitFor?: { sensor: Source; within: number }
    /** Its value while it does not run. With this it waits to be started, and comes back here at its end. */
    idle?: number
    /** Adds a choice of its name, to run, pause, skip or stop it, and readings of its step and its time left. */
    controls?: boolean
}

/** Its place is stored this often in a step, and more often soon after a boot, in case the next is not far off. */
const SAVES_PER_STEP = 20
const SHORTEST_SAVE_MS = 60_000
/** A reading has fallen behind when it is late by this much, and by this share of the ramp's time. */
const BEHIND_MS = 20 * 60_000
const BEHIND_SHARE = 0.1
/** On a detour, the target leads the reading by at most this many times `within`. */
const LEAD = 2
/** A reading that is waited for must come half of `within` closer in this time. */
const HEADWAY_MS = 3_600_000
const LONGEST_SHOWN_MINUTES = 60 * 24 * 60
const CHANGED_TOPIC = "changed"

/**
 * A value that goes through steps in time, such as a kiln's firing or a beer's fermentation.
 * @devsWhenUsed
 */
export class Programme implements Controlled {
    private readonly plan: Plan
    private readonly bootMs: number
    private lookedMs: number
    private savedMs: number
    private need: Need
    /** False after a boot, a jump or a lost reading, until it has seen where the reading is. */
    private isPlaced: boolean
    /** The target while it leads the reading back to the plan, whose time then waits. */
    private detour: number
    /** Of a reading that is waited for: its least distance so far, and when that was. */
    private closest: number
    private closestMs: number

    constructor(
        readonly name: string,
        private readonly options: ProgrammeOptions,
    ) {
        this.plan = new Plan(name, options.steps, options.idle)
        this.bootMs = this.lookedMs = this.savedMs = ds.millis()
        if (options.controls) addControls(this, this.plan)
    }

    /** The value that it asks for now. */
    value(): number {
        return this.valueIn(0)
    }

    /** The step that it is at, counted from 1. */
    step(): number {
        return Math.min(this.advance().place().index + 1, this.options.steps.length)
    }

    /** Whether the last step's time is over, or it waits to be started. */
    isDone(): boolean {
        return this.advance().isDone()
    }

    isPaused(): boolean {
        return !!this.advance().place().isPaused
    }

    /** The time to its end, if the reading keeps up. */
    leftMs(): number {
        const leftMs = this.advance().leftMs()
        return this.detour === undefined ? leftMs : leftMs + Math.abs(this.plan.valueIn(0) - this.detour) / this.rate()
    }

    /** Starts it if it does not run, and ends a pause. */
    start(): void {
        if (this.isDone()) this.restart()
        else this.setPaused(false)
    }

    /** Holds the present value, and stops its time. */
    pause(): void {
        if (!this.isDone()) this.setPaused(true)
    }

    /** Goes on to the next step. */
    skip(): void {
        if (!this.isDone()) this.jumpTo(this.plan.place().index + 1)
    }

    /** Goes to its idle value. */
    stop(): void {
        if (this.options.idle === undefined) throw new RangeError(`${this.name}: has no idle value to stop at`)
        this.jumpTo(this.options.steps.length)
    }

    /** Begins again, at the first step or the one given. */
    restart(step = 1): void {
        if (!this.options.steps[step - 1]) throw new RangeError(`${this.name}: has no step ${step}`)
        this.jumpTo(step - 1)
    }

    /** Its value after this much more of the present step, so that a controller can keep up with a ramp. @internal */
    valueIn(aheadMs: number): number {
        if (this.isPaused()) aheadMs = 0
        if (this.detour === undefined) return this.plan.valueIn(aheadMs)
        return inHundredths(toward(this.detour, this.plan.valueIn(0), this.rate() * aheadMs))
    }

    /** @internal */
    controlWord(): SettingValue {
        return this.isDone() ? "stop" : this.isPaused() ? "pause" : "run"
    }

    /** @internal */
    obey(word: SettingValue): string | undefined {
        if (word === "run") this.start()
        else if (word === "stop" && this.options.idle !== undefined) this.stop()
        else if (word === "stop") return `${this.name}: has no idle value to stop at`
        else if (this.isDone()) return `${this.name}: does not run`
        else if (word === "pause") this.pause()
        else this.skip()
        return undefined
    }

    /** Counts the time since the last look. */
    private advance(): Plan {
        const plan = this.plan
        if (plan.dropOtherPlace()) this.tellOfNewSteps()
        const elapsedMs = ds.millis() - this.lookedMs
        this.lookedMs += elapsedMs
        const sensor = this.sensor()
        const reading = sensor?.value()
        if (!sensor) checkNeedsNoReading(this.name, plan.steps)
        if (sensor && reading === undefined) this.isPlaced = false
        else if (sensor && !this.isPlaced) this.goOnFrom(reading)
        else if (!plan.place().isPaused) {
            if (this.detour === undefined) this.spend(elapsedMs, reading)
            else this.leadBack(elapsedMs, reading)
            if (sensor) this.watch(reading)
        }
        return plan
    }

    private spend(freeMs: number, reading: number | undefined): void {
        const plan = this.plan
        for (const place = plan.place(); !plan.isDone(); place.index++) {
            const overMs = plan.rampMs(place.index)
            const lengthMs = plan.lengthMs(place.index)
            const isFar = !!this.options.waitFor && Math.abs(reading - plan.steps[place.index].to) > this.within()
            const isWaiting = isFar && place.passedMs <= overMs
            place.passedMs = Math.min(place.passedMs + freeMs, isWaiting ? overMs : Infinity)
            if (isWaiting || place.passedMs < lengthMs) {
                const gapMs = Math.min(lengthMs / SAVES_PER_STEP, this.savedMs - this.bootMs)
                if (ds.millis() - this.savedMs >= Math.max(SHORTEST_SAVE_MS, gapMs)) this.save()
                return
            }
            freeMs = place.passedMs - lengthMs
            place.passedMs = 0
            this.closest = undefined
            clearAlert(this.name, CHANGED_TOPIC)
            this.save()
        }
    }

    /** The plan moves on to a reading that is ahead of it, and a detour fetches one that is behind. */
    private goOnFrom(reading: number): void {
        const plan = this.plan
        plan.catchUpWith(this.allowed(reading), this.within())
        const slope = plan.slopePerMs()
        // What has overshot a rise is left to come back by itself.
        const gap = slope < 0 ? Math.abs(plan.valueIn(0) - reading) : plan.valueIn(0) - reading
        this.detour = slope !== 0 && gap > this.within() ? this.allowed(reading) : undefined
        this.closest = undefined
        this.isPlaced = true
    }

    private leadBack(elapsedMs: number, reading: number): void {
        const goal = this.plan.valueIn(0)
        const led = toward(this.detour, goal, this.rate() * elapsedMs)
        const leash = this.leash(reading)
        this.detour = Math.abs(goal - led) > Math.abs(goal - leash) ? led : leash
        if (this.detour === goal) this.detour = undefined
    }

    private leash(reading: number): number {
        return this.allowed(toward(reading, this.plan.valueIn(0), LEAD * this.within()))
    }

    /** Calls a person when the reading falls behind a ramp, or one that is waited for comes no closer. */
    private watch(reading: number): void {
        const plan = this.plan
        const gap = plan.valueIn(0) - reading
        if (Math.abs(gap) <= this.within() || plan.isDone()) {
            this.closest = undefined
            return settleAlert(this.name)
        }
        const { index, passedMs } = plan.place()
        if (this.detour === undefined && plan.isOnRamp()) {
            const lateMs = this.rate() > 0 && Math.abs(gap) > LEAD * this.within() ? gap / plan.slopePerMs() : 0
            if (lateMs < Math.max(BEHIND_MS, BEHIND_SHARE * plan.rampMs(index))) return
            this.call("has fallen behind", reading)
            if (this.options.waitFor) this.detour = this.leash(reading)
            return
        }
        // A last step that drops at once takes as long as it takes.
        const isCoolingOff = index === plan.steps.length - 1 && plan.lengthMs(index) === 0 && gap < 0
        const isWaiting = this.detour !== undefined || (passedMs === plan.rampMs(index) && !isCoolingOff)
        if (isWaiting && this.hasStalled(Math.abs(gap))) this.call("cannot finish", reading)
    }

    private hasStalled(distance: number): boolean {
        if (this.closest === undefined || distance < this.closest - this.within() / 2) {
            this.closest = distance
            this.closestMs = ds.millis()
        }
        const slowRampMs = this.detour === undefined ? 0 : (LEAD * this.within()) / this.rate()
        return ds.millis() - this.closestMs > Math.max(HEADWAY_MS, slowRampMs)
    }

    private call(problem: string, reading: number): void {
        const plan = this.plan
        const wanted = `step ${plan.place().index + 1} wants ${rounded(plan.valueIn(0))}`
        const text = `${this.name} ${problem}: ${wanted}, and the reading is ${rounded(reading)}; check its outputs and the load`
        raiseAlert(this.name, text)
    }

    private tellOfNewSteps(): void {
        this.jumpTo(this.plan.place().index)
        const text = `the steps of ${this.name} have changed, so it ${this.plan.isDone() ? "waits to be started" : "starts again"}`
        report("decision", text)
        raiseAlert(this.name, text, CHANGED_TOPIC)
    }

    /** That of `waitFor`, or else that of the need whose target it is. */
    private sensor(): Source | undefined {
        if (!this.need) for (const need of allNeeds()) if (need.options.target === this) this.need = need
        return this.options.waitFor?.sensor ?? this.need?.sensor
    }

    private within(): number {
        return this.options.waitFor?.within ?? this.need.options.tolerance
    }

    /** The nearest value that the need takes as a target. */
    private allowed(value: number): number {
        const options = this.need?.options
        if (!options) return value
        const room = 1.1 * options.tolerance
        const lowest = (options.criticalLow ?? -Infinity) + room
        return Math.min(Math.max(value, lowest), (options.criticalHigh ?? Infinity) - room)
    }

    /** In a millisecond. */
    private rate(): number {
        return Math.abs(this.plan.slopePerMs())
    }

    private jumpTo(index: number): void {
        this.plan.jumpTo(index)
        this.lookedMs = ds.millis()
        this.isPlaced = false
        this.detour = undefined
        clearAlert(this.name)
        clearAlert(this.name, CHANGED_TOPIC)
        this.save()
    }

    private setPaused(isPaused: boolean): void {
        this.plan.place().isPaused = isPaused
        this.closest = undefined
        this.save()
    }

    private save(): void {
        this.savedMs = ds.millis()
        this.plan.record.saveChange()
    }
}

function toward(from: number, to: number, most: number): number {
    return Math.abs(to - from) <= most ? to : to > from ? from + most : from - most
}

function addControls(shown: Programme, plan: Plan): void {
    const name = shown.name
    const count = plan.steps.length
    addControl(name, { default: "run", choices: ["run", "pause", "skip", "stop"] }, shown, plan.record)
    new Readout<Programme>(`${name} step`, `of ${count}`, count, shown, showStep)
    new Readout<Programme>(`${name} time left`, "min", LONGEST_SHOWN_MINUTES, shown, showTimeLeft)
}

function showStep(shown: Programme): number {
    return shown.isDone() ? 0 : shown.step()
}

function showTimeLeft(shown: Programme): number {
    return minutesLeft(shown.leftMs())
}

/** @manifest */
function checkNeedsNoReading(name: string, steps: ProgrammeStep[]): void {
    demand(!isRamp(steps[0]), name, "step 1 ramps from a reading, so give waitFor, or make it a need's target")
}

/** @manifest */
function checkProgramme(name: string, { steps, waitFor, idle }: ProgrammeOptions): void {
    checkSteps(name, steps)
    demand(!waitFor || (waitFor.sensor && waitFor.within > 0), name, "waitFor needs a sensor, and a positive within")
    demand(Math.abs(idle ?? 0) < Infinity, name, "idle must be a number")
}

/** A value that follows the steps, for a need's `target` or a bound. Call it at the top level. */
export function programme(name: string, options: ProgrammeOptions): Programme {
    noteDeclaration(name, options)
    checkProgramme(name, options)
    return new Programme(name, options)
}
