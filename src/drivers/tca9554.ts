import { OutputDriver } from "../parts/actuator"
import { SensorDriver } from "../parts/sensor"
import { Chip, fail } from "./chip"
import { send, transfer } from "./i2c"
import { declareUse } from "./use"

/** One of a TCA9554's pins, which are marked P0 to P7. */
export type Tca9554Pin = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7

/** All its pins are inputs at power-on, and weakly pulled up. */
export interface Tca9554 {
    /** A relay. The pin is not driven until the firmware has made its outputs safe. */
    output(pin: Tca9554Pin, options?: { activeLow?: boolean }): OutputDriver
    /** A contact to ground, as 1 when it is closed. */
    input(pin: Tca9554Pin): SensorDriver
}

interface Expander extends Chip, Tca9554 {
    /** The bytes that its registers should have. */
    levels: number
    inputs: number
}

interface ExpanderPin {
    chip: Expander
    mask: number
    isActiveLow?: boolean
}

const INPUT_PORT = 0
const OUTPUT_PORT = 1
const POLARITY = 2
const DIRECTIONS = 3

/** A TCA9554 (0x20 to 0x27) or a TCA9554A (0x38 to 0x3f), which adds eight pins. */
export function tca9554(options?: { address?: number }): Tca9554 {
    const address = options?.address ?? 0x20
    const chip: Expander = { model: "TCA9554", address, levels: 0xff, inputs: 0xff, output, input }
    return chip
}

function output(this: Expander, pin: number, options?: { activeLow?: boolean }): OutputDriver {
    const isActiveLow = !!options?.activeLow
    const driver: ExpanderPin & OutputDriver = { write: writePin, chip: this, mask: 1 << pin, isActiveLow }
    declareUse(driver, { driver: "TCA9554 output", chip: this, channel: pin, options })
    // The chip outlives a restart. Each write has all the pins, so the first must not turn another relay on.
    if (!isActiveLow) this.levels &= ~driver.mask
    this.inputs &= ~driver.mask
    return driver
}

function input(this: Expander, pin: number): SensorDriver {
    const driver: ExpanderPin & SensorDriver = { open: openPin, read: readPin, chip: this, mask: 1 << pin }
    declareUse(driver, { driver: "TCA9554 input", chip: this, channel: pin })
    return driver
}

async function writePin(this: ExpanderPin, level: number): Promise<void> {
    const { chip, mask } = this
    const isHigh = level > 0 !== this.isActiveLow
    chip.levels = isHigh ? chip.levels | mask : chip.levels & ~mask
    await setUp(chip)
    if ((await isPinHigh(this)) !== isHigh) fail(chip, "a pin does not follow")
}

async function openPin(this: ExpanderPin): Promise<void> {
    await setUp(this.chip)
}

async function readPin(this: ExpanderPin): Promise<number> {
    return (await isPinHigh(this)) ? 0 : 1
}

/** All of it each time, in case the chip has lost power; and the levels first, so that no pin is driven wrongly. */
async function setUp(chip: Expander): Promise<void> {
    // A transfer may wait for its turn, and another pin change meanwhile: the last write must have them all.
    for (let written: number; written !== chip.levels;) {
        written = chip.levels
        await send(chip, Buffer.from([OUTPUT_PORT, written]))
    }
    await send(chip, Buffer.from([POLARITY, 0]))
    await send(chip, Buffer.from([DIRECTIONS, chip.inputs]))
}

/** In one transfer, so that no other pin's write moves the register between. */
async function isPinHigh(pin: ExpanderPin): Promise<boolean> {
    const answer = Buffer.alloc(1)
    if (!(await transfer(pin.chip.address, Buffer.from([INPUT_PORT]), answer))) fail(pin.chip, "no result")
    return (answer[0] & pin.mask) !== 0
}
