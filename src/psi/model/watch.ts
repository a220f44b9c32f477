// Watches whether a reading follows an output, a stretch at a time, and teaches the model of how it does.
//
//     trusted ──no rise under its work──▶ paused ──the pause shows──▶ trusted: it is only outmatched
//                                            └──it does not──▶ blind: rationed, until one of its trials shows
import * as ds from "@devicescript/core"
import { isOpenLoop } from "../../parts/open-loop"
import { report } from "../../parts/report"
import { backupsOf, hasSwitched } from "../backup"
import type { Effect } from "../effect"
import { hasBackups, hasJudging, hasTargets } from "../features"
import { fixNeedOf } from "../fix"
import { SERIOUS_URGE } from "../motive"
import { Cycle } from "./cycle"
import { Experiment, Finding } from "./experiment"
import type { Model } from "./model"
import { ration } from "./ration"
import { Shortfall } from "./shortfall"
import { Mark, markOf, Stretch, stretchSince } from "./stretch"
import { isAtPace, judgeStuck } from "./stuck"

/** A rise at this share of the output's rate is a sign of life. A course that worsens by twice that is an upset. */
const LIFE_SHARE = 0.33
/** How many periods of work with no sign of life lead to a pause: after an upset, such as a probe that falls out; */
const SHAKEN_PATIENCE = 1.8
/** before it has shown; */
const FIRST_PATIENCE = 2.8
/** once it has, if a usual day takes so little that it should not stall; */
const STALL_PATIENCE = 6
/** once a pause has shown, and twice that for each one more; and at most. */
const OUTMATCHED_PATIENCE = 16
const LONGEST_PATIENCE = 64
/** An output that a usual day takes more of than this may well stall. */
const BUSY_SHARE = 0.5
/** A target's controller that works less than this has no want of effect. */
const FULL_EFFORT = 0.9
/** A slow plant can go the wrong way for hours. While nothing is known, such a period counts only so much. */
const WRONG_WAY_WEIGHT = 0.3
const MOST_UPSETS = 2
/** For this many periods, a pause waits until neither its output nor a backup has just switched. */
const LONGEST_WAIT = 4
/** A period's length hangs on the sensor's step and noise, which are soon known better. */
const LONGEST_LOOK_MS = 120_000
/** A valve that stays open works far faster than its doses do, so between them the stretches are shorter. */
const IDLE_DOSE_SHARE = 0.25
/** A reading may stand still for this many periods of work before it turns, and for long under an output that holds it. */
const PERIODS_TO_MOVE = 2
const LEAST_SPARE_SHARE = 0.01

/** @devsWhenUsed */
export class Watch {
    /** The start of the present stretch, and the stretch before. */
    private mark: Mark | undefined
    private previous: Stretch | undefined
    private lookAtMs: number
    /** Periods of work since the last sign of life, and how many it may take. */
    private quiet: number
    private patience: number
    private upsets: number
    /** Whether a pause has shown, with no upset since. */
    private isOutmatched: boolean
    /** While its rate is not known: the rise since the last sign of life. */
    private gain: number
    /** The last end of the output's work, if all has been well since. */
    private well: Mark | undefined
    /** Since when the reading has kept the output's pace without it. */
    private pace: Mark | undefined
    private experiment: Experiment | undefined
    private cycle: Cycle | undefined
    private shortfall: Shortfall | undefined

    constructor(
        private readonly effect: Effect,
        private readonly model: Model,
    ) {
        this.relax()
        if (model.isBlind()) ration(model, effect.action)
    }

    isInDoubt(): boolean {
        return this.model.isBlind() || !!this.experiment
    }

    /** Whether it is in a pause, or in the stretch after one. */
    isTested(): boolean {
        return !!this.experiment && !this.model.isBlind()
    }

    /** Whether a pause is due, and may still wait for a steady course. */
    awaitsTest(): boolean {
        const { effect, quiet, patience } = this
        const isDue = quiet >= patience && quiet < patience + LONGEST_WAIT && !this.model.isBlind()
        return isDue && !!effect.action.run && !isOpenLoop(effect.need.sensor)
    }

