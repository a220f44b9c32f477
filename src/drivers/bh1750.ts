import { SensorDriver } from "../parts/sensor"
import { Chip } from "./chip"
import { receive, send } from "./i2c"
import { declareUse } from "./use"

/** The shortest measuring time. At the chip's default of 69 it saturates at 54,612 lux, half of full sun. */
const TIME_REGISTER = 31
const LUX_PER_COUNT = 69 / TIME_REGISTER / 1.2
const MEASUREMENT_MS = 81

/** A ROHM BH1750, in lux up to 121,000. Its address is 0x5c with the ADDR pin high. */
export function bh1750(options?: { address?: 0x23 | 0x5c }): SensorDriver {
    const chip: Chip & SensorDriver = { model: "BH1750", address: options?.address ?? 0x23, read: readLux }
    declareUse(chip, { driver: chip.model, chip, quantity: "lux" })
    return chip
}

/**
 * There is no `open`: each read sets the chip up from nothing. One that lost power for a moment gives no sign of it,
 * and would read 2.2 times too high.
 */
async function readLux(this: Chip): Promise<number> {
    // Power on, reset, the time register's high and low bits, one measurement; a transfer each.
    const opcodes = hex`01 07 40 7f 20`
    for (let index = 0; index < opcodes.length; index++) {
        await send(this, opcodes.slice(index, index + 1), index === opcodes.length - 1 ? MEASUREMENT_MS : undefined)
    }
    const bytes = await receive(this, 2)
    return ((bytes[0] << 8) | bytes[1]) * LUX_PER_COUNT
}
