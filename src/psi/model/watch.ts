// Watches whether a reading follows an output, a stretch at a time, and keeps the model of how it does.
//
//     trusted ──no rise under its work──▶ paused ──the pause shows──▶ trusted: it is only outmatched
//                                            └──it does not──▶ blind: rationed, until one of its trials shows
import * as ds from "@devicescript/core"
import type { Actuator } from "../../parts/actuator"
import { isOpenLoop } from "../../parts/open-loop"
import { report } from "../../parts/report"
import type { Action } from "../action"
import type { Effect } from "../effect"
import { fixNeedOf } from "../fix"
import { SERIOUS_URGE } from "../motive"
import type { Lever, Response } from "../regulator"
import { Cycle } from "./cycle"
import { Experiment, Finding } from "./experiment"
import { Model } from "./model"
import { countFailedTrial, ration } from "./ration"
import { Stretch } from "./stretch"
import { StuckWatch } from "./stuck"

/** A rise at this share of the output's rate is a sign of life. A course that worsens by twice that is an upset. */
const LIFE_SHARE = 0.33
/** How many periods of work with no sign of life lead to a pause: after an upset; at first; */
const SHAKEN_PATIENCE = 1.8
const FIRST_PATIENCE = 2.8
/** once it has shown, if a usual day takes so little that it should not stall; */
const STALL_PATIENCE = 6
/** and once it has shown otherwise. Each pause that shows earns a quarter of this. */
const LONGEST_PATIENCE = 64
/** An output that a usual day takes more of than this may well stall. */
const BUSY_SHARE = 0.5
/** A target's controller that works less than this has no want of effect. */
const FULL_EFFORT = 0.9
/** A slow plant can go the wrong way for hours. While nothing is known, such a period counts only so much. */
const WRONG_WAY_WEIGHT = 0.3
const MOST_UPSETS = 2
/** A period's length hangs on the sensor's step and noise, which are soon known better. */
const LONGEST_LOOK_MS = 120_000
/** A valve that stays open works far faster than its doses do, so between them the stretches are shorter. */
const IDLE_DOSE_SHARE = 0.25

/** @devsWhenUsed */
export class Watch implements Lever {
    readonly name: string
    readonly sign: number
    readonly output: Actuator
    response: Response
    readonly model: Model
    private readonly stuck: StuckWatch
    private stretch: Stretch | undefined
    private previous: Stretch | undefined
    private lookAtMs: number
    private experiment: Experiment | undefined
    private cycle: Cycle | undefined
    // Of the present spell of work:
    /** Periods of work since the last sign of life, how many it may take, and the rise in them. */
    private quiet: number
    private patience: number
    private gain: number
    /** Whether the reading's course has suddenly worsened since then, as when a probe falls out or a door opens. */
    private isShaken: boolean
    private passedPauses: number
    private upsets: number
    /** When all was last well, and the output's time on by then. Undefined until it first is. */
    private wellMs: number | undefined
    private wellOnMs: number

    constructor(
        private readonly action: Action,
        private readonly effect: Effect,
    ) {
        this.name = action.name
        this.sign = effect.sign
        this.output = action.output
        this.model = new Model(action, effect)
        this.stuck = new StuckWatch(this.model, effect)
        this.lookAtMs = 0
        this.relax()
    }

    /** Takes up what was stored. False for an effect that is too slight to watch. */
    adopt(): boolean {
        if (!this.effect.isMajor) return false
        this.effect.watch = this
        this.response = this.model.learned()
        if (this.isBlind()) ration(this.model, this.action)
        return true
    }

    isBlind(): boolean {
        return this.model.learned().failedTrials !== undefined
    }

    isInDoubt(): boolean {
        return this.isBlind() || !!this.experiment
    }

    isTrusted(): boolean {
        return !this.isBlind()
    }

    isPausing(): boolean {
        return !!this.experiment?.isPausing()
    }

    /** Whether the reading is still where this output's last run has carried it. */
    isCoasting(): boolean {
        return !!this.cycle?.isCoasting()
    }

