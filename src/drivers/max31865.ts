import { sleep } from "../kernel/wait"
import { SensorDriver } from "../parts/sensor"
import { Chip, fail } from "./chip"
import { Pin } from "./hardware"
import { exchangeSpi, spiPort } from "./spi"
import { ThermocouplePins } from "./thermocouple"
import { declareUse } from "./use"

/** The pins of a MAX31865, and the probe that is on it. */
export interface Max31865Options extends ThermocouplePins {
    /** Marked SDI on the module. */
    mosi: Pin
    /** The probe at 0 °C: 100 for a PT100, 1,000 for a PT1000. Default 100. */
    ohms?: number
    /** The module's reference resistor. Default: 4.3 times `ohms`. */
    referenceOhms?: number
    /** How many wires the probe has. Default 2. */
    wires?: 2 | 3 | 4
    /** The hum to filter out. Default 50. */
    mainsHz?: 50 | 60
}

interface Rtd extends Chip, SensorDriver {
    config: number
    /** The reference over the probe at 0 °C. */
    ratio: number
}

const CLOCK_HZ = 1_000_000
const WRITE_CONFIG = 0x80
const BIAS = 0x80
const ONE_SHOT = 0x20
const THREE_WIRES = 0x10
const CHECK_WIRES = 0x04
const CLEAR_FAULTS = 0x02
const FILTER_50_HZ = 0x01
const FAULT_OPEN = 0xa0
const SETTLING_MS = 10
const CONVERSION_MS = 70
const FULL_SCALE = 0x8000
/** Platinum has 0.185 of its resistance left at -200 °C. */
const SHORTED_BELOW = 0.15
/** Callendar and Van Dusen's equation, as in IEC 60751. Its term for the cold is left out: 0.02 °C at -50. */
const A = 3.9083e-3
const B = -5.775e-7

/** A PT100 or PT1000 on a MAX31865, in °C. */
export function max31865(options: Max31865Options): SensorDriver {
    const { miso, mosi, sck, cs, wires } = options
    const ohms = options.ohms ?? 100
    const chip: Rtd = {
        model: "MAX31865",
        port: spiPort({ miso, mosi, sck, cs, hz: CLOCK_HZ }),
        config: (wires === 3 ? THREE_WIRES : 0) | (options.mainsHz === 60 ? 0 : FILTER_50_HZ),
        ratio: (options.referenceOhms ?? 4.3 * ohms) / ohms,
        read: readRtd,
    }
    declareUse(chip, { driver: chip.model, chip, quantity: "temperature", options: { ratio: chip.ratio } })
    return chip
}

async function readRtd(this: Rtd): Promise<number> {
    await configure(this, BIAS | CLEAR_FAULTS, SETTLING_MS)
    // Some broken wires give a reading that looks valid, and only this check finds them.
    await configure(this, BIAS | CHECK_WIRES, SETTLING_MS)
    await configure(this, BIAS | ONE_SHOT, CONVERSION_MS)
    // The address 0 goes out, and the configuration, the result, the thresholds and the faults come back.
    const registers = (await exchangeSpi(this.port, Buffer.alloc(9))).slice(1)
    // The bias warms the probe.
    await configure(this, 0, 0)
    if (registers[0] !== (this.config | BIAS)) fail(this, "no answer; check its wiring")
    const counts = (registers[1] << 7) | (registers[2] >> 1)
    const relative = (counts * this.ratio) / FULL_SCALE
    if (registers[7] & FAULT_OPEN || counts === FULL_SCALE - 1) fail(this, "the probe is open")
    if (registers[7] !== 0 || relative < SHORTED_BELOW) fail(this, "the probe is shorted")
    return (Math.sqrt(A * A - 4 * B * (1 - relative)) - A) / (2 * B)
}

async function configure(chip: Rtd, command: number, busyMs: number): Promise<void> {
    await exchangeSpi(chip.port, Buffer.from([WRITE_CONFIG, chip.config | command]))
    await sleep(busyMs)
}
