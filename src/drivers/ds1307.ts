import { Chip, fail } from "./chip"
import { ClockChip, LOST_TIME, registersOf, secondsOf, TIME_REGISTERS } from "./clock-chip"
import { readRegisters, send } from "./i2c"
import { declareUse } from "./use"

/** In the seconds. A new chip, or one that has been without its battery, stands still until this is cleared. */
const IS_HALTED = 0x80

/** A DS1307 real-time clock on I2C. It needs 5 V, and drifts by some minutes a month. */
export function ds1307(): ClockChip {
    const chip: Chip & ClockChip = { model: "DS1307", address: 0x68, read, write }
    declareUse(chip, { driver: chip.model, chip })
    return chip
}

async function read(this: Chip): Promise<number> {
    const registers = await readRegisters(this, 0, TIME_REGISTERS)
    if (registers[0] & IS_HALTED) fail(this, LOST_TIME)
    return secondsOf(this, registers)
}

async function write(this: Chip, seconds: number): Promise<void> {
    await send(this, Buffer.concat(hex`00`, registersOf(this, seconds)))
}