    /** Whether one `withinMs` is too little to tell by, as no amount is declared or the sensor's steps are too wide. */
    isSoleJudge(): boolean {
        return !(this.effect.amount > 2 * this.effect.need.sensor.step()) || this.effect.need.isLever(this.effect)
    }

    /** After each sensing, and before the decision. */
    look(): void {
        if (this.effect.need.reading === undefined) return
        if (this.cycle && !this.cycle.look()) this.cycle = undefined
        if (ds.millis() < this.lookAtMs) return
        if (!this.stretch) {
            if (this.isBlind()) fixNeedOf(this.action).noteBlind(this.effect)
            this.stretch = new Stretch(this.effect)
        }
        if (!this.isShaken && !this.experiment) this.model.measureFloor()
        const leftMs = this.stretch.startMs + this.stretchMs() - ds.millis()
        this.lookAtMs = ds.millis() + Math.min(leftMs, LONGEST_LOOK_MS)
        // A dose is not cut in two.
        if (leftMs <= 0 && (this.action.isSteady || !this.action.run)) this.weigh(this.nextStretch())
    }

    /** The action is about to start. */
    noteStart(): void {
        const { model, action, effect } = this
        const need = effect.need
        if (!this.stretch || need.reading === undefined) return
        if (this.isBlind()) return this.beginTrial()
        if (this.experiment || !this.stretch.isIdleSoFar()) return
        const idle = this.nextStretch()
        if (!action.isSteady || need.isLever(effect) || this.isShaken || isOpenLoop(need.sensor)) return
        const before = idle.lengthMs < model.periodMs() / 2 && this.previous?.onMs < 1 ? this.previous : idle
        this.cycle = new Cycle(model, effect, Math.max(0, -before.slope))
    }

    private stretchMs(): number {
        if (this.experiment) return this.experiment.stretchMs()
        const isIdleDose = !this.action.isSteady && !this.isBlind() && this.stretch.isIdleSoFar()
        return this.model.periodMs() * (isIdleDose ? IDLE_DOSE_SHARE : 1)
    }

    /** Gives the one that has ended, having noted any sudden change in it. */
    private nextStretch(): Stretch {
        const { model, effect, stretch } = this
        stretch.end()
        this.stretch = new Stretch(effect)
        this.lookAtMs = 0
        if (this.isBlind()) {
            // More than the output could have done: the probe is back in its place.
            if (stretch.rise > effect.need.hysteresis + model.ratePerMs() * model.periodMs()) this.trustAgain()
        } else if (!this.experiment) {
            const surprise = stretch.rise - Math.min(0, this.previous?.slope ?? stretch.slope) * stretch.lengthMs
            if (surprise < -2 * model.leastSlope(LIFE_SHARE) * model.periodMs()) this.shake()
        }
        return stretch
    }

    private weigh(stretch: Stretch): void {
        if (this.experiment) {
            const finding = this.experiment.take(stretch)
            if (finding) this.conclude(finding)
        } else if (!this.isBlind()) {
            this.assess(stretch)
        }
        this.previous = stretch
    }

    private assess(stretch: Stretch): void {
        const { model, action, effect } = this
        const need = effect.need
        const effort = model.effortIn(stretch)
        const isLever = need.isLever(effect)
        const isWanted = need.motive?.direction === effect.sign && !(isLever && effort < FULL_EFFORT)
        this.gain = Math.max(0, (model.isKnown() ? 0 : this.gain) + stretch.rise)
        const hasRisen = this.gain >= model.leastSlope(LIFE_SHARE * effort) * stretch.lengthMs
        if (!isWanted) this.relax()
        else if (hasRisen && effort > 0) this.noteLife()
        else this.quiet += effort * (!model.isKnown() && stretch.rise < -model.floor ? WRONG_WAY_WEIGHT : 1)

        if (this.quiet >= this.allowedQuiet() && effort > 0) this.doubt(stretch)
        if (isOpenLoop(need.sensor)) return
        if (!action.isSteady && hasRisen && effort > 0.5) model.learn("ratePerMs", stretch.slope / effort)
        this.stuck.take(stretch)
        this.countUsual(!isWanted && need.isComfortable())
        // Only the work beyond what holds the reading where it is can be expected to move a coarse sensor.
        const spare = isWanted ? 1 - model.usualShare() : 0
        need.sensor.expectRate((model.ratePerMs() / model.fullShare()) * Math.max(spare, 0.01))
    }

