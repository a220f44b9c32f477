import { Sensor } from "../parts/sensor"
import { changeBand } from "./band"
import { Effect } from "./effect"

/** What is comfortable, in the need's own unit. A side that is left out is open. */
export interface Band {
    low?: number
    high?: number
    /** Where the urge reaches 1. Each bounded side needs one. */
    criticalLow?: number
    criticalHigh?: number
    /** A motive begins this far inside the band, so that a slow action is in time. Default 0. */
    margin?: number
    /** A motive ends this far inside the band. Default: a quarter of the way from the bound to its critical value. */
    hysteresis?: number
    /** Weighs its urge against those of other needs. Default 1. */
    importance?: number
}

export interface NeedOptions extends Band {
    sensor: Sensor
}

/**
 * A value that the device keeps within a band.
 * @devsWhenUsed
 */
export class Need {
    low: number | undefined
    high: number | undefined
    readonly criticalLow: number | undefined
    readonly criticalHigh: number | undefined
    /** What feeds it; undefined for upkeep. */
    readonly sensor: Sensor | undefined

    _margin: number
    _hysteresis: number
    _importance: number
    _effects: Effect[]
    /** In a set of wishes, this bit stands for "raise it" and the next for "lower it". */
    _bit: number
    _value: number
    /** What actions move at once, and are judged by. It differs from the value for a need that adds up. */
    _reading: number
    /** How far the reading is ahead of its average over about `_trendMs`: its trend. */
    _lead: number
    _trendMs: number
    /** While it is a motive, 1 for "raise it" or -1 for "lower it"; else 0. */
    _direction: number
    /** Of the motive: its bit, the value at which it ends, and how far that is from the critical one. */
    _wish: number
    _goal: number
    _span: number
    /** The effects that serve the motive, the best first. */
    _remedies: Effect[]
    /** The most failures in a row of any of them. */
    _setbacks: number
    _urge: number
    _strength: number
    /** How long it has been outside its band, counted faster while it gets worse. */
    _outsideMs: number
    /** How long it has lost to other motives while owed a turn, and how long it has had its turn since. */
    _waitedMs: number
    _servedMs: number

    constructor(
        readonly name: string,
        readonly unit: string,
        band: Band,
        sensor: Sensor,
    ) {
        this.sensor = sensor
        this.low = band.low
        this.high = band.high
        this.criticalLow = band.criticalLow
        this.criticalHigh = band.criticalHigh
        this._margin = band.margin ?? 0
        const reach = Math.min(
            band.low === undefined ? Infinity : band.low - band.criticalLow,
            band.high === undefined
                ? Infinity
                : Math.min(band.criticalHigh - band.high, band.high - (band.low ?? -Infinity)),
        )
        this._hysteresis = band.hysteresis ?? this._margin + reach / 4
        this._importance = band.importance ?? 1
        this._effects = []

        this._trendMs =
            this._setbacks =
            this._lead =
            this._direction =
            this._urge =
            this._outsideMs =
            this._waitedMs =
            this._servedMs =
                0
    }

    /** As of the latest decision; undefined while its sensor has no reading. */
    value(): number | undefined {
        return this._value
    }

    /** 0 unless it is a motive; then from 0 where the motive ends, to 1 at the critical value and beyond. */
    urge(): number {
        return this._urge
    }

    isComfortable(): boolean {
        const value = this._value
        return value !== undefined && !(value < this.low || value > this.high)
    }

    /** Changes the band, and stores it. A side left undefined stays. Gives the reason if it refuses. */
    setBand(low: number | undefined, high: number | undefined): string | undefined {
        return changeBand(this, low ?? this.low, high ?? this.high)
    }

    /** Brings the value and the reading up to date, and gives the value. */
    _sense(elapsedMs: number): number | undefined {
        const reading = this.sensor.value()
        const lead = reading === undefined || this._reading === undefined ? 0 : this._lead + reading - this._reading
        // A gap or a jump is no trend.
        this._lead = lead * lead < this._hysteresis ** 2 ? lead / (1 + elapsedMs / this._trendMs) : 0
        return (this._value = this._reading = reading)
    }

    /** Whether an effect that once showed has stopped doing any good, given the progress of its latest period. */
    _isStalled(effect: Effect, progress: number): boolean {
        return progress < effect._size / 50
    }

    /** Only upkeep is restored by the mere end of an action. */
    _restore?(amount: number): void
}

/** A need to keep a sensor's reading within a band. */
export function need(name: string, options: NeedOptions): Need {
    return new Need(name, options.sensor?.unit, options, options.sensor)
}
