// Looks for the model that explains the recent past, and says when it has one that is surer than the last.
import { hasOpposites } from "../features"
import { Fit, fit } from "./fit"
import { History, peak } from "./history"
import { clamp, Model } from "./model"

/** The history's steps double until the lateness spans at most this many. */
const STEPS_PER_LATENESS = 7
/** With fewer steps, or a reading that has moved by fewer tolerances, noise can pass for a response. */
const FEWEST_STEPS = 10
const LEAST_SPAN = 1.5
const LEAST_VARIETY = 0.031
/** An output that has worked this much in some step can be told from the other. */
const TELLING_DRIVE = 0.25

/** A fit that leaves less unexplained is where the next search begins; with less again, it may be used. */
const PROMISING_MISFIT = 0.3
const USABLE_MISFIT = 0.25
/** No plant is as simple as the model, so a smaller misfit makes it little surer. */
const MISFIT_FLOOR = 0.003
/** A fit's sureness fades by this share in each lateness, so that a plant that has changed is learned anew. */
const FADING = 0.06
/** It fades no lower, or a lid that closes as the heater comes on would pass for the heater's work. */
const LASTING_SURENESS = 17
/** A stored model outranks the first glimpses of a warm-up, and yields to a clear view of it. */
const STORED_SURENESS = 100

const USUAL_SHORT_SHARE = 0.3
/** Where the history cannot tell, the shape stays near the usual one, and the outputs' strengths near equal. */
const UNEVEN_PENALTY = 0.15
const STRAYING_PENALTY = 0.1

/** Between two tries, the chip is left to other work. */
export const SEARCH_PAUSE_MS = 100
const FIRST_STRIDE = 1.5
const ROUNDS = 4
const SEARCHED = ["lateMs", "shortShare", "lowering"] as const

/** @devsWhenUsed */
export class Learner {
    history: History

    private sureness: number
    /** The latest promising model. It owes nothing to the stored one, which may be of another pot. */
    private guess: Model
    /** The search that is under way: its best fit, its tries so far, and the factor by which it varies a figure. */
    private best: Fit
    private tries: number
    private stride: number
    private roundsBest: Fit
    /** Only then can the outputs' strengths be compared. */
    private hasSeenBoth: boolean

    constructor(
        tickMs: number,
        private readonly tolerance: number,
        public model: Model | undefined,
    ) {
        this.history = new History(tickMs, 0)
        this.sureness = model ? STORED_SURENESS : 0
    }

    /** For a gap in the readings, or a time when they do not follow the outputs. */
    forgetPast(drive: number): void {
        this.history = new History(this.history.tickMs, drive)
        this.guess = this.best = undefined
    }

    /** The plant has changed, and this is a rough model of it, which any clear fit may replace. */
    startFrom(model: Model): void {
        this.model = model
        this.sureness = LASTING_SURENESS
    }

    /** Takes the means of a tick. */
    note(reading: number, drive: number): void {
        const history = this.history
        if (!history.add(reading, drive)) return
        if (this.sureness > LASTING_SURENESS) this.sureness /= 1 + (FADING * history.stepMs) / this.model.lateMs
        if (history.isFull()) this.makeRoom()
        const { readings, drives } = history
        this.best = undefined
        if (drives.length < FEWEST_STEPS || peak(readings, 1) + peak(readings, -1) < LEAST_SPAN * this.tolerance) return

        const start = this.guess ?? {
            lateMs: (history.stepMs * drives.length) / 4,
            shortShare: USUAL_SHORT_SHARE,
            lowering: this.model?.lowering ?? 1,
        }
        const first = fit(Object.assign({} as Model, start), history)
        if (first.variety < LEAST_VARIETY) return
        this.best = this.roundsBest = first
        this.tries = 0
        this.stride = FIRST_STRIDE
        if (hasOpposites()) this.hasSeenBoth = this.hasSeen(1) && this.hasSeen(-1)
    }

    /** Whether the output of this sign has worked in the history. */
    hasSeen(sign: number): boolean {
        return peak(this.history.drives, sign) > TELLING_DRIVE
    }

    isSearching(): boolean {
        return !!this.best
    }

    /** Tries one model, as a whole search would hold up a slow chip. Gives the fit, when a search ends in a surer model. */
    search(): Fit | undefined {
        const { history, tries } = this
        const triesPerRound = 2 * (this.hasSeenBoth ? 3 : 2)
        const model = Object.assign({} as Model, this.best.model)
        model[SEARCHED[(tries % triesPerRound) >> 1]] *= tries % 2 ? 1 / this.stride : this.stride
        model.lateMs = clamp(model.lateMs, history.stepMs, history.stepMs * history.drives.length)
        model.shortShare = clamp(model.shortShare, 0.08, 0.67)
        if (hasOpposites()) model.lowering = clamp(model.lowering, 1 / 8, 8)
        const tried = fit(model, history)
        if (this.cost(tried) < this.cost(this.best)) this.best = tried

        if (++this.tries % triesPerRound === 0) {
            if (this.best === this.roundsBest) this.stride = Math.sqrt(this.stride)
            this.roundsBest = this.best
        }
        // The next step would make the fits so far stale.
        const mostTries = Math.min(ROUNDS * triesPerRound, history.stepMs / (2 * SEARCH_PAUSE_MS))
        return this.tries < mostTries ? undefined : this.conclude()
    }

    private cost({ model, misfit }: Fit): number {
        const straying = STRAYING_PENALTY * Math.log(model.shortShare / USUAL_SHORT_SHARE) ** 2
        return misfit * (1 + straying + (hasOpposites() ? UNEVEN_PENALTY * Math.log(model.lowering) ** 2 : 0))
    }

    private conclude(): Fit | undefined {
        const best = this.best
        this.best = this.roundsBest = undefined
        if (best.misfit < PROMISING_MISFIT) this.guess = best.model
        const sureness = best.variety / (best.misfit + MISFIT_FLOOR)
        if (best.misfit > USABLE_MISFIT || sureness < this.sureness) return undefined
        this.sureness = sureness
        this.model = best.model
        return best
    }

    private makeRoom(): void {
        const history = this.history
        const lateMs = (this.guess ?? this.model)?.lateMs ?? 0
        // Until a response has shown, the switching that should cause one must stay in view.
        const isAwaited = !this.guess && Math.abs(history.drives[1]) > (this.model ? 0.9 : 0)
        if (isAwaited || history.stepMs * STEPS_PER_LATENESS < lateMs) history.doubleSteps()
        else history.dropOldest(lateMs)
    }
}
