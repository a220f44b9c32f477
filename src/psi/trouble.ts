// A fault that no action is to blame for, known by a change that nothing the device did can explain.
import * as ds from "@devicescript/core"
import { clearAlert, raiseAlert } from "../parts/alerts"
import { demand } from "../kernel/errors"
import { noteDeclaration } from "../parts/manifest"
import { isPositive } from "./band"
import type { Effect } from "./effect"
import type { Need } from "./need"

/**
 * How a trouble shows in the readings.
 * @manifest
 */
export interface TroubleOptions {
    /** The least that it does to a need's reading, such as `lowers(damp, 10)`. Half of that shows within `withinMs`. */
    shows: Effect
    /** A change in another reading that would do as much by itself, such as `raises(warmth, 2.5)`. */
    unless?: Effect
    /** Default 15 minutes. It is named once it has lasted two such periods more. */
    withinMs?: number
    /** Ends its alert: what a person should look at. */
    advice?: string
}

const DEFAULT_WITHIN_MS = 900_000
const PERIODS_TO_ALERT = 3
/** A change that is still too small after this many periods was something else. */
const PERIODS_TO_DISMISS = 5
/** The rest are shares of the declared amount. This much in a period is too sudden for the weather. */
const SUDDEN = 0.5
/** This much between two looks is no physical change, but a sensor's. */
const JUMP = 0.8
/** A period in which it goes back by this much is one of recovery. */
const RECOVERING = 0.08
/** The alert clears after this much recovery with no relapse, or when no more than `LEFT` is left. */
const RECOVERED = 0.5
const LEFT = 0.25
/** An output's cycles hide some periods of recovery, so one of standstill leaves this share of it. */
const STANDSTILL = 0.9
const TOPIC = "trouble"

/** The two readings, each as a multiple of its declared amount, in the direction that was declared. */
type Readings = [shows: number, unless: number]

function scaled(effect: Effect | undefined): number | undefined {
    const reading = effect?.need.reading
    return !effect ? 0 : reading === undefined ? undefined : (effect.sign * reading) / effect.amount
}

/** How far the trouble has come, or gone, less what the other reading accounts for. */
function unexplained(from: Readings, to: Readings): number {
    const change = to[0] - from[0]
    const excuse = to[1] - from[1]
    return change > 0 ? Math.max(0, change - Math.max(0, excuse)) : Math.min(0, change - Math.min(0, excuse))
}

/**
 * A fault that shows only in a reading, such as an open door. List it in the `troubles` of `mind`.
 * @devsWhenUsed
 */
export class Trouble {
    private latest: number
    /** The start of this period; undefined while there is no telling. */
    private from: Readings
    private sinceMs: number
    /** From before the sudden change, and the periods since then. */
    private before: Readings
    private periods: number
    /** Undefined unless the alert stands. */
    private recovery: number

    constructor(
        readonly name: string,
        private readonly options: TroubleOptions,
    ) {}

    /** Refuses a declaration that makes no sense. @internal */
    check(needs: Need[]): void {
        const { name, options } = this
        for (const effect of [options.shows, options.unless ?? options.shows]) {
            const need = effect?.need
            demand(needs.includes(need) && need.sensor, name, "needs an effect on a sensed need of the mind")
            demand(isPositive(effect.amount), name, `its effect on ${need.name} must be a positive amount`)
        }
        demand(isPositive(options.withinMs ?? 1), name, "withinMs must be positive")
    }

    /** @internal */
    look(): void {
        const options = this.options
        const now: Readings = [scaled(options.shows), scaled(options.unless)]
        const isKnown = now[0] !== undefined && now[1] !== undefined
        const isSteady = isKnown && this.from && Math.abs(now[0] - this.latest) < JUMP
        this.latest = now[0]
        if (isSteady && !this.isActedOut()) {
            if (ds.millis() < this.sinceMs + (options.withinMs ?? DEFAULT_WITHIN_MS)) return
            this.weigh(now)
        } else {
            this.periods = 0
        }
        this.from = isKnown ? now : undefined
        this.sinceMs = ds.millis()
    }

    /** Whether an action that does the same has been at work in this period, on a person's word too. */
    private isActedOut(): boolean {
        const shows = this.options.shows
        for (const effect of shows.need.effects) {
            const action = effect.action
            if (effect.sign === shows.sign && (action.run || action.hasWorkedSince(this.sinceMs))) return true
        }
        return false
    }

    private weigh(now: Readings): void {
        const step = unexplained(this.from, now)
        if (this.recovery !== undefined) {
            this.recovery =
                step < -RECOVERING ? this.recovery - step : step > RECOVERING ? 0 : STANDSTILL * this.recovery
            if (this.recovery < RECOVERED && now[0] - this.before[0] > LEFT) return
            this.recovery = undefined
            this.periods = 0
            return clearAlert(this.name, TOPIC)
        }
        if (!this.periods) this.before = this.from
        const total = unexplained(this.before, now)
        if (step < -RECOVERING || total < SUDDEN || ++this.periods > PERIODS_TO_DISMISS) this.periods = 0
        if (this.periods < PERIODS_TO_ALERT || total < 1) return
        const shows = this.options.shows
        const need = shows.need
        const was = Math.round(10 * this.before[0] * shows.sign * shows.amount) / 10
        const change = `${need.name} went from ${was} to ${Math.round(10 * need.reading) / 10} ${need.sensor.unit}`
        const advice = this.options.advice ?? "check it"
        this.recovery = 0
        raiseAlert(this.name, `${this.name} suspected: ${change} by itself; ${advice}`, TOPIC)
    }
}

/** Something that the device can neither cause nor cure, such as an open door, and calls a person for. */
export function trouble(name: string, options: TroubleOptions): Trouble {
    noteDeclaration(name, options)
    return new Trouble(name, options)
}
