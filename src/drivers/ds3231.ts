import { Chip, fail } from "./chip"
import { readRegisters, send } from "./i2c"
import { declareUse } from "./use"

/** A clock with a battery. It keeps UTC, as seconds since 1970, in the years 2000 to 2099. */
export interface Ds3231 {
    /** Throws if the clock has stopped since it was set, or holds no valid time. */
    read(): Promise<number>
    write(seconds: number): Promise<void>
}

const STATUS = 0x0f
const HAS_STOPPED = 0x80
const TWELVE_HOURS = 0x40
const AFTERNOON = 0x20
const CENTURY = 0x80
const DAY_SECONDS = 86_400
/** From 1970. */
const DAYS_TO_2000 = 10_957
const MONTHS = 1200

/** A DS3231 real-time clock on I2C. */
export function ds3231(): Ds3231 {
    const chip: Chip & Ds3231 = { model: "DS3231", address: 0x68, read, write }
    declareUse(chip, { driver: chip.model, chip })
    return chip
}

async function read(this: Chip): Promise<number> {
    const registers = await readRegisters(this, 0, STATUS + 1)
    if (registers[STATUS] & HAS_STOPPED) fail(this, "it has lost the time; set it, and check its battery")
    const year = field(this, registers[6], 0, 99)
    const months = 12 * year + field(this, registers[5] & ~CENTURY, 1, 12) - 1
    const date = field(this, registers[4], 1, daysBefore(months + 1) - daysBefore(months))
    const minutes = 60 * hourOf(this, registers[2]) + field(this, registers[1], 0, 59)
    return (daysBefore(months) + date - 1) * DAY_SECONDS + 60 * minutes + field(this, registers[0], 0, 59)
}

async function write(this: Chip, seconds: number): Promise<void> {
    if (!(seconds >= DAYS_TO_2000 * DAY_SECONDS && seconds < daysBefore(MONTHS) * DAY_SECONDS)) {
        fail(this, "it keeps only the years 2000 to 2099")
    }
    const days = Math.floor(seconds / DAY_SECONDS)
    const ofDay = Math.floor(seconds - days * DAY_SECONDS)
    let months = Math.idiv(days - DAYS_TO_2000, 31)
    while (daysBefore(months + 1) <= days) months++
    const time = [ofDay % 60, Math.idiv(ofDay, 60) % 60, Math.idiv(ofDay, 3600)]
    const date = [((days + 3) % 7) + 1, days - daysBefore(months) + 1, (months % 12) + 1, Math.idiv(months, 12)]
    await send(this, Buffer.concat(hex`00`, Buffer.from(time.map(toBcd)), Buffer.from(date.map(toBcd))))
    // Let it run on its battery, and clear the flag that says that it has stopped.
    await send(this, hex`0e 1c 00`)
}

/** From 1970 to the start of a month, which counts from January 2000. */
function daysBefore(months: number): number {
    const year = Math.idiv(months, 12)
    const month = months % 12
    const leapDays = Math.idiv(year + (month < 2 ? 3 : 4), 4)
    return DAYS_TO_2000 + 365 * year + leapDays + [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334][month]
}

/** Another program may have left it on 12 hours. */
function hourOf(chip: Chip, register: number): number {
    if (!(register & TWELVE_HOURS)) return field(chip, register, 0, 23)
    return (field(chip, register & 0x1f, 1, 12) % 12) + (register & AFTERNOON ? 12 : 0)
}

function field(chip: Chip, bcd: number, lowest: number, highest: number): number {
    const value = 10 * (bcd >> 4) + (bcd & 0xf)
    if ((bcd & 0xf) > 9 || value < lowest || value > highest) fail(chip, "it holds no valid time")
    return value
}

function toBcd(value: number): number {
    return value + 6 * Math.idiv(value, 10)
}
