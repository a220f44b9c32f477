// Holds a target: asks for the drive with which the reading would coast to rest just there.
import * as ds from "@devicescript/core"
import type { Sensor } from "../../parts/sensor"
import { periodMs } from "../../parts/sensor-options"
import { Stored, stored } from "../../store/stored"
import { hasOpposites } from "../features"
import type { Lever } from "../regulator"
import { Changeover } from "./changeover"
import { describeResponse } from "./describe"
import { Fit } from "./fit"
import { Learner, SEARCH_PAUSE_MS } from "./learner"
import { clamp, Model } from "./model"
import { Pulser } from "./pulser"
import { Tracker } from "./tracker"

/** What outlasts a power cut: the model, and the drive that held the target. */
type Learned = [model: Model | null, holding: number]

const SHORTEST_TICK_MS = 500
/** A tick is moved by up to this share of itself, to come just after a reading. A stale one is a delay too. */
const TICK_PLAY = 0.05

// These times are in latenesses.
/** What is missing is made up in this time. */
const CATCH_UP = 0.27
/** The holding drive is averaged over this time. */
const AVERAGING = 4
/** And over this one while no output could give what is wanted, as in a warm-up or with the lid off. */
const OUTMATCHED_AVERAGING = 14
/** After this long at one target, the average is worth telling. */
const SETTLED = 8
/** A quiet probe that is held still for this long is nudged by half a step, as else it would look frozen. */
const STILL = 4
const LONGEST_STILL_MS = 600_000
/** The reading would follow a ramp this far behind. */
const RAMP_LAG = 1.1

/** A sudden drift may end as suddenly. It is met only so far that its end would overshoot by this many tolerances. */
const MOST_REBOUND = 3
/** A start within this many tolerances of the target is taken for the end of a short power cut. */
const STILL_WARM = 3
/** The holding drive is stored again when it has changed by this much. */
const HOLDING_CHANGE = 0.1

/** @devsWhenUsed */
export class Holder {
    /** At most one that raises the reading, and one that lowers it. */
    readonly levers: Lever[]
    private readonly learned: Stored<Learned>
    private learner: Learner
    /** Undefined until there is a model. A thermostat stands in till then. */
    private tracker: Tracker
    private changeover: Changeover
    private pulser: Pulser
    private tickMs: number
    private tickedMs: number
    private dueMs: number
    /** The levers' running times, the lowering one's taken as negative, as of the last tick. */
    private drivenMs: number
    private reading: number
    /** How long that has not changed. */
    private stillMs: number
    private target: number
    /** How long the reading has been within the tolerance of that target. */
    private heldMs: number
    private hasBeenHeld: boolean
    private usualHolding: number
    /** The level of the lever that may work. */
    private wish: number

    /** Call it at the top level, as it declares what it stores. */
    constructor(
        needName: string,
        private readonly sensor: Sensor,
        private readonly tolerance: number,
    ) {
        this.levers = []
        this.learned = stored<Learned>(`^${needName}`, { version: 1, initial: [null, 0] })
    }

    /** Once, after the store has been read. */
    begin(): void {
        const tickMs = Math.max(periodMs(this.sensor.declaration()), SHORTEST_TICK_MS)
        const [model, holding] = this.learned.value
        this.tickMs = tickMs
        this.learner = new Learner(tickMs, this.tolerance, model ?? undefined)
        this.changeover = new Changeover(tickMs)
        this.pulser = new Pulser(tickMs)
        this.usualHolding = holding
        this.tickedMs = this.dueMs = this.drivenMs = this.heldMs = this.stillMs = this.wish = 0
    }

    /** Looks, learns and plans. Gives the time until it should be called again. */
    update(reading: number | undefined, target: number): number {
        const { learner, tickMs } = this
        const nowMs = ds.millis()
        const isFirstReading = this.reading === undefined && reading !== undefined && !this.changeover.lever
        if (nowMs >= this.dueMs || isFirstReading) {
            const sinceMs = nowMs - this.tickedMs
            const playMs = TICK_PLAY * tickMs
            this.tickedMs = nowMs
            this.dueMs = nowMs + tickMs + Math.max(-playMs, playMs - this.sensor.ageMs())
            this.observe(reading, target, sinceMs)
            if (reading === undefined) this.wish = 0
            else if (this.tracker) this.plan(target)
            else this.switchLikeThermostat(target - reading)
        } else if (learner.isSearching()) {
            const fit = learner.search()
            if (fit) this.adopt(fit)
        }
        return learner.isSearching() ? SEARCH_PAUSE_MS : this.dueMs - nowMs
    }

    /** For when something else begins or ends moving the reading, which would pass for a lever's work. */
    forgetPast(): void {
        this.learner.forgetPast(this.tracker?.pushing() ?? this.wish * this.direction())
    }

    /** The watch has found that the load has changed, and has measured a lever's new rate. */
    rescale(lever: Lever): void {
        const tracker = this.tracker
        if (!tracker) return
        const model = Object.assign({} as Model, tracker.model)
        const strength = lever.response.ratePerMs / (model.ratePerMs * Math.abs(this.fullDrive(lever)))
        model.ratePerMs *= strength
        model.leakPerMs *= Math.min(1, strength)
        tracker.adopt(model)
        this.learner.startFrom(model)
    }

    /** How far ahead on a ramp it should aim. */
    leadMs(): number {
        return RAMP_LAG * (this.tracker?.model.lateMs ?? 0)
    }

    /** The side whose lever it wants: 1, -1 or 0. It stays so through the off part of a duty cycle. */
    direction(): number {
        return this.changeover.isWanted ? this.changeover.lever.sign : 0
    }

    leverOn(sign: number): Lever | undefined {
        return this.levers.find(lever => lever.sign === sign)
    }

