import { Chip, fail } from "./chip"
import { ClockChip, LOST_TIME, registersOf, secondsOf, TIME_REGISTERS, TWELVE_HOURS } from "./clock-chip"
import { readRegisters, send } from "./i2c"
import { declareUse } from "./use"

/** The time follows four registers of control. */
const TIME_AT = 4
/** In the first of those. */
const IS_STOPPED = 0x20
const SHOWS_TWELVE_HOURS = 0x02
const CRYSTAL_LOAD = 0x01
/** In the seconds. */
const HAS_STOPPED = 0x80

/** An NXP PCF85063 real-time clock on I2C. */
export function pcf85063(): ClockChip {
    const chip: Chip & ClockChip = { model: "PCF85063", address: 0x51, read, write }
    declareUse(chip, { driver: chip.model, chip })
    return chip
}

async function read(this: Chip): Promise<number> {
    const registers = await readRegisters(this, 0, TIME_AT + TIME_REGISTERS)
    const time = registers.slice(TIME_AT)
    if (registers[0] & IS_STOPPED || time[0] & HAS_STOPPED) fail(this, LOST_TIME)
    if (registers[0] & SHOWS_TWELVE_HOURS) time[2] |= TWELVE_HOURS
    // It has the date before the weekday.
    time[4] = time[3]
    return secondsOf(this, time)
}

async function write(this: Chip, seconds: number): Promise<void> {
    const time = registersOf(this, seconds)
    // Its week counts from Sunday, which is 0.
    const weekday = time[3] % 7
    time[3] = time[4]
    time[4] = weekday
    // It runs, on 24 hours, and keeps the load that its board's maker may have chosen.
    const control = await readRegisters(this, 0, 1)
    await send(this, Buffer.from([0, control[0] & CRYSTAL_LOAD]))
    await send(this, Buffer.concat(Buffer.from([TIME_AT]), time))
}
