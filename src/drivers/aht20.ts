import { sleep } from "../kernel/wait"
import { AirSensors, airSensors } from "./air-chip"
import { Chip, fail } from "./chip"
import { checkCrc, receive, send } from "./i2c"

const BUSY = 0x80
const CALIBRATED = 0x08
const POWER_UP_MS = 100
const RESET_MS = 20
const CALIBRATION_MS = 10
const MEASUREMENT_MS = 80
const BUSY_POLL_MS = 20
const BUSY_POLLS = 5
const FULL_SCALE = 0x100000

/** An Aosong AHT20 or AHT21. */
export function aht20(): AirSensors {
    return airSensors({ model: "AHT20", address: 0x38, reset, measure })
}

async function reset(chip: Chip): Promise<void> {
    await sleep(POWER_UP_MS)
    await send(chip, hex`ba`, RESET_MS)
    if (!((await receive(chip, 1))[0] & CALIBRATED)) await send(chip, hex`be0800`, CALIBRATION_MS)
}

async function measure(chip: Chip): Promise<number[]> {
    await send(chip, hex`ac3300`, MEASUREMENT_MS)
    let bytes: Buffer
    for (let polls = 0; (bytes = await receive(chip, 7))[0] & BUSY; polls++) {
        if (polls === BUSY_POLLS) fail(chip, "stays busy")
        await sleep(BUSY_POLL_MS)
    }
    checkCrc(chip, bytes, 0, 6)
    if (!(bytes[0] & CALIBRATED)) fail(chip, "not calibrated")
    const humidity = (bytes[1] << 12) | (bytes[2] << 4) | (bytes[3] >> 4)
    const temperature = ((bytes[3] & 0xf) << 16) | (bytes[4] << 8) | bytes[5]
    // It sends zeros, CRC and all, for what it has not measured. They would read as 0 % or -50 °C.
    if (humidity === 0 || temperature === 0) fail(chip, "no result")
    return [(temperature * 200) / FULL_SCALE - 50, (humidity * 100) / FULL_SCALE]
}
