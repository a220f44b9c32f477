import { DAY_MS, fixedDay, fullYear } from "./dates"
import { elapsed } from "./elapsed"
import { fold, isClockName } from "./names"
import { dayOfEpoch, numericClock, numericDate } from "./numeric-times"
import { found, numberIn, rowsOfSamples, type Found, type Sample, type TimeSource, type TimeUnit } from "./samples"
import { parseStamp } from "./stamps"

const PARTS = [/^(year|yr|yy|yyyy|jahr)$/, /^(month|mon?|mm|monat)$/, /^(day|dy|dd|da|tag)$/]
const CLOCK_PARTS = [/^(hour|hr|hh|stunde)$/, /^(minute|min|mi|mn|mm)$/, /^(second|sec|ss)$/]

/** Finds the time among these columns. `isChosen`: the user has named them, so their names need not fit. */
export function findTime(samples: Sample[], timeUnit?: TimeUnit, isChosen = false): TimeSource | undefined {
    const stamps = samples.flatMap(sample => written(sample) ?? [])
    const dated = stamps.filter(({ first }) => first.day)
    const numeric = samples.flatMap(sample => numericDate(sample, timeUnit, isChosen) ?? [])
    const date = [...dated, ...numeric].map(found => withClock(found, samples, stamps))
    // InfluxDB begins every row with the same start and stop of the query.
    const moving = date.find(source => moves(source, samples))
    const clock = stamps.find(({ first }) => !first.day)
    return moving ?? fromParts(samples, isChosen) ?? date[0] ?? clock?.source ?? elapsed(samples, timeUnit, isChosen)
}

function written(sample: Sample): Found | undefined {
    return found(sample, parseStamp)
}

function moves(source: TimeSource, samples: Sample[]): boolean {
    const stamps = rowsOfSamples(samples).flatMap(cells => source.read(cells) ?? [])
    return new Set(stamps.map(stamp => JSON.stringify(stamp))).size > 1
}

/** Joins a column of dates to the column that has their time of day, and to that of their zone. */
function withClock({ sample, source }: Found, samples: Sample[], stamps: Found[]): TimeSource {
    const dates = rowsOfSamples([sample]).flatMap(cells => source.read(cells) ?? [])
    const distance = (other: Sample): number => Math.abs(other.index - sample.index - 0.25)
    const others = samples.filter(other => other !== sample).sort((a, b) => distance(a) - distance(b))
    const repeats = new Set(dates.map(date => JSON.stringify(date.day))).size < dates.length
    const clocks = others.flatMap(other => {
        const clock = stamps.find(({ sample, first }) => sample === other && (!first.day || first.day.ymd < 0))
        // A daily summary may have a column such as "time of maximum".
        if (clock) return repeats || distance(other) < 2 || isClockName(other.name) ? clock.source : []
        return (
            hoursAndMinutes(other, samples) ??
            numericClock(other, other.index === sample.index + 1, repeats)?.source ??
            []
        )
    })
    const clock = dates.every(date => date.ms === 0) ? clocks[0] : undefined

    const isMark = (cell: string): boolean =>
        /^([ap]m|Z|UTC|GMT|[ECMP][SD]T|[CE]ES?T|BST|(\+[01]\d:?|-[01]\d:|-0\d)(00|30|45))$/i.test(cell)
    const last = (clock ?? source).columns[0]
    const mark = others.find(
        other => (other.index === last + 1 || /zone|^tz|offset/i.test(other.name)) && other.cells.every(isMark),
    )
    const markedClock =
        mark &&
        (clock ?? source).read(
            rowsOfSamples(samples)[0].map((cell, index) => (index === last ? `${cell} ${mark.cells[0]}` : cell)),
        )
    if (!clock && !markedClock) return source
    return {
        columns: [...source.columns, ...(clock?.columns ?? []), ...(markedClock ? [mark.index] : [])],
        note: source.note,
        read(row) {
            const cells = markedClock
                ? row.with(Math.min(last, row.length - 1), `${row[last]} ${row[mark.index]}`)
                : row
            const date = source.read(cells)
            const time = clock ? clock.read(cells) : date
            return date && time && { ...time, day: date.day, ms: time.ms > DAY_MS ? NaN : time.ms }
        },
    }
}

function hoursAndMinutes(hours: Sample, samples: Sample[]): TimeSource | undefined {
    const [minutes, seconds] = [1, 2].map(part =>
        samples.find(({ name, index }) => index === hours.index + part && CLOCK_PARTS[part].test(fold(name))),
    )
    // "min" beside "max" is a reading.
    if (!CLOCK_PARTS[0].test(fold(hours.name)) || !minutes || samples.some(({ name }) => fold(name) === "max"))
        return undefined
    const columns = [hours.index, minutes.index, ...(seconds ? [seconds.index] : [])]
    return {
        columns,
        read: cells => parseStamp(columns.map(index => String(numberIn(cells[index])).padStart(2, "0")).join(":")),
    }
}

/** Year, month and day in columns of their own. */
function fromParts(samples: Sample[], isChosen: boolean): TimeSource | undefined {
    const byName = PARTS.flatMap(pattern => samples.find(({ name }) => pattern.test(fold(name))) ?? [])
    const parts = byName.length === 3 ? byName : isChosen && samples.length >= 3 ? samples.slice(0, 3) : undefined
    if (!parts) return undefined
    const others = samples.filter(sample => !parts.includes(sample))
    // Columns that the user lists in order need no names.
    const rest =
        parts === byName
            ? others
            : others.map((sample, at) => ({ ...sample, name: ["hour", "minute", "second"][at] ?? "" }))
    const [clock] = rest.flatMap(
        other => hoursAndMinutes(other, rest) ?? (written(other) ?? numericClock(other, false, true))?.source ?? [],
    )
    return {
        columns: [...parts.map(({ index }) => index), ...(clock?.columns ?? [])],
        read(cells) {
            const [year, month, day] = parts.map(({ index }) => numberIn(cells[index]))
            const ms = clock ? clock.read(cells)?.ms : 0
            if (Number.isNaN(year + month + day) || ms === undefined) return undefined
            return { day: dayOfEpoch(fixedDay(fullYear(String(year)), month, day).ymd), ms, hasClock: true }
        },
    }
}
