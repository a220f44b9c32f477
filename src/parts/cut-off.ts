// Holds an output off while a reading is past a value.
import { demand } from "../kernel/errors"
import type { Actuator } from "./actuator"
import { Amount, excessOver, quantity, Side, valueOf } from "./amount"
import { Block, Limit } from "./limits"
import type { Sensor, Watcher } from "./sensor"

/** The reading at which an output is switched off, for `offAbove` and `offBelow`. */
export interface CutOffOptions {
    sensor: Sensor
    /** The reading at which it is cut off: a number, a setting or a function. */
    value: Amount
    /** How far the reading must come back before the output may run again. Default 1 % of the sensor's range. */
    hysteresis?: number
}

/** It runs on the sensor's actor, at each reading. One that cannot see holds the output off, as if it were reached. */
export class CutOff implements Limit, Watcher {
    block: Block
    private isTripped: boolean

    constructor(
        private readonly output: Actuator,
        private readonly side: Side,
        private readonly options: CutOffOptions,
    ) {
        this.block = "cut-off"
        this.isTripped = false
    }

    look(): void {
        const options = this.options
        const reading = options.sensor.farthest(this.side)
        if (reading === undefined) return
        const bound = valueOf(options.value)
        const slack = this.isTripped ? (options.hysteresis ?? options.sensor.margin()) : 0
        // A bound that is not known is taken as passed.
        const isPast = bound === undefined || !(excessOver(bound, this.side, reading) < -slack)
        if (isPast === this.isTripped) return
        this.isTripped = isPast
        this.output.wake()
    }

    allowedMs(): number {
        this.block = this.isTripped ? "cut-off" : "sensor"
        return this.isTripped || this.options.sensor.value() === undefined ? 0 : Infinity
    }

    describe(): string {
        const sensor = this.options.sensor
        if (!this.isTripped) return `${sensor.name} has no reading`
        return `${sensor.name} has reached its cut-off at ${quantity(valueOf(this.options.value), sensor.unit)}`
    }
}

export function addCutOff(output: Actuator, side: Side, options: CutOffOptions): void {
    const cutOff = new CutOff(output, side, options)
    output.ties.addLimit(cutOff)
    options.sensor.watch(cutOff)
    cutOff.look()
}

/** @manifest */
export function checkCutOff(name: string, key: string, options: CutOffOptions): void {
    const range = options.sensor.range()
    const value = options.value
    const isInRange =
        typeof value === "number" ? value >= range[0] && value <= range[1] : typeof value === "function" || value?.value
    demand(
        isInRange,
        name,
        `${key} needs a value that ${options.sensor.name} can read (${range[0]} to ${range[1]}), or a setting`,
    )
    const hysteresis = options.hysteresis ?? 0
    demand(
        hysteresis >= 0 && hysteresis < range[1] - range[0],
        name,
        `${key}'s hysteresis must be 0 or more, and less than the sensor's range`,
    )
}
