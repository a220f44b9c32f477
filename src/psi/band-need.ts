// A need to keep a value within a band: its motive begins at a bound, and ends some way inside.
import { Amount, valueOf } from "../parts/amount"
import { Stored, stored } from "../store/stored"
import { bandProblem, isMoving, KeptBand } from "./band"
import { hasMovingGoals } from "./features"
import { Need, NeedOptions, passOn } from "./need"

/** A motive ends at most this share of its way early, or it would begin again at once. */
const MOST_EARLY_SHARE = 0.8

/** Earlier releases kept all bands in this one record, by the need's name. It is only read. */
let earlierBands: Stored<Record<string, KeptBand>>

/** @devsWhenUsed */
export class BandNeed extends Need {
    constructor(name: string, unit: string, options: NeedOptions) {
        super(name, unit, options)
        if (!earlierBands) earlierBands = stored<Record<string, KeptBand>>("bands", { version: 1, initial: {} })
        this.declareBounds(fixed(options.low), fixed(options.high))
    }

    override setBand(low: number | undefined, high: number | undefined): string | undefined {
        if (!this.kept || !this.isStarted()) return `${this.name}: has no band to change`
        let problem =
            bandProblem(this, low ?? this.low, high ?? this.high) ?? this.unreadable(low) ?? this.unreadable(high)
        if (hasMovingGoals()) problem = problem ?? passOn(this.options.low, low) ?? passOn(this.options.high, high)
        if (problem) return `${this.name}: ${problem}`
        this.low = low ?? this.low
        this.high = high ?? this.high
        this.kept.value.band = [this.low ?? null, this.high ?? null]
        this.kept.saveChange()
        return undefined
    }

    override start(_slot: number): void {
        this.takeUpBand()
    }

    /** A stored band that today's firmware would refuse is dropped. */
    protected takeUpBand(): void {
        if (hasMovingGoals()) this.followBounds()
        const band = this.kept.value.band ?? earlierBands.value[this.name]
        if (!Array.isArray(band) || bandProblem(this, band[0] ?? undefined, band[1] ?? undefined)) return
        this.low = band[0] ?? undefined
        this.high = band[1] ?? undefined
    }

    override weigh(elapsedMs: number): number {
        if (hasMovingGoals()) this.followBounds()
        const value = this.amount
        if (value === undefined || this.kept?.value.isOff) {
            this.turn(0)
            return Infinity
        }
        // No arithmetic on what may be undefined: the RP2040 makes it an infinity, and not NaN.
        const toLow = this.low === undefined ? Infinity : value - this.low - this.margin
        const toHigh = this.high === undefined ? Infinity : this.high - value - this.margin
        if (!this.motive || this.isAsGoodAsThere()) this.turn(toLow < 0 ? 1 : toHigh < 0 ? -1 : 0)
        const motive = this.motive
        if (!motive) return this.timeToCoverMs(this.lead < 0 ? -toLow : toHigh)
        const direction = motive.direction
        const goal = this.goalOf(direction)
        motive.weigh(direction * (goal - value), direction * (goal - this.criticalOn(-direction)), elapsedMs)
        return this.timeToCoverMs(goal - value)
    }

    /** With no bound on that side, it is the other bound. */
    override goalOf(direction: number): number {
        const bound = direction > 0 ? this.low : this.high
        return bound === undefined ? (this.low ?? this.high) : bound + direction * this.hysteresis
    }

    /** A motive ends early by what the outputs that work for it will still do once they are off. */
    private isAsGoodAsThere(): boolean {
        const direction = this.motive.direction
        const lack = direction * (this.goalOf(direction) - this.amount)
        if (lack > MOST_EARLY_SHARE * (this.hysteresis - this.margin)) return false
        let overshoot = 0
        for (const effect of this.effects)
            if (effect.influence && effect.sign === direction) overshoot += effect.influence.overshootAhead()
        return lack <= overshoot
    }

    private timeToCoverMs(distance: number): number {
        return distance * this.lead > 0 ? distance / this.trend() : Infinity
    }

    private unreadable(value: number | undefined): string | undefined {
        const limits = this.readable()
        return value < limits[0] || value > limits[1] ? `${value} is out of its sensor's range` : undefined
    }

    private declareBounds(low: number | undefined, high: number | undefined): void {
        const under = low === undefined ? Infinity : low - this.criticalLow
        const over = high === undefined ? Infinity : Math.min(this.criticalHigh - high, high - (low ?? -Infinity))
        this.low = low
        this.high = high
        this.hysteresis = this.options.hysteresis ?? this.margin + Math.min(under, over) / 4
    }

    /** Takes up what a setting or a schedule says now. If that is refused, the last band holds. */
    private followBounds(): void {
        const { options, low, high, hysteresis } = this
        if (!isMoving(options.low) && !isMoving(options.high)) return
        this.declareBounds(present(options.low, low), present(options.high, high))
        const problem = bandProblem(this, this.low, this.high)
        this.refuseBand(problem)
        if (!problem) return
        this.low = low
        this.high = high
        this.hysteresis = hysteresis
    }
}

/** A bound that is not a number is not known until the mind runs. */
function fixed(bound: Amount | undefined): number | undefined {
    return typeof bound === "number" ? bound : undefined
}

function present(bound: Amount | undefined, last: number | undefined): number | undefined {
    return isMoving(bound) ? (valueOf(bound) ?? last) : last
}
