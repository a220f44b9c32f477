// One chip that measures for two sensors, whose actors start, crash and are killed independently.
import * as ds from "@devicescript/core"
import { sleep } from "../kernel/wait"
import { SensorDriver } from "../parts/sensor"
import { declared } from "./hardware"
import { Chip } from "./i2c"

export interface AirSensors {
    /** °C */
    temperature: SensorDriver
    /** % */
    humidity: SensorDriver
}

export interface AirChip extends Chip {
    reset: (chip: Chip) => Promise<void>
    /** Gives the temperature and the humidity. */
    measure: (chip: Chip) => Promise<number[]>
    /** Counts the times that a sensor has taken the chip. */
    turn?: number
    isInUse?: boolean
    /** The latest result, less what a sensor has had of it. */
    unread?: number[]
    measuredAtMs?: number
}

interface AirDriver extends SensorDriver {
    chip: AirChip
    /** Its place in the chip's result. */
    index: number
}

const TURN_POLL_MS = 20
/** Together longer than any exchange with a chip. Counted, not timed, so that a stalled board does not use them up. */
const TURN_POLLS = 12
/** Measuring warms the chip, so one result this young serves both sensors. */
const SHARED_FOR_MS = 1000

export function airSensors(chip: AirChip): AirSensors {
    chip.turn = 0
    return { temperature: airDriver(chip, "temperature", 0), humidity: airDriver(chip, "humidity", 1) }
}

function airDriver(chip: AirChip, quantity: string, index: number): SensorDriver {
    const driver: AirDriver = { open: openAir, read: readAir, chip, index }
    return declared({ driver: chip.model, address: chip.address, quantity }, driver)
}

/**
 * An actor that is killed or fails never gives the chip back, as no `finally` runs. The next one waits until the chip
 * must have finished whatever it was told, and takes it.
 */
async function takeTurn(chip: AirChip): Promise<void> {
    for (let polls = 0; chip.isInUse && polls < TURN_POLLS; polls++) {
        const seen = chip.turn
        await sleep(TURN_POLL_MS)
        if (chip.turn !== seen) polls = 0
    }
    chip.turn++
    chip.isInUse = true
}

async function openAir(this: AirDriver): Promise<void> {
    const chip = this.chip
    await takeTurn(chip)
    chip.unread = undefined
    await chip.reset(chip)
    chip.isInUse = false
}

async function readAir(this: AirDriver): Promise<number> {
    const { chip, index } = this
    await takeTurn(chip)
    if (chip.unread?.[index] === undefined || ds.millis() - chip.measuredAtMs > SHARED_FOR_MS) {
        chip.unread = await chip.measure(chip)
        chip.measuredAtMs = ds.millis()
    }
    const value = chip.unread[index]
    chip.unread[index] = undefined
    chip.isInUse = false
    return value
}