    /** From 0 to 1; for a relay, 0 or 1. */
    level(lever: Lever): number {
        return lever === this.changeover.lever ? this.wish : 0
    }

    /** What it has learned, in the user's terms. */
    describe(lever: Lever): string | undefined {
        if (!this.tracker || lever.response.ratePerMs === undefined) return undefined
        const response = describeResponse(lever.response, this.sensor.unit)
        const percent = Math.round((100 * this.usualHolding) / this.fullDrive(lever))
        const isSettled = this.heldMs > SETTLED * this.tracker.model.lateMs
        return isSettled && percent > 0 ? `${response}, ${percent} % holds ${this.target}` : response
    }

    private observe(reading: number | undefined, target: number, sinceMs: number): void {
        const { sensor, learner } = this
        let drivenMs = 0
        let isTrusted = true
        for (const lever of this.levers) {
            drivenMs += lever.sign * lever.output.onMs()
            if (!lever.isTrusted()) isTrusted = false
        }
        const drive = clamp((drivenMs - this.drivenMs) / Math.max(sinceMs, 1), -1, 1)
        this.drivenMs = drivenMs

        if (reading !== undefined && !this.tracker && learner.model) {
            const isStillWarm = Math.abs(target - reading) < STILL_WARM * this.tolerance
            this.tracker = new Tracker(learner.model, this.tickMs, isStillWarm ? this.usualHolding : 0)
        }
        // A quiet probe's steps shake the estimates as noise does.
        this.tracker?.tick(reading, drive, Math.max(sensor.noise(), sensor.step() / 2))
        if (isTrusted && reading !== undefined && this.reading !== undefined) {
            learner.note((this.reading + reading) / 2, drive)
        } else {
            learner.forgetPast(this.tracker?.pushing() ?? drive)
        }
        this.stillMs = reading === this.reading ? this.stillMs + sinceMs : 0
        this.reading = reading
    }

    /** From a tolerance short of the target to half of one past it, which is a swing wide enough to learn from. */
    private switchLikeThermostat(lack: number): void {
        const tolerance = this.tolerance
        const pushAtRest = Math.abs(lack) > tolerance ? lack : 0
        const push = this.wish > 0 ? lack + (this.direction() * tolerance) / 2 : pushAtRest
        const lever = this.turn(push, lack, this.learner.history.stepMs * 4)
        this.wish = lever && lever.sign * push > 0 ? 1 : 0
    }

    private plan(target: number): void {
        const { tracker, tickMs, tolerance, usualHolding } = this
        const { ratePerMs, lateMs } = tracker.model
        let [lowest, highest] = [0, 0]
        for (const lever of this.levers) {
            if (lever.sign > 0) highest = 1
            else lowest = this.fullDrive(lever)
        }
        const holding = clamp(tracker.holding(), lowest, highest)
        const leeway = (MOST_REBOUND * tolerance) / (ratePerMs * lateMs)
        const aim = target - (this.stillMs > Math.max(LONGEST_STILL_MS, STILL * lateMs) ? this.sensor.step() / 2 : 0)
        const lack = aim - tracker.coastsTo(clamp(holding, usualHolding - leeway, usualHolding + leeway))
        const drive = holding + lack / (ratePerMs * (tickMs + CATCH_UP * lateMs))

        const averaging = drive > highest + 0.5 || drive < lowest - 0.5 ? OUTMATCHED_AVERAGING : AVERAGING
        this.usualHolding += ((holding - usualHolding) * tickMs) / (tickMs + averaging * lateMs)
        const isHeld = Math.abs(target - tracker.expected) <= tolerance
        this.heldMs = isHeld && target === this.target ? this.heldMs + tickMs : 0
        this.target = target
        if (isHeld) this.keep()

        const lever = this.turn(drive, lack, lateMs)
        if (!lever) return
        const full = this.fullDrive(lever)
        this.wish = lever.output.hasLevels()
            ? clamp(drive / full, 0, 1)
            : this.pulser.tick(lever.output, drive / full, holding / full, lateMs)
    }

    /** Gives the lever that may work. */
    private turn(drive: number, lack: number, lateMs: number): Lever | undefined {
        const sign = Math.sign(drive)
        const wanted = this.leverOn(sign)
        this.changeover.tick(wanted, (sign * lack) / this.tolerance, lateMs)
        return this.changeover.lever
    }

    private adopt({ model, lags }: Fit): void {
        if (!this.tracker) this.tracker = new Tracker(model, this.tickMs, 0)
        this.tracker.adopt(model, lags)
        if (!this.hasBeenHeld) this.tellLevers()
    }

    /** Their watches go by this. After the warm-up it waits until the target is held, so that no fault teaches them. */
    private tellLevers(): void {
        const model = this.tracker.model
        for (const lever of this.levers) {
            const ratePerMs = model.ratePerMs * Math.abs(this.fullDrive(lever))
            if ((hasOpposites() && !this.learner.hasSeen(lever.sign)) || !lever.believes(ratePerMs)) continue
            lever.response.ratePerMs = ratePerMs
            lever.response.lateMs = model.lateMs
        }
    }

    /** Only what has brought the reading to its target is worth a write. */
    private keep(): void {
        const [model, holding] = this.learned.value
        this.hasBeenHeld = true
        if (model !== this.tracker.model) this.tellLevers()
        else if (Math.abs(holding - this.usualHolding) < HOLDING_CHANGE) return
        this.learned.value = [this.tracker.model, this.usualHolding]
        if (!model) this.learned.saveSoon()
    }

    private fullDrive(lever: Lever): number {
        return lever.sign > 0 ? 1 : -this.tracker.model.lowering
    }
}
