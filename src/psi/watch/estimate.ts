// The one estimate of a reading: a Kalman filter of its value, its drift, and the rate of each output that moves it.
//
//     slope = drift + Σ rate × the output's level, delayed
//
// A steady output cannot be told from the drift, so a rate becomes certain only as its output is switched.
import * as ds from "@devicescript/core"
import type { Sensor } from "../../parts/sensor"
import type { Need } from "../need"
import type { Influence } from "./influence"

/** Places in the state. The rates follow. */
const VALUE = 0
const DRIFT = 1

/** A change is believed from this many of the sensor's steps, and this many times its noise. */
const STEPS_TO_BELIEVE = 1.5
const NOISE_TO_BELIEVE = 4.5
const BUSY_STEPS_PER_PERIOD = 8
const IDLE_STEPS_PER_PERIOD = 3
/** At the start, a rate may be this many times what was declared or learned, or this many times a guess. */
const KNOWN_RATE_DOUBT = 2
const GUESSED_RATE_DOUBT = 100
/** In a period, the drift wanders by this share of all that moves the reading, and a rate by this share of itself. */
const DRIFT_WANDER = 0.07
const RATE_WANDER = 0.03
/** A lateness may be wrong by this share, and a dose by this. */
const LATENESS_DOUBT = 0.5
const DOSE_DOUBT = 0.1
/** Errors in a row add up, each counting this much at the next. So many deviations of them are a surprise. */
const ERROR_FADING = 0.8
const SURPRISE = 6

/** The least change in a reading that is more than its step and its noise. */
export function floorOf(sensor: Sensor): number {
    return Math.max(STEPS_TO_BELIEVE * sensor.step(), NOISE_TO_BELIEVE * sensor.noise())
}

/** @devsWhenUsed */
export class Estimate {
    /** How long its latest step was, if that was at this look; else 0. */
    stepMs: number
    /** See `floorOf`. */
    floor: number
    slope: number
    /** When the reading last did what was not foreseen. */
    surprisedMs: number

    private readonly state: number[]
    /** Row after row, in one list, as each list costs heap. */
    private readonly covariance: number[]
    private steppedMs: number | undefined
    private dueMs: number
    private errors: number
    /** A sensor's noise is known only after a while, so the first readings count for less. */
    private unknownNoise: number
    /** Of the readings since the last step. */
    private sum: number
    private count: number

    constructor(
        private readonly need: Need,
        readonly influences: Influence[],
    ) {
        const size = DRIFT + 1 + influences.length
        this.floor = this.slope = this.dueMs = this.errors = this.sum = this.count = 0
        this.surprisedMs = -Infinity
        this.state = zeros(size)
        this.covariance = zeros(size * size)
        let place = DRIFT
        for (const influence of influences) influence.join(this, ++place)
    }

    rateOf(influence: Influence): number {
        return this.state[influence.place]
    }

    deviationOf(influence: Influence): number {
        return Math.sqrt(Math.abs(this.covariance[influence.place * (this.state.length + 1)]))
    }

    /** Takes a rate for 0, with no confidence, and keeps the slope. So the next switching alone measures it. */
    forget(influence: Influence): void {
        const state = this.state
        state[DRIFT] += influence.push() * state[influence.place]
        state[influence.place] = 0
        this.loosenRate(influence, 9 * (influence.ratePerMs() ** 2 + this.slope ** 2), influence.push())
    }

    /** An output is about to start, so the next step should not wait. */
    hurry(): void {
        this.dueMs = 0
    }

    /** After each sensing. */
    observe(): void {
        const { state, need } = this
        const reading = need.reading
        this.stepMs = 0
        // A band that follows a schedule has no width until the time is known.
        if (reading === undefined || need.hysteresis === Infinity) return
        if (this.steppedMs === undefined) this.begin(reading)
        this.sum += reading
        this.count++
        const stepMs = ds.millis() - this.steppedMs
        const isLeap = Math.abs(reading - state[VALUE] - this.slope * stepMs) > 1.5 * need.hysteresis + 3 * this.floor
        if ((ds.millis() < this.dueMs && !isLeap) || stepMs === 0) return
        for (const influence of this.influences) if (influence.isSoaking(stepMs)) return
        this.step(reading, stepMs, isLeap)
        this.steppedMs = ds.millis()
        this.stepMs = stepMs
        this.sum = this.count = 0
    }

    /** What was declared or learned of a rate sets its scale, and is no evidence. */
    private begin(reading: number): void {
        this.steppedMs = ds.millis() - 1
        this.state[VALUE] = reading
        this.covariance[VALUE] = this.unknownNoise = (this.need.sensor.margin() / 4) ** 2
        for (const influence of this.influences) {
            const spread = (influence.ratePerMs() * (influence.isKnown() ? KNOWN_RATE_DOUBT : GUESSED_RATE_DOUBT)) ** 2
            this.widen(influence.place, spread)
            this.widen(DRIFT, spread)
        }
    }

