import { SensorDriver } from "../parts/sensor"
import { interpret } from "./analog"
import { fail, SharedChip, takeTurn } from "./chip"
import { readRegisters, send } from "./i2c"
import { declareUse } from "./use"

/** What the volts on one input of an ADS1115 mean. */
export interface Ads1115InputOptions {
    /** Pairs of volts and what they mean, as for `analogIn`. Default: the volts themselves. */
    calibration?: [volts: number, value: number][]
    /** The volts that a sound probe gives; any other is an error. Default: all. */
    valid?: [lowest: number, highest: number]
    /** The most that it can read; less is finer. Default 4.096. */
    fullScaleVolts?: 6.144 | 4.096 | 2.048 | 1.024 | 0.512 | 0.256
}

/** A converter with four analogue inputs. */
export interface Ads1115 {
    /** The pin A0 to A3, against ground. */
    input(channel: 0 | 1 | 2 | 3, options?: Ads1115InputOptions): SensorDriver
}

interface Input extends SensorDriver, Ads1115InputOptions {
    chip: SharedChip
    /** The high byte of the configuration that starts its conversion. */
    config: number
}

const RESULT = 0
const CONFIG = 1
/** Start, one pin against ground, one conversion. */
const SINGLE_SHOT = 0xc1
/** 128 samples a second, and no comparator. */
const CONFIG_LOW = 0x83
const CONVERSION_MS = 9
const FULL_SCALE = 0x8000

/** A TI ADS1115, which adds four precise analogue inputs. */
export function ads1115(options?: { address?: 0x48 | 0x49 | 0x4a | 0x4b }): Ads1115 {
    const chip: SharedChip & Ads1115 = { model: "ADS1115", address: options?.address ?? 0x48, input }
    return chip
}

function input(this: SharedChip, channel: number, options?: Ads1115InputOptions): SensorDriver {
    const fullScaleVolts = options?.fullScaleVolts ?? 4.096
    const gain = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256].indexOf(fullScaleVolts)
    const driver: Input = {
        read: readInput,
        chip: this,
        config: SINGLE_SHOT | (channel << 4) | (gain << 1),
        fullScaleVolts,
        calibration: options?.calibration,
        valid: options?.valid ?? [-Infinity, Infinity],
    }
    declareUse(driver, { driver: this.model, chip: this, quantity: "volts", channel, options })
    return driver
}

async function readInput(this: Input): Promise<number> {
    const { chip, config } = this
    await takeTurn(chip)
    let bytes: Buffer
    try {
        await send(chip, Buffer.from([CONFIG, config, CONFIG_LOW]), CONVERSION_MS)
        // Else the result is an old one, and perhaps another pin's.
        if ((await readRegisters(chip, CONFIG, 2))[0] !== config) fail(chip, "stays busy")
        bytes = await readRegisters(chip, RESULT, 2)
    } finally {
        chip.isInUse = false
    }
    const counts = (bytes.getAt(0, "i8") << 8) | bytes[1]
    if (counts === FULL_SCALE - 1) fail(chip, "the input is over its full scale")
    return interpret((counts * this.fullScaleVolts) / FULL_SCALE, this)
}
