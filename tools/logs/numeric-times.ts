import { DAY_MS, dayAt, fixedDay, type Day } from "./dates"
import { unitNamedIn } from "./elapsed"
import { fold, isClockName, isTimeName } from "./names"
import { median, plainText, stepsOf } from "./numbers"
import { SECONDS_PER } from "./options"
import { found, fractionIn, isOrdered, most, numberIn, type Found, type Sample, type TimeUnit } from "./samples"
import { parseStamp, type Stamp } from "./stamps"

const SPREADSHEET_DAY_OF_1970 = 25569
const COMPACT = /^((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(?:([01]\d|2[0-4])([0-5]\d)?([0-5]\d)?)?(?:\.0+)?$/

function atEpoch(epochMs: number, offsetMs?: number): Stamp {
    const start = Math.floor(epochMs / DAY_MS) * DAY_MS
    return { day: dayOfEpoch(start), ms: epochMs - start, hasClock: true, offsetMs }
}

let lastDay = dayAt(0)

/** Rows of one day share one object. */
export function dayOfEpoch(start: number): Day {
    return lastDay.ymd === start ? lastDay : (lastDay = dayAt(start))
}

/** Dates as 20240315, as epoch numbers, or as a spreadsheet's days. */
export function numericDate(sample: Sample, timeUnit: TimeUnit | undefined, isChosen: boolean): Found | undefined {
    const values = sample.cells.map(fractionIn).filter(Number.isFinite)
    const isNamed = isChosen || isTimeName(sample.name)
    if (!isNamed && !isOrdered(values) && !(sample.name === "" && most(sample.cells, cell => COMPACT.test(cell))))
        return
    const middle = median(values)

    if (!timeUnit && values.length > 0 && values.every(value => COMPACT.test(String(value)))) {
        return found(sample, cell => {
            const [, year, month, day, hours, minutes = 0, seconds = 0] = COMPACT.exec(plainText(cell)) ?? []
            const ms = (+(hours ?? 0) * 3600 + +minutes * 60 + +seconds) * 1000
            return year ? { day: dayOfEpoch(fixedDay(+year, +month, +day).ymd), ms, hasClock: !!hours } : undefined
        })
    }
    const isEpoch = (seconds: number): boolean => seconds > 6e8 && seconds < 4.2e9
    const epochUnit = (["s", "ms", "us", "ns"] as const).find(unit => isEpoch(middle * SECONDS_PER[unit]))
    if (epochUnit && (timeUnit ?? epochUnit) === epochUnit && !/millis$|uptime|elapsed/.test(fold(sample.name))) {
        return found(sample, cell => {
            const value = fractionIn(cell)
            return isEpoch(value * SECONDS_PER[epochUnit])
                ? atEpoch(value * (SECONDS_PER[epochUnit] * 1000), 0)
                : undefined
        })
    }
    const isSerial = (days: number): boolean => days > 25000 && days < 75000
    const mayBeSerial = isNamed
        ? unitNamedIn(sample.name) === undefined || /day/i.test(sample.name)
        : sample.name === ""
    // Whole numbers under a plain "time" may as well be a count of seconds.
    const isDays = !values.every(Number.isInteger) || (sample.name !== "" && /dat|day|fecha/i.test(sample.name))
    if (!timeUnit && mayBeSerial && isDays && isSerial(middle) && !(Math.abs(median(stepsOf(values))) > 31)) {
        const read = (cell: string): Stamp | undefined =>
            isSerial(fractionIn(cell)) ? atEpoch(serialMs(cell) - SPREADSHEET_DAY_OF_1970 * DAY_MS) : undefined
        return found(sample, read, `read column ${sample.index + 1} as a spreadsheet's day numbers`)
    }
    return undefined
}

/** A spreadsheet prints a third of a day as 0.33333, which means 08:00:00 and not 07:59:59.7. */
function serialMs(cell: string): number {
    const ms = fractionIn(cell) * DAY_MS
    const printErrorMs = (DAY_MS / 2) * 10 ** -(/[.,](\d+)$/.exec(cell)?.[1].length ?? 0) + 1
    const snapped = [60_000, 1000].map(size => Math.round(ms / size) * size)
    return snapped.find(near => Math.abs(near - ms) <= printErrorMs) ?? Math.round(ms)
}

/** A time of day as 1330, 133000, 13, 13.30 or 0.5625. */
export function numericClock(sample: Sample, isNext: boolean, datesRepeat: boolean): Found | undefined {
    const isNamed = isClockName(sample.name)
    const isPadded = sample.cells.every(cell => /^\d{4}(\d\d)?$/.test(cell))
    if (!isNamed && !(isNext && sample.name === "" && (datesRepeat || isPadded))) return undefined
    const clock = (ms: number): Stamp | undefined => (Number.isNaN(ms) ? undefined : { ms, hasClock: true })
    const values = sample.cells.map(fractionIn).filter(Number.isFinite)
    const largest = Math.max(...values)
    if (isNamed && largest <= 1 && !values.every(Number.isInteger)) return found(sample, cell => clock(serialMs(cell)))
    if (isNamed && sample.cells.every(cell => /^\d\d?\.[0-5]\d(\.\d\d)?$/.test(cell))) {
        return found(sample, cell => parseStamp(cell.replaceAll(".", ":")))
    }
    const digits = sample.cells.some(cell => /^\d{5,6}$/.test(cell)) ? 6 : largest > 24 || isPadded ? 4 : 2
    const read = (cell: string): Stamp | undefined => {
        const match = /^([01]\d|2[0-4])([0-5]\d)([0-5]\d)$/.exec(
            String(numberIn(cell)).padStart(digits, "0").padEnd(6, "0"),
        )
        return match ? clock((+match[1] * 3600 + +match[2] * 60 + +match[3]) * 1000) : undefined
    }
    // Readings may look like times, but they do not march through the day.
    const steps = [...stepsOf(values)]
    const marches = most(steps, step => step > 0) || most(steps, step => step < 0) || !datesRepeat
    return isNamed || (marches && most(sample.cells, read) && values.every(value => read(String(value))))
        ? found(sample, read)
        : undefined
}
