import { Chip, fail } from "./chip"
import { ClockChip, LOST_TIME, registersOf, secondsOf } from "./clock-chip"
import { readRegisters, send } from "./i2c"
import { declareUse } from "./use"

/** Another name for `ClockChip`. */
export type Ds3231 = ClockChip

const STATUS = 0x0f
const HAS_STOPPED = 0x80

/** A DS3231 real-time clock on I2C. */
export function ds3231(): Ds3231 {
    const chip: Chip & Ds3231 = { model: "DS3231", address: 0x68, read, write }
    declareUse(chip, { driver: chip.model, chip })
    return chip
}

async function read(this: Chip): Promise<number> {
    const registers = await readRegisters(this, 0, STATUS + 1)
    if (registers[STATUS] & HAS_STOPPED) fail(this, LOST_TIME)
    return secondsOf(this, registers)
}

async function write(this: Chip, seconds: number): Promise<void> {
    await send(this, Buffer.concat(hex`00`, registersOf(this, seconds)))
    // Let it run on its battery, and clear the flag that says that it has stopped.
    await send(this, hex`0e 1c 00`)
}
