// Measures an output's work by what it delivers. All is counted in time at the stated rate, which budgets and timed
// runs know already: a meter makes that time pass faster or slower.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import type { Actuator } from "./actuator"
import { clearAlert, raiseAlert, repeatAlert, settleAlert } from "./alerts"
import { Amount, checkAmount, valueOf } from "./amount"
import { Block, Bond } from "./limits"
import { noteDeclaration } from "./manifest"
import type { Sensor } from "./sensor"

/**
 * How much a pump or a valve moves, so that it can be dosed by volume.
 * @manifest
 */
export interface DeliversOptions {
    /** How much it delivers in a minute, as you have measured it. */
    perMinute: Amount
    /** Such as "mL". */
    unit: string
    /** A sensor that reads the true flow, in that unit a minute. */
    meter?: Sensor
    /** The most in any 24 hours. */
    dailyLimit?: Amount
}

const MINUTE_MS = 60_000
/** A meter that shows less than this share of the stated rate is not believed, or a dead one would never end a dose. */
const LEAST_SHARE = 0.5
/** A shorter run says little, as a flow takes a while to start. */
const JUDGED_RUN_MS = 10_000
const METER_EVERY_MS = 1000
/** A dose that limits hold back for this long is given up. */
const PATIENCE_MS = 10 * MINUTE_MS

export class Dispenser implements Bond {
    /** The work of the runs that have ended, and the output's time on after them. */
    private doneMs: number
    private doneOnMs: number
    /** What the meter has shown of the present run, and the output's time on when it last did. */
    private meteredMs: number
    private meteredOnMs: number
    /** Of the dose under way. */
    private goalMs: number
    private giveUpMs: number

    constructor(
        private readonly output: Actuator,
        private readonly options: DeliversOptions,
    ) {
        noteDeclaration(output.name, options)
        this.doneMs = this.doneOnMs = this.meteredMs = this.meteredOnMs = 0
        options.meter?.watch(this)
    }

    /** How long this much takes at the stated rate. 0 while that is not known. */
    timeFor(volume: number | undefined): number {
        const perMinute = valueOf(this.options.perMinute) ?? 0
        return perMinute > 0 ? (MINUTE_MS * (volume ?? 0)) / perMinute : 0
    }

    budgetMs(): number {
        return this.options.dailyLimit === undefined ? Infinity : this.timeFor(valueOf(this.options.dailyLimit))
    }

    /** All that it has delivered since boot. */
    workMs(): number {
        const onMs = this.output.onMs()
        if (!this.options.meter) return onMs
        return this.doneMs + Math.max(this.meteredMs + this.unmeteredMs(), LEAST_SHARE * (onMs - this.doneOnMs))
    }

    give(volume: number): void {
        if (!(volume >= 0 && volume < Infinity)) throw new RangeError(`${this.output.name}: cannot dose ${volume}`)
        const forMs = this.timeFor(volume)
        this.goalMs = this.workMs() + forMs
        this.giveUpMs = ds.millis() + forMs / LEAST_SHARE + PATIENCE_MS
        this.output.wake()
    }

    look(): void {
        if (this.options.meter) this.readMeter()
        if (this.goalMs === undefined || this.asksFor()) return
        const output = this.output
        if (this.workMs() >= this.goalMs) clearAlert(output.name, "dose")
        else {
            const hold = output.holdText() ?? "it was held off"
            repeatAlert(output.name, `a dose of the ${output.name} was not completed: ${hold}`, "dose")
        }
        this.goalMs = undefined
        output.wake()
    }

    asksFor(): boolean {
        return this.goalMs !== undefined && this.workMs() < this.goalMs && ds.millis() < this.giveUpMs
    }

    dueMs(): number {
        if (!this.output.isOn()) return Infinity
        const leftMs = this.goalMs === undefined ? Infinity : Math.ceil(this.goalMs - this.workMs())
        return ds.millis() + Math.min(Math.max(1, leftMs), this.options.meter ? METER_EVERY_MS : Infinity)
    }

    blockOn(): Block | undefined {
        return undefined
    }

    describe(): string {
        return ""
    }

    private unmeteredMs(): number {
        const onMs = this.output.onMs() - this.meteredOnMs
        const flow = this.options.meter.value()
        return flow === undefined ? onMs : (onMs * this.timeFor(flow)) / MINUTE_MS
    }

    private readMeter(): void {
        const output = this.output
        const meter = this.options.meter
        const isFresh = meter.ageMs() === 0
        if (output.isOn()) meter.refresh(METER_EVERY_MS / 2)
        if (output.isOn() && !isFresh) return
        this.meteredMs += this.unmeteredMs()
        this.meteredOnMs = output.onMs()
        if (!output.isOn()) this.endRun()
    }

    private endRun(): void {
        const name = this.output.name
        const ranMs = this.meteredOnMs - this.doneOnMs
        if (ranMs >= JUDGED_RUN_MS && this.meteredMs < LEAST_SHARE * ranMs) {
            const text = `${this.options.meter.name} shows less than half of what the ${name} should deliver; check both, and the supply`
            raiseAlert(name, text, "meter")
        } else if (ranMs >= JUDGED_RUN_MS) {
            settleAlert(name, "meter")
        }
        this.doneMs = this.workMs()
        this.doneOnMs = this.meteredOnMs
        this.meteredMs = 0
    }
}

/** @manifest */
export function checkDelivers(name: string, options: DeliversOptions): void {
    checkAmount(name, "perMinute", options.perMinute)
    demand(options.perMinute !== 0, name, "perMinute must be over 0")
    demand(typeof options.unit === "string", name, 'delivers needs a unit, such as "mL"')
    if (options.dailyLimit !== undefined) checkAmount(name, "dailyLimit", options.dailyLimit)
    if (!Object.keys(options).includes("meter")) return
    demand(options.meter?.range, name, "meter needs a sensor that is declared before this output")
    const isQuick = options.meter.declaration().maxChangePerMinute !== undefined
    demand(isQuick, name, `a flow starts at once, so give ${options.meter.name} maxChangePerMinute: Infinity`)
}