    isPausing(): boolean {
        return !!this.experiment?.holdsBack()
    }

    /** Whether the reading is still where this output's last run has carried it. */
    isCoasting(): boolean {
        return !!this.cycle?.coasts()
    }

    /** How far short of its goal the output may stop: by its overshoot, but so that the run shows through the noise. */
    overshootAhead(): number {
        const { action, need } = this.effect
        const furthest = need.hysteresis - need.margin - this.model.floor
        return action.output.isOn() ? Math.max(0, Math.min(furthest, this.model.learned().overshoot ?? 0)) : 0
    }

    /** Whether one `withinMs` is too little to tell by, as no amount is declared or the sensor's steps are too wide. */
    isSoleJudge(): boolean {
        const effect = this.effect
        return !(effect.amount > 2 * effect.need.sensor.step()) || !!effect.lever()
    }

    /** After each sensing, and before anything is switched. */
    observe(): void {
        const { effect, model } = this
        if (effect.need.reading === undefined) return
        if (hasJudging() && this.cycle && !this.cycle.follow()) this.cycle = undefined
        if (ds.millis() < this.lookAtMs) return
        if (!this.mark) {
            if (model.isBlind()) fixNeedOf(effect.action).noteBlind(effect)
            this.mark = markOf(effect)
            this.tellSensor(true)
        }
        if (this.patience > SHAKEN_PATIENCE && !this.experiment) model.measureFloor()
        const leftMs = this.mark.atMs + this.stretchMs() - ds.millis()
        this.lookAtMs = ds.millis() + Math.min(leftMs, LONGEST_LOOK_MS)
        // A dose is not cut in two.
        if (leftMs <= 0 && !(model.isDose() && effect.action.run)) this.endStretch()
    }

    /** The action is about to start, and so is a stretch. */
    noteStart(): void {
        const { effect, model } = this
        if (!this.mark || effect.need.reading === undefined) return
        if (this.experiment) {
            if (!model.isBlind() || !this.experiment.isEnding()) return
            this.endStretch()
        }
        const idle = this.cutStretch()
        const before = this.previous?.share === 0 ? this.previous : idle
        if (model.isBlind()) {
            this.experiment = new Experiment(model, 1, before, ration(model, effect.action), 0)
        } else if (hasJudging() && !model.isDose() && !effect.lever() && !isOpenLoop(effect.need.sensor)) {
            // Beside another output, it would be credited with the work of both.
            const isAlone = !effect.need.effects.some(other => other !== effect && other.isMajor && other.action.run)
            const isClean = isAlone && idle.share === 0 && this.patience > SHAKEN_PATIENCE
            this.cycle = isClean ? new Cycle(model, effect, Math.max(0, -before.slope)) : undefined
        }
    }

    private stretchMs(): number {
        const { effect, model } = this
        if (this.experiment) return this.experiment.stageMs()
        const isAwaited = effect.isWanted() && effect.action.hasWorkedSince(this.mark.atMs)
        const isIdleDose = model.isDose() && !model.isBlind() && !isAwaited
        return model.periodMs() * (isIdleDose ? IDLE_DOSE_SHARE : 1)
    }

    /** Begins another. Gives the one that has ended, having noted any sudden change in it. */
    private cutStretch(): Stretch {
        const { effect, model } = this
        const stretch = stretchSince(this.mark, effect)
        const surprise = stretch.rise - Math.min(0, (this.previous ?? stretch).slope) * stretch.lengthMs
        this.mark = markOf(effect)
        this.lookAtMs = 0
        if (model.isBlind()) {
            // More than the output could have done: the probe is back in its place.
            const isBack = stretch.rise > effect.need.hysteresis + model.ratePerMs() * model.periodMs()
            if (isBack || this.isOverpowered(stretch)) this.trustAgain()
        } else if (!this.experiment && surprise < -2 * model.leastSlope(LIFE_SHARE) * model.periodMs()) {
            this.quiet = 0
            this.patience = SHAKEN_PATIENCE
            this.isOutmatched = false
            this.cycle = undefined
        }
        return stretch
    }

