import { AirSensors, airSensors } from "./air-chip"
import { Chip } from "./chip"
import { receiveWords, send } from "./i2c"

/** For a reset, or a measurement at high precision. */
const COMMAND_MS = 10

/** A Sensirion SHT40, SHT41 or SHT45. */
export function sht4x(options?: { address?: 0x44 | 0x45 | 0x46 }): AirSensors {
    return airSensors({ model: "SHT4x", address: options?.address ?? 0x44, reset, measure })
}

async function reset(chip: Chip): Promise<void> {
    await send(chip, hex`94`, COMMAND_MS)
}

async function measure(chip: Chip): Promise<number[]> {
    await send(chip, hex`fd`, COMMAND_MS)
    const words = await receiveWords(chip, 2)
    // Its scale reaches past 0 and 100 %, and a sensor's range does not.
    return [(words[0] * 175) / 0xffff - 45, Math.min(100, Math.max(0, (words[1] * 125) / 0xffff - 6))]
}