    private step(latest: number, stepMs: number, isLeap: boolean): void {
        const { state, need } = this
        const sensor = need.sensor
        this.floor = floorOf(sensor)
        let periodMs = Infinity
        let steps = IDLE_STEPS_PER_PERIOD
        for (const influence of this.influences) {
            influence.follow(stepMs)
            periodMs = Math.min(periodMs, influence.periodMs)
            if (influence.isBusy()) steps = BUSY_STEPS_PER_PERIOD
        }
        this.dueMs = ds.millis() + periodMs / steps
        const flows = this.predict(stepMs, periodMs)

        // The mean of the readings is quieter than the last, as long as they lie on a line.
        const count = isLeap || stepMs > periodMs / 2 ? 1 : this.count
        const reading = count > 1 ? (this.sum + (this.slope * stepMs * (count - 1)) / 2) / count : latest
        const noise = sensor.noise() ** 2 / count + (sensor.step() / 2) ** 2 + this.unknownNoise
        this.unknownNoise = Math.max(this.unknownNoise / 2, (need.hysteresis / 100) ** 2)
        const error = reading - state[VALUE]
        const isNews = this.surprisedMs !== this.steppedMs
        this.errors = ERROR_FADING * this.errors + error / Math.sqrt(this.covariance[VALUE] + noise)
        if (Math.abs(this.errors) > SURPRISE || (isLeap && isNews)) {
            this.loosen(error, flows + Math.abs(error) / stepMs)
            // A first surprise may be a jump, which says nothing of slopes.
            if (isNews && !this.suspect()) state[VALUE] = reading
        }
        this.correct(reading - state[VALUE], noise)

        this.slope = state[DRIFT]
        for (const influence of this.influences) this.slope += influence.push() * state[influence.place]
    }

    /** Moves the value on, and lets all grow less certain. Gives the sum of all that moves the reading. */
    private predict(stepMs: number, periodMs: number): number {
        const state = this.state
        const periods = stepMs / periodMs
        let flows = Math.abs(state[DRIFT]) + this.floor / periodMs / 2
        // A quiet probe's steps are not noise: they do not average out.
        let spread = periods * (this.need.sensor.step() / 2) ** 2
        this.moveBy(DRIFT, stepMs)
        for (const influence of this.influences) {
            const { place, level, felt } = influence
            const rate = Math.abs(state[place])
            this.widen(place, periods * (RATE_WANDER * rate) ** 2)
            if (felt === 0) continue
            this.moveBy(place, stepMs * influence.push())
            flows += rate * felt
            const mayBe = Math.max(
                rate,
                Math.min(this.deviationOf(influence), influence.ratePerMs() + Math.abs(this.slope)),
            )
            spread += influence.isDose()
                ? (DOSE_DOUBT * rate * level * stepMs) ** 2
                : 2 * stepMs * influence.lateMs() * (LATENESS_DOUBT * mayBe * (level - felt)) ** 2
        }
        this.widen(VALUE, spread)
        // What has upset the reading is seldom over at once.
        const isShaken = ds.millis() < this.surprisedMs + periodMs && !this.suspect()
        this.widen(DRIFT, periods * ((isShaken ? 1 : DRIFT_WANDER) * flows) ** 2)
        return flows
    }

    /** Adds so much of one part of the state to the value. */
    private moveBy(place: number, factor: number): void {
        const { state, covariance } = this
        const size = state.length
        const row = place * size
        state[VALUE] += factor * state[place]
        covariance[VALUE] += factor * (2 * covariance[place] + factor * covariance[row + place])
        for (let other = DRIFT; other < size; other++) {
            covariance[other * size] = covariance[other] += factor * covariance[row + other]
        }
    }

    private widen(place: number, spread: number): void {
        this.covariance[place * (this.state.length + 1)] += spread
    }

    /** The output that is in question and has just been switched, if there is one. */
    private suspect(): Influence | undefined {
        for (const influence of this.influences) if (influence.watch.isInDoubt() && influence.isBusy()) return influence
        return undefined
    }

    /** After a surprise, the drift or any rate may have changed. A suspect takes the blame in place of the drift. */
    private loosen(error: number, slope: number): void {
        const suspect = this.suspect()
        this.errors = 0
        this.surprisedMs = ds.millis()
        this.widen(VALUE, error * error)
        if (suspect) this.loosenRate(suspect, slope * slope, suspect.watch.isPausing() ? suspect.effect.sign : 0)
        else this.widen(DRIFT, slope * slope)
        for (const influence of this.influences) {
            const rate = Math.max(influence.ratePerMs(), this.rateOf(influence))
            if (influence !== suspect && this.deviationOf(influence) < rate) this.widen(influence.place, rate * rate)
        }
    }

    /** Makes a rate less certain, but not the slope that it would give at this push. */
    private loosenRate({ place }: Influence, spread: number, push: number): void {
        const size = this.state.length
        this.widen(place, spread)
        this.widen(DRIFT, push * push * spread)
        this.covariance[size + place] = this.covariance[place * size + DRIFT] -= push * spread
    }

    private correct(error: number, noise: number): void {
        const { state, covariance } = this
        const size = state.length
        const spread = covariance[VALUE] + noise
        // From the end, so that each of the value's own covariances, in the first row, is changed only after its last use.
        for (let place = size - 1; place >= VALUE; place--) {
            const gain = covariance[place] / spread
            state[place] += gain * error
            for (let other = place; other >= VALUE; other--) {
                covariance[other * size + place] = covariance[place * size + other] -= gain * covariance[other]
            }
        }
    }
}

function zeros(count: number): number[] {
    const list: number[] = []
    list.insert(0, count)
    for (let index = 0; index < count; index++) list[index] = 0
    return list
}
