// Keeps a heater and a cooler from undoing each other. Only one may work, and the other must be called for to take over.
import { hasOpposites } from "../features"
import type { Lever } from "../regulator"

/**
 * A lateness after one has worked, the other takes over for a miss of this many tolerances; later, for less. Sooner it
 * would undo that work, so it does only if the reading would leave the tolerance.
 */
const EARLY_MISS = 0.25
/** Each takeover adds this many tolerances to the miss that the next one needs, so that no seesaw lasts. */
const RELUCTANCE = 0.12
/** That fades in this many latenesses. */
const RELUCTANCE_SPAN = 15
/** An output that has not been wanted for this many latenesses is left to other needs. */
const RELEASE = 4
const SOONEST_RELEASE_MS = 60_000

/** @devsWhenUsed */
export class Changeover {
    /** The one that may work. */
    lever: Lever | undefined
    isWanted: boolean

    private reluctance: number
    private restedMs: number
    private unwantedMs: number

    constructor(private readonly tickMs: number) {
        this.reluctance = this.restedMs = this.unwantedMs = 0
    }

    /** `miss` is how far the reading would end up short, in tolerances, on the side of the lever that is wanted. */
    tick(wanted: Lever | undefined, miss: number, lateMs: number): void {
        if (!this.lever) this.lever = wanted
        else if (hasOpposites()) this.weighTakeover(wanted, miss, lateMs)
        this.unwantedMs = wanted === this.lever ? 0 : this.unwantedMs + this.tickMs
        this.isWanted = !!this.lever && this.unwantedMs <= RELEASE * lateMs + SOONEST_RELEASE_MS
    }

    private weighTakeover(wanted: Lever | undefined, miss: number, lateMs: number): void {
        const { lever, tickMs } = this
        this.restedMs = lever.output.isOn() ? 0 : this.restedMs + tickMs
        this.reluctance /= 1 + tickMs / (RELUCTANCE_SPAN * lateMs)
        if (!wanted || wanted === lever || (this.restedMs < lateMs && miss < 1)) return
        if ((miss - this.reluctance) * this.restedMs > EARLY_MISS * lateMs) {
            this.reluctance += RELUCTANCE
            this.lever = wanted
        }
    }
}
