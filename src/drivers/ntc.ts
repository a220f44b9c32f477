import { SensorDriver } from "../parts/sensor"
import { interpret, rawReading } from "./analog"
import { Pin } from "./hardware"
import { declareUse } from "./use"

/** A thermistor's figures, and how it is wired. */
export interface NtcOptions {
    /** From the thermistor's data sheet, such as 3950. */
    beta: number
    /** The thermistor at 25 °C. Default 10,000. */
    ohms?: number
    /** The fixed resistor. Default: the same as `ohms`. */
    resistorOhms?: number
    /** The thermistor goes to ground and the resistor to 3.3 V. Default: the other way round. */
    toGround?: boolean
    /** Two raw readings, each with its true °C, which correct the converter. An ESP32 needs them. */
    calibration?: [raw: number, celsius: number][]
}

interface Thermistor extends SensorDriver {
    pin: Pin
    options: NtcOptions
}

const DEFAULT_OHMS = 10_000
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
    const share = shareOf(interpret(rawReading(this.pin), {}), options)
    const ohms = options.ohms ?? DEFAULT_OHMS
    const nowOhms = ((options.resistorOhms ?? ohms) * share) / (1 - share)
    return 1 / (1 / KELVIN_AT_25 + Math.log(nowOhms / ohms) / options.beta) - KELVIN_AT_0
}

/** The thermistor's share of the 3.3 V. A converter is taken to be straight, so two points fix it. */
function shareOf(raw: number, options: NtcOptions): number {
    if (!options.calibration) return options.toGround ? raw : 1 - raw
    const [first, second] = options.calibration
    const firstShare = shareAt(first[1], options)
    return firstShare + ((raw - first[0]) * (shareAt(second[1], options) - firstShare)) / (second[0] - first[0])
}

function shareAt(celsius: number, options: NtcOptions): number {
    const ohms = options.ohms ?? DEFAULT_OHMS
    const nowOhms = ohms * Math.exp(options.beta * (1 / (celsius + KELVIN_AT_0) - 1 / KELVIN_AT_25))
    return nowOhms / (nowOhms + (options.resistorOhms ?? ohms))
}
