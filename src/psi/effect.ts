import type { Action } from "./action"
import { remember, standing, streak } from "./memory"
import type { Watch } from "./model/watch"
import { feel, mood } from "./mood"
import type { Need } from "./need"

/**
 * What an action does to a need, and how that has turned out lately.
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
    /** Keeps the model of what the output does to the reading. Not every effect has one. @internal */
    watch: Watch | undefined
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
        return this.amount ?? (this.watch ? this.watch.model.ratePerMs() * this.action.withinMs : this.need.hysteresis)
    }

    /** The need's reading, counted in the direction of this effect. @internal */
    height(): number {
        return this.sign * this.need.reading
    }

    /** Expected relief for the cost. 0 for a minor effect, which is so the last resort. @internal */
    worth(): number {
        const action = this.action
        return this.isMajor ? (standing(this.slot) * this.size()) / action.withinMs / (action.options.cost ?? 1) : 0
    }

    /** Takes up its events from before a power cut. @internal */
    recall(slot: number): void {
        this.slot = slot
        this.failures = streak(slot, false)
        this.retryAtMs = 0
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

export function lowers(need: Need, amount?: number): Effect {
    return new Effect(need, -1, amount)
}
