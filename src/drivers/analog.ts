import * as ds from "@devicescript/core"
import { SensorDriver } from "../parts/sensor"
import { Pin, readPin } from "./hardware"
import { declareUse } from "./use"

/** What the voltage on an analogue pin means. */
export interface AnalogInOptions {
    /**
     * Pairs of a raw reading, from 0 to 1 of the converter's full scale, and what it means, in any order.
     * Straight lines join them, and beyond the ends the value stays at the end's. Default: the raw reading itself.
     */
    calibration?: [raw: number, value: number][]
    /** The raw readings that a sound probe gives; any other is an error. Default 0.03 to 0.97. */
    valid?: [lowest: number, highest: number]
    /** Says that 1 MΩ is fitted from the pin to ground, where the build warns that the pin has no pull-down. */
    hasResistor?: boolean
}

interface AnalogIn extends SensorDriver, AnalogInOptions {
    pin: Pin
}

const SAMPLES = 8

/** A probe that gives a voltage. */
export function analogIn(pin: Pin, options?: AnalogInOptions): SensorDriver {
    const driver: AnalogIn = { read: readAnalog, pin, valid: options?.valid, calibration: options?.calibration }
    declareUse(driver, { driver: "analogIn", pin, options })
    return driver
}

function readAnalog(this: AnalogIn): number {
    // A cut wire floats at any voltage, which could pass for a reading. A moment's pull empties it, while a probe
    // brings its own voltage back.
    readPin(this.pin, ds.GPIOMode.InputPullDown)
    return interpret(rawReading(this.pin), this)
}

/** From 0 to 1 of the converter's full scale. */
export function rawReading(pin: Pin): number {
    let raw = 0
    for (let sample = 0; sample < SAMPLES; sample++) raw += readPin(pin, ds.GPIOMode.AnalogIn) / SAMPLES
    return raw
}

/** What a raw reading means. Throws if a sound probe cannot give it. */
export function interpret(raw: number, probe: AnalogInOptions): number {
    if (!(raw >= (probe.valid?.[0] ?? 0.03) && raw <= (probe.valid?.[1] ?? 0.97))) {
        throw new Error(`raw reading ${Math.round(raw * 100) / 100}: the probe is open or shorted`)
    }
    return probe.calibration ? calibrated(raw, probe.calibration) : raw
}

function calibrated(raw: number, points: number[][]): number {
    let below: number[]
    let above: number[]
    for (const point of points) {
        if (point[0] <= raw) {
            if (!below || point[0] > below[0]) below = point
        } else if (!above || point[0] < above[0]) above = point
    }
    if (!below || !above) return (below ?? above)[1]
    return below[1] + ((raw - below[0]) * (above[1] - below[1])) / (above[0] - below[0])
}