    private endStretch(): void {
        const from = this.mark
        const stretch = this.cutStretch()
        if (this.experiment) {
            const finding = this.experiment.addStage(stretch)
            if (finding) this.actOn(hasBackups() && finding === "not shown" && this.wasCovered() ? "upset" : finding)
        } else if (!this.model.isBlind()) {
            this.assess(stretch, from)
        }
        this.previous = stretch
    }

    private assess(stretch: Stretch, from: Mark): void {
        const { effect, model } = this
        const need = effect.need
        const effort = stretch.share / model.fullShare()
        const isWanted = effect.isWanted() && !(effect.lever() && effort < FULL_EFFORT)
        // A doubt stays though a backup has met the need.
        const isInDoubt = hasBackups() && this.quiet >= this.patience && backupsOf(effect).length > 0
        if (isWanted && effort > 0) this.weighWork(stretch, effort)
        else if (!isWanted && !isInDoubt) this.relax()
        if (isOpenLoop(need.sensor)) return

        if (hasTargets() && effect.lever()) this.weighShortfall(isWanted)
        this.pace = this.keepsPace(stretch) ? (this.pace ?? from) : undefined
        judgeStuck(effect, this.pace, stretch)
        this.countUsual(!isWanted && need.isComfortable())
        this.tellSensor(isWanted)
    }

    /** A stuck output gains ever less as the losses grow, so while the reading still rises, its mean pace counts too. */
    private keepsPace(stretch: Stretch): boolean {
        const { effect, model, pace } = this
        if (isAtPace(model, effect, stretch)) return true
        return !!pace && stretch.rise > model.floor && isAtPace(model, effect, stretchSince(pace, effect))
    }

    /** Until its rate is known, a slow plant may go the wrong way for as long. */
    private weighShortfall(isAtFullWork: boolean): void {
        const { effect, model } = this
        this.shortfall = isAtFullWork && model.isKnown() ? (this.shortfall ?? new Shortfall(effect, model)) : undefined
        if (this.shortfall?.hasLasted()) fixNeedOf(effect.action).noteOutmatched(effect)
    }

    /** Only work beyond what holds the reading where it is must move a coarse sensor. An outmatched output has none. */
    private tellSensor(isWanted: boolean): void {
        const model = this.model
        const sensor = this.effect.need.sensor
        const spare = Math.max(isWanted && !this.isOutmatched ? 1 - model.usualShare() : 0, LEAST_SPARE_SHARE)
        const full = model.fullShare()
        if (!isOpenLoop(sensor))
            sensor.expectRate((spare * model.ratePerMs()) / full, PERIODS_TO_MOVE * model.periodMs() * full)
    }

    private weighWork(stretch: Stretch, effort: number): void {
        const { effect, model } = this
        let rise = stretch.rise
        let weight = effort
        if (!model.isKnown()) {
            if (rise < -model.floor) weight *= WRONG_WAY_WEIGHT
            rise = this.gain = Math.max(0, this.gain + rise)
        }
        const hasRisen = rise >= model.leastSlope(LIFE_SHARE * effort) * stretch.lengthMs
        // The judge of a run also counts standing still against a headwind, but is fooled by the end of an upset.
        if (hasRisen || (this.patience === FIRST_PATIENCE && effect.action.run?.isProved)) {
            const usual = model.usualShare() / model.fullShare()
            const mayStall = !model.isDose() && (usual === 0 || usual > BUSY_SHARE)
            this.noteLife(mayStall ? LONGEST_PATIENCE : STALL_PATIENCE)
            if (model.isDose() && hasRisen) model.learn("ratePerMs", stretch.slope / effort)
        } else if ((this.quiet += weight) >= this.patience && !(this.isOutmatched && this.isOffTheScale())) {
            this.doubt(stretch)
        }
    }

    /**
     * An opposite output that is stuck on hides this one's effect, just when all of it is needed. But a probe that
     * falls out looks the same until its reading comes to rest, and then a pause can tell.
     */
    private isOverpowered(stretch: Stretch): boolean {
        const effect = this.effect
        if (stretch.slope > -this.model.leastSlope(LIFE_SHARE) && !this.isOffTheScale()) return false
        for (const other of effect.need.effects)
            if (other.sign !== effect.sign && other.action.output?.isStuckOn()) return true
        return false
    }