    private allowedQuiet(): number {
        if (this.isShaken) return SHAKEN_PATIENCE
        return this.action.run?.isProved && this.action.isSteady
            ? Math.max(this.patience, this.earnedPatience())
            : this.patience
    }

    private earnedPatience(): number {
        const usual = this.model.usualShare() / this.model.fullShare()
        return !this.action.isSteady || (usual > 0 && usual < BUSY_SHARE) ? STALL_PATIENCE : LONGEST_PATIENCE
    }

    /** It counts from one end of the output's work to another. So a first approach and a doubt are no part of it. */
    private countUsual(isWell: boolean): void {
        const { output } = this
        const need = this.effect.need
        if (need.mode() === "off" || output.overridden() !== "auto" || output.isStuckOn()) this.wellMs = undefined
        else if (isWell && output.onMs() > 0) {
            if (this.wellMs !== undefined)
                this.model.learnUsual(output.onMs() - this.wellOnMs, ds.millis() - this.wellMs)
            this.wellMs = ds.millis()
            this.wellOnMs = output.onMs()
        }
    }

    private relax(): void {
        this.quiet = this.gain = this.passedPauses = this.upsets = 0
        this.patience = FIRST_PATIENCE
        this.isShaken = false
    }

    private shake(): void {
        this.isShaken = true
        this.quiet = this.passedPauses = 0
        this.cycle = undefined
    }

    private noteLife(): void {
        this.quiet = this.gain = this.upsets = 0
        this.isShaken = false
        if (this.passedPauses === 0) this.patience = this.earnedPatience()
        if (this.isSoleJudge()) this.action.fix?.noteFullEffect()
    }

    private doubt(before: Stretch): void {
        const { model, action, effect } = this
        if (isOpenLoop(effect.need.sensor)) {
            report("spared", this.output.name)
            if (this.isSoleJudge()) fixNeedOf(action).noteBlind(effect)
        } else if (this.output.overridden() === "auto") {
            this.cycle = undefined
            this.experiment = new Experiment(model, -1, before, model.periodMs())
        }
    }

    private beginTrial(): void {
        if (this.experiment && !this.experiment.isEnding()) return
        const stretch = this.nextStretch()
        if (this.experiment || !this.previous) this.weigh(stretch)
        if (this.isBlind())
            this.experiment = new Experiment(this.model, 1, this.previous, ration(this.model, this.action))
    }

    private conclude(finding: Finding): void {
        const { model, action, effect } = this
        this.experiment = undefined
        if (this.isBlind()) {
            if (finding === "shown") this.trustAgain()
            else countFailedTrial(model, action)
        } else if (finding === "shown") {
            this.patience = Math.min(LONGEST_PATIENCE, (++this.passedPauses * LONGEST_PATIENCE) / 4)
            this.noteLife()
            if (action.run) action.run.isProved = true
            if (this.passedPauses > 1 && effect.need.urge() >= SERIOUS_URGE) fixNeedOf(action).noteOutmatched(effect)
        } else if (
            effect.need.motive?.direction !== effect.sign ||
            (finding === "upset" && ++this.upsets <= MOST_UPSETS)
        ) {
            // The next stretch shows that all is well after all, or leads to another pause.
            return
        } else {
            this.wellMs = undefined
            model.setFailedTrials(0)
            ration(model, action)
            fixNeedOf(action).noteBlind(effect)
        }
    }

    private trustAgain(): void {
        this.model.setFailedTrials(undefined)
        this.experiment = undefined
        this.relax()
        this.output.liftRation()
        this.action.fix?.dismiss()
    }
}

/** One for each effect of an output on a sensor's own reading. A conditional effect proves nothing by not showing. */
export function declareWatches(actions: Action[]): Watch[] {
    const watches: Watch[] = []
    for (const action of actions) {
        if (!action.output || action.options.conditional) continue
        for (const effect of action.options.effects ?? [])
            if (effect.need.isDirect()) watches.push(new Watch(action, effect))
    }
    return watches
}
