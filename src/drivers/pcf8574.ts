import { OutputDriver } from "../parts/actuator"
import { SensorDriver } from "../parts/sensor"
import { Chip, fail } from "./chip"
import { receive, send } from "./i2c"
import { declareUse } from "./use"

/** One of a PCF8574's pins, which are marked P0 to P7. */
export type Pcf8574Pin = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7

/** All its pins are high at power-on, and it can only pull them low, so low is on. */
export interface Pcf8574 {
    /** A relay that closes on a low input. */
    output(pin: Pcf8574Pin): OutputDriver
    /** A contact to ground, as 1 when it is closed. */
    input(pin: Pcf8574Pin): SensorDriver
}

interface Expander extends Chip, Pcf8574 {
    /** The byte that its pins should have. */
    levels: number
}

interface ExpanderPin {
    chip: Expander
    mask: number
}

/** A PCF8574 (0x20 to 0x27) or a PCF8574A (0x38 to 0x3f), which adds eight pins. */
export function pcf8574(options?: { address?: number }): Pcf8574 {
    const chip: Expander = { model: "PCF8574", address: options?.address ?? 0x20, levels: 0xff, output, input }
    return chip
}

function output(this: Expander, pin: number): OutputDriver {
    const driver: ExpanderPin & OutputDriver = { write: writePin, chip: this, mask: 1 << pin }
    declareUse(driver, { driver: "PCF8574 output", chip: this, channel: pin })
    return driver
}

function input(this: Expander, pin: number): SensorDriver {
    const driver: ExpanderPin & SensorDriver = { read: readPin, chip: this, mask: 1 << pin }
    declareUse(driver, { driver: "PCF8574 input", chip: this, channel: pin })
    return driver
}

async function writePin(this: ExpanderPin, level: number): Promise<void> {
    const { chip, mask } = this
    const isOn = level > 0
    chip.levels = isOn ? chip.levels & ~mask : chip.levels | mask
    // A transfer may wait for its turn, and another pin change meanwhile: the last write must have them all.
    for (let written: number; written !== chip.levels;) {
        written = chip.levels
        await send(chip, Buffer.from([written]))
    }
    if ((await isLow(this)) !== isOn) fail(chip, "a pin does not follow")
}

async function readPin(this: ExpanderPin): Promise<number> {
    return (await isLow(this)) ? 1 : 0
}

async function isLow(pin: ExpanderPin): Promise<boolean> {
    return ((await receive(pin.chip, 1))[0] & pin.mask) === 0
}
