import { AirSensors, airSensors } from "./air-chip"
import { Chip } from "./chip"
import { receiveWords, send } from "./i2c"

const RESET_MS = 2
const MEASUREMENT_MS = 16

/** A Sensirion SHT30, SHT31 or SHT35. Its address is 0x45 with the ADDR pin high. */
export function sht3x(options?: { address?: 0x44 | 0x45 }): AirSensors {
    return airSensors({ model: "SHT3x", address: options?.address ?? 0x44, reset, measure })
}

async function reset(chip: Chip): Promise<void> {
    await send(chip, hex`30a2`, RESET_MS)
}

async function measure(chip: Chip): Promise<number[]> {
    // High repeatability, without clock stretching, which would hold up the whole runtime.
    await send(chip, hex`2400`, MEASUREMENT_MS)
    const words = await receiveWords(chip, 2)
    return [(words[0] * 175) / 0xffff - 45, (words[1] * 100) / 0xffff]
}
