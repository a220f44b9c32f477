// Holds a target: asks for the drive with which the reading would coast to rest just there.
import * as ds from "@devicescript/core"
import { periodMs } from "../../parts/sensor-options"
import { Stored, stored } from "../../store/stored"
import type { Lever, Regulated, Regulator } from "../regulator"
import { describeResponse } from "./describe"
import { Fit } from "./fit"
import { Learner, SEARCH_PAUSE_MS } from "./learner"
import { clamp, Model } from "./model"
import { Pulser } from "./pulser"
import { Tracker } from "./tracker"

/** What outlasts a power cut: the model, and the drive that held the target. */
type Learned = [model: Model | null, holding: number]

const SHORTEST_TICK_MS = 500

// These times are in latenesses.
/** What is missing is made up in this time. */
const CATCH_UP = 0.25
/** The holding drive is averaged over this time. */
const AVERAGING = 2
/** Neither output starts this soon after the other has worked. */
const CHANGEOVER = 0.5
/** An output that has not been wanted for this long is left to other needs. */
const RELEASE = 4
/** No pulse or pause need be shorter, as the lags smooth it out. It spares the relay. */
const SHORTEST_PULSE = 0.05

/** The output that usually rests steps in, if the reading would miss by this share of the tolerance. */
const STEP_IN = 0.4
/** A start within this many tolerances of the target is taken for the end of a short power cut. */
const STILL_WARM = 3
/** The holding drive is stored again when it has changed by this much. */
const HOLDING_CHANGE = 0.1

/** @devsWhenUsed */
export class Holder implements Regulator {
    private readonly learned: Stored<Learned>
    private need: Regulated
    private learner: Learner
    /** Undefined until there is a model. A thermostat stands in till then. */
    private tracker: Tracker
    private pulser: Pulser
    private tickMs: number
    private dueMs: number
    /** The levers' running times, the lowering one's taken as negative, as of the last tick. */
    private drivenMs: number
    private reading: number
    /** The target, if the reading is within the tolerance of it. */
    private held: number
    private usualHolding: number
    /** The one lever that may work, its level, and when it last worked and was last wanted. */
    private lever: Lever
    private wish: number
    private workedMs: number
    private wantedMs: number

    constructor(needName: string) {
        this.learned = stored<Learned>(`^${needName}`, { version: 1, initial: [null, 0] })
    }

    begin(need: Regulated): void {
        this.need = need
        this.tickMs = Math.max(periodMs(need.sensor.declaration()), SHORTEST_TICK_MS)
        this.learner = new Learner(this.tickMs, need.tolerance, this.learned.value[0] ?? undefined)
        this.pulser = new Pulser(this.tickMs)
        this.dueMs = this.drivenMs = this.usualHolding = this.wish = this.workedMs = 0
    }

    update(reading: number | undefined, target: number): number {
        const { learner, tickMs } = this
        const nowMs = ds.millis()
        const isFirstReading = this.reading === undefined && reading !== undefined && !this.lever
        if (nowMs >= this.dueMs || isFirstReading) {
            const sinceMs = nowMs - this.dueMs + tickMs
            this.dueMs = (isFirstReading || sinceMs > 2 * tickMs ? nowMs : this.dueMs) + tickMs
            this.observe(reading, target, sinceMs)
            if (reading === undefined) this.wish = 0
            else this.plan(reading, target)
        } else if (learner.isSearching()) {
            const fit = learner.search()
            if (fit) this.adopt(fit)
        }
        return learner.isSearching() ? SEARCH_PAUSE_MS : this.dueMs - nowMs
    }

    direction(): number {
        return this.lever && ds.millis() - this.wantedMs <= RELEASE * this.lateMs() + 60_000 ? this.lever.sign : 0
    }

    level(lever: Lever): number {
        return lever === this.lever ? this.wish : 0
    }

    describe(lever: Lever): string | undefined {
        if (!this.tracker || lever.response.ratePerMs === undefined) return undefined
        const response = describeResponse(lever.response, this.need.unit)
        const percent = Math.round((100 * this.usualHolding) / this.fullDrive(lever))
        return this.held !== undefined && percent > 0 ? `${response}, ${percent} % holds ${this.held}` : response
    }

