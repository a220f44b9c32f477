// A typical year is put together from months of different years.
import { DAY_MS } from "./dates"

const [PLAIN_YEAR, LEAP_YEAR] = [2001, 2004]

/** Given the starts of a file's days, gives them all in one year if the file is a typical year. */
export function inOneYear(daysMs: number[]): number[] | undefined {
    const dates = daysMs.map(dayMs => new Date(dayMs))
    const hasLeapDay = dates.some(date => date.getUTCMonth() === 1 && date.getUTCDate() === 29)
    const moved = dates.map(date => new Date(date).setUTCFullYear(hasLeapDay ? LEAP_YEAR : PLAIN_YEAR))
    const isSeam = (_: Date, day: number): boolean => {
        const years = day > 0 ? dates[day].getUTCFullYear() - dates[day - 1].getUTCFullYear() : 0
        return years !== 0 && (moved[day] - moved[day - 1] === DAY_MS || (years < 0 && dates[day].getUTCDate() === 1))
    }
    return dates.some(isSeam) && moved.every((dayMs, day) => day === 0 || dayMs >= moved[day - 1]) ? moved : undefined
}