    /** A backup that switches about a pause may make up for it, so that the reading does not bend. */
    private wasCovered(): boolean {
        const sinceMs = this.experiment.sinceMs
        return backupsOf(this.effect).some(backup => hasSwitched(backup, sinceMs))
    }

    /** One output is tested at a time, and on a steady course. */
    private mustWait(before: Stretch): boolean {
        const effect = this.effect
        const backups = backupsOf(effect)
        const sinceMs = ds.millis() - before.lengthMs
        if (backups.some(backup => !!backup.watch?.experiment)) return true
        if (backups.length === 0 || !this.awaitsTest()) return false
        return hasSwitched(effect, sinceMs) || backups.some(backup => hasSwitched(backup, sinceMs))
    }

    /** A flood pins its gauge, where no pause could show. A failed probe jumps there, so this alone excuses nothing. */
    private isOffTheScale(): boolean {
        const { need, sign } = this.effect
        const end = need.sensor.range()[sign > 0 ? 0 : 1]
        return Math.abs(need.reading - end) < need.sensor.margin()
    }

    /** It counts from one end of the output's work to another, so a first approach and a doubt are no part of it. */
    private countUsual(isWell: boolean): void {
        const effect = this.effect
        const output = effect.action.output
        if (effect.need.mode() === "off" || output.overridden() !== "auto" || output.isStuckOn()) {
            this.well = undefined
        } else if (isWell && output.onMs() > 0) {
            if (this.well) this.model.learnUsual(stretchSince(this.well, effect))
            this.well = this.mark
        }
    }

    private relax(): void {
        this.quiet = this.upsets = this.gain = 0
        this.patience = FIRST_PATIENCE
        this.isOutmatched = false
    }

    private noteLife(patience: number): void {
        const most = Math.min(Math.max(this.patience, patience), LONGEST_PATIENCE)
        this.relax()
        this.patience = most
        if (isOpenLoop(this.effect.need.sensor) && this.isSoleJudge()) this.effect.action.fix?.noteFullEffect()
    }

    private doubt(before: Stretch): void {
        const { effect, model } = this
        const action = effect.action
        if (isOpenLoop(effect.need.sensor)) {
            report("spared", action.output.name)
            if (this.isSoleJudge()) fixNeedOf(action).noteBlind(effect)
        } else if (action.output.overridden() === "auto" && !this.isOverpowered(before)) {
            if (hasBackups()) {
                if (this.mustWait(before)) return
                this.quiet = this.patience
            }
            this.cycle = undefined
            // A target's controller fits its lateness to the whole response, of which a pause sees only the start.
            const slackMs = hasTargets() && effect.lever() ? model.lateMs() : 0
            this.experiment = new Experiment(model, -1, before, model.periodMs(), slackMs)
        }
    }

    /** A pause that leaves the matter open leads to another. */
    private actOn(finding: Finding): void {
        const { effect, model } = this
        const { action, need } = effect
        this.experiment = undefined
        if (finding === "shown") {
            if (model.isBlind()) return this.trustAgain()
            const isNews = this.patience >= OUTMATCHED_PATIENCE && need.urge() >= SERIOUS_URGE
            if (isNews && this.isSoleJudge()) fixNeedOf(action).noteOutmatched(effect)
            this.noteLife(Math.max(OUTMATCHED_PATIENCE, 2 * this.patience))
            this.isOutmatched = true
            if (action.run) action.run.isProved = true
            return
        }
        const isOpen = !effect.isWanted() || (finding === "upset" && ++this.upsets <= MOST_UPSETS)
        if (isOpen && !model.isBlind()) return
        this.well = undefined
        model.noteFailedTrial()
        ration(model, action)
        fixNeedOf(action).noteBlind(effect)
    }

    private trustAgain(): void {
        const action = this.effect.action
        this.model.noteSight()
        this.experiment = undefined
        this.relax()
        this.effect.retryAtMs = 0
        action.output.liftRation()
        action.fix?.dismiss()
    }
}