    private observe(reading: number | undefined, target: number, sinceMs: number): void {
        const { need, learner } = this
        let drivenMs = 0
        let isTrusted = true
        for (const lever of need.levers) {
            drivenMs += lever.sign * lever.output.onMs()
            if (!lever.isTrusted()) isTrusted = false
        }
        const drive = clamp((drivenMs - this.drivenMs) / Math.max(sinceMs, this.tickMs), -1, 1)
        this.drivenMs = drivenMs
        if (drive !== 0) this.workedMs = ds.millis()

        if (reading !== undefined && !this.tracker && learner.model) {
            const isStillWarm = Math.abs(target - reading) < STILL_WARM * need.tolerance
            this.usualHolding = isStillWarm ? this.learned.value[1] : 0
            this.tracker = new Tracker(learner.model, this.tickMs, this.usualHolding)
        }
        this.tracker?.tick(reading, drive, need.sensor.noise())
        if (isTrusted && reading !== undefined && this.reading !== undefined) {
            learner.note((this.reading + reading) / 2, drive)
        } else {
            learner.forgetPast(this.tracker?.pushing() ?? drive)
        }
        this.reading = reading
    }

    private plan(reading: number, target: number): void {
        const { tracker, tickMs, need } = this
        const lateMs = this.lateMs()
        let holding = 0
        let lack = target - reading
        let drive = lack + ((this.wish > 0 ? this.lever.sign : -Math.sign(lack)) * need.tolerance) / 2
        if (tracker) {
            let [lowest, highest] = [0, 0]
            for (const lever of need.levers) {
                if (lever.sign > 0) highest = 1
                else lowest = this.fullDrive(lever)
            }
            holding = clamp(tracker.holding(), lowest, highest)
            lack = target - tracker.coastsTo(holding)
            drive = holding + lack / (tracker.model.ratePerMs * (tickMs + CATCH_UP * lateMs))
            this.usualHolding += ((holding - this.usualHolding) * tickMs) / (tickMs + AVERAGING * lateMs)
            this.held = Math.abs(target - reading) <= need.tolerance ? target : undefined
            if (this.held !== undefined) this.keep()
        }

        for (const lever of need.levers) if (lever.sign * drive > 0) this.turnTo(lever, lack)
        const lever = this.lever
        if (!lever) return
        const full = this.fullDrive(lever)
        if (!tracker) this.wish = lever.sign * drive > 0 ? 1 : 0
        else if (lever.output.hasLevels()) this.wish = clamp(drive / full, 0, 1)
        else this.wish = this.pulser.tick(lever.output, drive / full, holding / full, SHORTEST_PULSE * lateMs)
    }

    /** Lets the lever be the one that works, unless it would only undo the other. */
    private turnTo(lever: Lever, lack: number): void {
        if (this.lever && this.lever !== lever) {
            const isCalledFor = lever.sign * this.usualHolding > 0 || lever.sign * lack > STEP_IN * this.need.tolerance
            if (!isCalledFor || ds.millis() - this.workedMs <= CHANGEOVER * this.lateMs()) return
        }
        this.lever = lever
        this.wantedMs = ds.millis()
    }

    private adopt({ model, lags }: Fit): void {
        if (!this.tracker) this.tracker = new Tracker(model, this.tickMs, 0)
        this.tracker.adopt(model, lags)
        for (const lever of this.need.levers) {
            if (!this.learner.hasSeen(lever.sign)) continue
            lever.response.ratePerMs = model.ratePerMs * Math.abs(this.fullDrive(lever))
            lever.response.lateMs = model.lateMs
        }
    }

    /** Only what has brought the reading to its target is worth a write. */
    private keep(): void {
        const [model, holding] = this.learned.value
        if (model === this.tracker.model && Math.abs(holding - this.usualHolding) < HOLDING_CHANGE) return
        this.learned.value = [this.tracker.model, this.usualHolding]
        if (!model) this.learned.saveSoon()
    }

    private fullDrive(lever: Lever): number {
        return lever.sign > 0 ? 1 : -(this.tracker?.model.lowering ?? 1)
    }

    private lateMs(): number {
        return this.tracker?.model.lateMs ?? 4 * this.learner.history.stepMs
    }
}
