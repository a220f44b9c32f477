import { SensorDriver } from "../parts/sensor"
import { interpret, rawReading } from "./analog"
import { Pin } from "./hardware"
import { declareUse } from "./use"

export interface NtcOptions {
    /** From the thermistor's data sheet, such as 3950. */
    beta: number
    /** The thermistor at 25 °C. Default 10,000. */
    ohms?: number
    /** The fixed resistor. Default: the same as `ohms`. */
    resistorOhms?: number
    /** The thermistor goes to ground and the resistor to 3.3 V. Default: the other way round. */
    toGround?: boolean
}

interface Thermistor extends SensorDriver {
    pin: Pin
    options: NtcOptions
}

const KELVIN_AT_0 = 273.15
const KELVIN_AT_25 = 298.15

/** A thermistor and a resistor that divide 3.3 V, in °C. */
export function ntc(pin: Pin, options: NtcOptions): SensorDriver {
    const driver: Thermistor = { read: readThermistor, pin, options }
    declareUse(driver, { driver: "ntc", pin, quantity: "temperature", options })
    return driver
}

function readThermistor(this: Thermistor): number {
    const options = this.options
    const raw = interpret(rawReading(this.pin), {})
    const share = options.toGround ? raw : 1 - raw
    const ohms = options.ohms ?? 10_000
    const nowOhms = ((options.resistorOhms ?? ohms) * share) / (1 - share)
    return 1 / (1 / KELVIN_AT_25 + Math.log(nowOhms / ohms) / options.beta) - KELVIN_AT_0
}
