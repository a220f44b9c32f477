// Runs the model beside the real thing, and so knows the drift, and what is still on its way through the lags. It goes by
// the drive that the outputs really had, so nothing winds up while one is held back.
import { Lag, lagsOf, Model, pass } from "./model"

/** How fast it comes round to the reading, in units of the lateness. It can be quicker where the short lags are short. */
const ALERTNESS = 10
const ALERTNESS_MARGIN = 0.25
/** The most that the probe's noise may shake the estimate of the holding drive, roughly, as a share of full drive. */
const MOST_SHAKE = 0.04
/** The long lag is counted a little short, so that an approach ends, where it would otherwise only creep closer. */
const LONG_LAG_WEIGHT = 0.8

/** @devsWhenUsed */
export class Tracker {
    model: Model
    /** The reading without its noise; undefined while there is none. */
    expected: number | undefined

    private lags: Lag[]
    private driftPerMs: number

    /** It starts from a plant that `holding` keeps still. */
    constructor(
        model: Model,
        private readonly tickMs: number,
        holding: number,
    ) {
        this.model = model
        this.lags = lagsOf(model, tickMs, holding)
        this.driftPerMs = -holding * model.ratePerMs
    }

    /** Goes over to another model, with its lags as they stand. The slope stays as it was. */
    adopt(model: Model, lags = this.lags): void {
        this.driftPerMs += this.model.ratePerMs * this.lags[2].level - model.ratePerMs * lags[2].level
        this.model = model
        this.lags = lagsOf(model, this.tickMs, 0)
        for (let index = 0; index < lags.length; index++) this.lags[index].level = lags[index].level
    }

    /** `noise` is the usual change between two readings. */
    tick(reading: number | undefined, drive: number, noise: number): void {
        const { model, tickMs, expected } = this
        const flow = pass(model, this.lags, drive, tickMs)
        this.expected = reading
        if (reading === undefined || expected === undefined) return

        const foreseen = expected + (model.ratePerMs * flow + this.driftPerMs) * tickMs
        const haste = Math.min(
            (ALERTNESS * tickMs) / model.lateMs / (model.shortShare + ALERTNESS_MARGIN),
            ((MOST_SHAKE * model.ratePerMs * tickMs) / noise) ** (2 / 3),
        )
        // A critically damped alpha-beta filter.
        const kept = 1 / (1 + haste)
        const surprise = reading - foreseen
        this.expected = reading - kept * kept * surprise
        this.driftPerMs += ((1 - kept) ** 2 * surprise) / tickMs - model.leakPerMs * (this.expected - expected)
    }

    /** The drive that would keep the reading still. */
    holding(): number {
        return -this.driftPerMs / this.model.ratePerMs
    }

    /** The drive of late, as the long lag holds it. */
    pushing(): number {
        return this.lags[0].level
    }

    /** Where the reading would come to rest, were the drive `holding` from now on. */
    coastsTo(holding: number): number {
        let stored = 0
        let weight = LONG_LAG_WEIGHT
        for (const lag of this.lags) {
            stored += weight * lag.ms * (lag.level - holding)
            weight = 1
        }
        return this.expected + this.model.ratePerMs * stored
    }
}
