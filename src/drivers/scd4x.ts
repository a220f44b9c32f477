import * as ds from "@devicescript/core"
import { SensorDriver } from "../parts/sensor"
import { AirChip, airDriver, AirSensors, airSensors } from "./air-chip"
import { fail } from "./chip"
import { receiveWords, send } from "./i2c"

/** The temperature, the humidity and the carbon dioxide of an SCD40 or SCD41. */
export interface Scd4xSensors extends AirSensors {
    /** ppm */
    co2: SensorDriver
}

interface Scd extends AirChip {
    /** Undefined while it is not known to be measuring. */
    latest?: number[]
    latestAtMs?: number
}

const STOP_MS = 500
const COMMAND_MS = 1
const DATA_READY = 0x7ff
/** It measures every 5 s. One that lost power is idle, and gives no other sign. */
const OVERDUE_MS = 12_000

/** A Sensirion SCD40 or SCD41. Its first reading comes 5 s after the start. */
export function scd4x(): Scd4xSensors {
    const chip: Scd = { model: "SCD4x", address: 0x62, patienceMs: STOP_MS + 100, measure }
    const sensors = airSensors(chip) as Scd4xSensors
    sensors.co2 = airDriver(chip, "co2", 2)
    return sensors
}

async function measure(chip: Scd): Promise<number[]> {
    if (!chip.latest) await restart(chip)
    await send(chip, hex`e4b8`, COMMAND_MS)
    if ((await receiveWords(chip, 1))[0] & DATA_READY) {
        await send(chip, hex`ec05`, COMMAND_MS)
        const words = await receiveWords(chip, 3)
        chip.latest = [(words[1] * 175) / 0xffff - 45, (words[2] * 100) / 0xffff, words[0]]
        chip.latestAtMs = ds.millis()
    } else if (ds.millis() - chip.latestAtMs > OVERDUE_MS) {
        chip.latest = undefined
        fail(chip, "no new measurement")
    }
    return chip.latest.slice()
}

/** It may still be measuring from before the board's reset, and would then refuse the start. */
async function restart(chip: Scd): Promise<void> {
    await send(chip, hex`3f86`, STOP_MS)
    await send(chip, hex`21b1`, COMMAND_MS)
    chip.latest = [NaN, NaN, NaN]
    chip.latestAtMs = ds.millis()
}
