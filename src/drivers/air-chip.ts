// One measurement that serves a thermometer, a hygrometer and perhaps a third sensor.
import * as ds from "@devicescript/core"
import { SensorDriver } from "../parts/sensor"
import { SharedChip, takeTurn } from "./chip"
import { declareUse } from "./use"

/** The two readings of a chip that measures the air. Wire each to a sensor of its own. */
export interface AirSensors {
    /** °C */
    temperature: SensorDriver
    /** % */
    humidity: SensorDriver
}

export interface AirChip extends SharedChip {
    reset?(chip: AirChip): Promise<void>
    /** Gives the temperature, the humidity and whatever else it measures. */
    measure(chip: AirChip): Promise<number[]>
    /** The latest result, less what a sensor has had of it. */
    unread?: number[]
    measuredAtMs?: number
}

interface AirDriver extends SensorDriver {
    chip: AirChip
    /** Its place in the chip's result. */
    index: number
}

/** Measuring warms the chip, so one result this young serves all its sensors. */
const SHARED_FOR_MS = 1000

export function airSensors(chip: AirChip): AirSensors {
    return { temperature: airDriver(chip, "temperature", 0), humidity: airDriver(chip, "humidity", 1) }
}

export function airDriver(chip: AirChip, quantity: string, index: number): SensorDriver {
    const driver: AirDriver = { open: openAir, read: readAir, chip, index }
    declareUse(driver, { driver: chip.model, chip, quantity })
    return driver
}

async function openAir(this: AirDriver): Promise<void> {
    const chip = this.chip
    if (!chip.reset) return
    await takeTurn(chip)
    chip.unread = undefined
    try {
        await chip.reset(chip)
    } finally {
        chip.isInUse = false
    }
}

async function readAir(this: AirDriver): Promise<number> {
    const { chip, index } = this
    await takeTurn(chip)
    try {
        if (chip.unread?.[index] === undefined || ds.millis() - chip.measuredAtMs > SHARED_FOR_MS) {
            chip.unread = await chip.measure(chip)
            chip.measuredAtMs = ds.millis()
        }
    } finally {
        chip.isInUse = false
    }
    const value = chip.unread[index]
    chip.unread[index] = undefined
    return value
}
