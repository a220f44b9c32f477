// What clock chips share: the calendar, in binary-coded decimal.
import { Chip, fail } from "./chip"

/** A clock with a battery. It keeps UTC, as seconds since 1970, in the years 2000 to 2099. */
export interface ClockChip {
    /** Throws if the clock has stopped since it was set, or holds no valid time. */
    read(): Promise<number>
    /** Sets the clock. */
    write(seconds: number): Promise<void>
}

/** The registers of a time, in the order and the form of Maxim's chips. */
export const TIME_REGISTERS = 7
export const TWELVE_HOURS = 0x40
export const LOST_TIME = "it has lost the time; set it, and check its battery"

const AFTERNOON = 0x20
const CENTURY = 0x80
const DAY_SECONDS = 86_400
/** From 1970. */
const DAYS_TO_2000 = 10_957
const MONTHS = 1200

/** From the second, minute, hour, weekday, date, month and year. */
export function secondsOf(chip: Chip, registers: Buffer): number {
    const year = field(chip, registers[6], 0, 99)
    const months = 12 * year + field(chip, registers[5] & ~CENTURY, 1, 12) - 1
    const date = field(chip, registers[4], 1, daysBefore(months + 1) - daysBefore(months))
    const minutes = 60 * hourOf(chip, registers[2]) + field(chip, registers[1], 0, 59)
    return (daysBefore(months) + date - 1) * DAY_SECONDS + 60 * minutes + field(chip, registers[0], 0, 59)
}

export function registersOf(chip: Chip, seconds: number): Buffer {
    if (!(seconds >= DAYS_TO_2000 * DAY_SECONDS && seconds < daysBefore(MONTHS) * DAY_SECONDS)) {
        fail(chip, "it keeps only the years 2000 to 2099")
    }
    const days = Math.floor(seconds / DAY_SECONDS)
    const ofDay = Math.floor(seconds - days * DAY_SECONDS)
    let months = Math.idiv(days - DAYS_TO_2000, 31)
    while (daysBefore(months + 1) <= days) months++
    const time = [ofDay % 60, Math.idiv(ofDay, 60) % 60, Math.idiv(ofDay, 3600)]
    const date = [((days + 3) % 7) + 1, days - daysBefore(months) + 1, (months % 12) + 1, Math.idiv(months, 12)]
    return Buffer.concat(Buffer.from(time.map(toBcd)), Buffer.from(date.map(toBcd)))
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
