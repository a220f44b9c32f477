import type { Action } from "./action"
import { hasBackups, hasJudging } from "./features"
import { remember, standing, streak } from "./memory"
import { feel, mood } from "./mood"
import { DIRE_URGE } from "./motive"
import type { Need } from "./need"
import type { Lever } from "./regulator"
import { Influence } from "./watch/influence"

/**
 * What an action does to a need. Make one with `raises` or `lowers`.
 * @devsWhenUsed
 */
export class Effect {
    /** Set when the mind starts. @internal */
    action: Action
    /** False for one that is too slight to be judged, or to be enough. @internal */
    isMajor: boolean
    /** How many of its latest events were failures. @internal */
    failures: number
    /** After a failure, when it gets a run of its own again. @internal */
    retryAtMs: number
    /** What its output does to its sensor's reading, if it is major and has both. @internal */
    influence: Influence | undefined
    private _lever: Lever | undefined
    /** The reading at the start of the period that is being judged, and how fast it was going the other way. */
    private from: number | undefined
    private headwind: number
    /** Where its events are in the memory. */
    private slot: number

    /** @internal */
    constructor(
        /** @internal */
        readonly need: Need,
        /** 1 if it raises the reading, and -1 if it lowers it. @internal */
        readonly sign: number,
        /** As declared. @internal */
        readonly amount: number | undefined,
    ) {}

    /** How far it moves the reading within its action's `withinMs`: as declared, or else as learned. @internal */
    size(): number {
        if (this.amount !== undefined) return this.amount
        return this.influence ? this.influence.ratePerMs() * this.action.withinMs : this.need.hysteresis
    }

    /** The need's reading, counted in the direction of this effect. @internal */
    height(): number {
        return this.sign * this.need.reading
    }

    /** How far the reading is short of where this effect would bring it. @internal */
    lack(): number {
        return this.sign * this.need.goalOf(this.sign) - this.height()
    }

    /** Whether its need asks to be moved this way. @internal */
    isWanted(): boolean {
        return this.need.motive?.direction === this.sign
    }

    /** Whether one `withinMs` can tell how it has turned out: it has an amount, of more than the sensor's steps. @internal */
    canBeJudged(): boolean {
        return !this.isWatched() || (this.amount > 2 * this.need.sensor.step() && !this._lever)
    }

    /** Whether its output is owed a turn for another need that is dire. @internal */
    isOwedElsewhere(): boolean {
        for (const other of this.action.options.effects) {
            if (other !== this && other.isWanted() && other.need.urge() >= DIRE_URGE) return true
        }
        return false
    }

    /** Expected relief for the cost. 0 for a minor effect, which is so the last resort. @internal */
    worth(): number {
        const action = this.action
        return this.isMajor ? (standing(this.slot) * this.size()) / action.withinMs / (action.options.cost ?? 1) : 0
    }

    /** Its influence is stored, so it is declared at the top level. @internal */
    declareInfluence(action: Action): void {
        this.influence = new Influence(action, this)
    }

    /** Takes up its events from before a power cut. @internal */
    takeUp(slot: number, isMajor: boolean): void {
        this.isMajor = isMajor
        this.failures = this.retryAtMs = 0
        if (this.influence && (!isMajor || (hasBackups() && this.hasTwin()))) {
            this.influence.discard()
            this.influence = undefined
        }
        if (!hasJudging()) return
        this.slot = slot
        this.failures = streak(slot, false)
    }

    /** Whether an earlier action drives the same output for this need, and so has the one rate that there is. */
    private hasTwin(): boolean {
        for (const other of this.need.effects) {
            if (other === this) break
            if (other.influence && other.action.output === this.action.output) return true
        }
        return false
    }

    /** Whether the watch, and not the judge of its runs, says if its output works. @internal */
    isWatched(): boolean {
        return !!this.influence || (hasBackups() && this.hasTwin())
    }

    /** Hands its output to a target's controller. @internal */
    makeLever(): Lever {
        const { action, influence, sign } = this
        const isTrusted = (): boolean => !action.watch.hasFailed()
        const believes = (ratePerMs: number): boolean => !action.watch.isInDoubt() && ratePerMs > influence.rise() / 2
        const response = influence.learned()
        return (this._lever = { name: action.name, sign, output: action.output, response, isTrusted, believes })
    }

    /** Undefined unless a target's controller drives its output. @internal */
    lever(): Lever | undefined {
        return this._lever
    }

    /** Begins a period that it is to be judged by. At an onset, the trend from before is its headwind. @internal */
    markPeriod(isOnset: boolean): void {
        this.from = this.need.reading
        this.headwind = isOnset ? Math.max(0, -this.sign * this.need.trend()) : 0
    }

    /** How far the reading has moved the right way in this period; 0 if either end of that is unknown. @internal */
    progress(): number {
        const reading = this.need.reading
        return reading === undefined || this.from === undefined ? 0 : this.sign * (reading - this.from)
    }

    /** How much of its size has come about in this period. Standing still against a headwind counts. @internal */
    shareShown(judgedMs: number): number {
        const expected = this.size() * Math.max(0.4, Math.min(1, judgedMs / this.action.withinMs))
        return (this.progress() + Math.min(this.headwind * judgedMs, expected)) / expected
    }

    /** @internal */
    successes(): number {
        return streak(this.slot, true)
    }

    /** Adds an event, with the pleasure that it caused: from -1 to 1, and never 0. @internal */
    record(pleasure: number, nowMs: number): void {
        feel(pleasure, streak(this.slot, pleasure > 0))
        remember(this.slot, pleasure)
        this.failures = streak(this.slot, false)
        // The wait doubles with each failure in a row, as far as the memory reaches, and a good mood shortens it.
        this.retryAtMs = nowMs + this.action.withinMs * 2 ** (this.failures - 1) * (1 - mood().pleasure / 2)
        this.action.reconsider()
    }
}

/**
 * The action raises the need's reading. `amount` is by about how much, in its sensor's unit, within the action's
 * `withinMs`. Left out, it is learned.
 */
export function raises(need: Need, amount?: number): Effect {
    return new Effect(need, 1, amount)
}

/** The action lowers the need's reading. `amount` is as for `raises`. */
export function lowers(need: Need, amount?: number): Effect {
    return new Effect(need, -1, amount)
}
