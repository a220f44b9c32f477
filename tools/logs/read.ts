import { InputError } from "../../support/input-error"
import { inOrder } from "./chronology"
import type { Clock } from "./clock"
import { Collected } from "./collected"
import { choose, labelOf, labelsOf, type Key } from "./columns"
import { eachRow } from "./data-rows"
import { findDateOrder } from "./date-order"
import { DAY_MS } from "./dates"
import { findGaps } from "./gaps"
import { keepOnly } from "./lists"
import {
    asList,
    durationSeconds,
    replayOptionsSchema,
    type ColumnOptions,
    type FileOptions,
    type ReplayOptions,
} from "./options"
import { readValues } from "./readings"
import type { TimeSource } from "./samples"
import type { Series } from "./series"
import { keysOf, openTable, timeSourceOf, type Table } from "./table"
import { inOneYear } from "./typical-year"
import { list, option, quote, spanText, Voice } from "./voice"

/** One column of a logger's file. Throws an InputError for what cannot be read for certain. */
export function readSeries(file: string, options: ReplayOptions = {}): Series {
    return readColumns(file, options, [{}])[0]
}

/** Several columns in one pass over the file. Second 0 is the first reading of any of them. */
export function readColumns(file: string, shared: FileOptions, columns: ColumnOptions[]): Series[] {
    const voice = new Voice(file)
    const options = checked(shared)
    const each = columns.map(column => ({ ...options, ...checked(column) }))
    const table = openTable(
        options,
        [...each.flatMap(({ column }) => asList(column)), ...asList(options.timeColumn)],
        voice,
    )
    const time = timeSourceOf(table.layout, options, voice)
    const keys = keysOf(table, time)
    const all = each.map(own => new Collected(choose(table.layout, time, keys, own, voice), own, keys, table.lineCount))
    const used = all.map(({ choice }) => choice.column.index)
    eachRow(table, time, used, options, voice, (row, stamp) => all.forEach(collected => collected.offer(row, stamp)))

    const parts = all.map(collected => {
        const own = new Voice(file)
        refuseMixedSensors(collected, keys, own)
        return assemble(collected, table, time, own)
    })
    const first = parts.map(part => part.start).reduce((a, b) => (b.trueMs < a.trueMs ? b : a))
    const series = parts.map(part => finish(part, first))
    series[0].notes.unshift(...voice.notes)
    return series
}

/** For each column, all that the file says of it, its name first. None if it has no header. */
export function listColumns(file: string, options: FileOptions = {}): string[][] {
    const { layout } = openTable(checked(options), [], new Voice(file))
    return layout.hasHeader ? layout.columns.map(labelsOf) : []
}

/** The names that `column` can be given: those of the columns, and of the sensors whose rows take turns. */
export function listNames(file: string, shared: FileOptions = {}): string[] {
    const [voice, options] = [new Voice(file), checked(shared)]
    const table = openTable(options, asList(options.timeColumn), voice)
    const time = timeSourceOf(table.layout, options, voice)
    const keys = keysOf(table, time)
    const others = table.layout.columns.filter(
        column => !time?.columns.includes(column.index) && !keys.some(key => key.column === column),
    )
    return [...others.map(({ name }) => name), ...keys.flatMap(({ values }) => values)].filter(Boolean)
}

function checked(options: ReplayOptions): ReplayOptions {
    const given = Object.entries(options).filter(
        ([key, value]) => key in replayOptionsSchema.shape && value !== undefined,
    )
    const result = replayOptionsSchema.safeParse(Object.fromEntries(given))
    if (result.success) return result.data
    const { path, message } = result.error.issues[0]
    const key = path[0] as keyof ReplayOptions
    throw new InputError(`wrong ${option(key, quote(String(options[key])))}: ${message.replace(/^Invalid \w+: /, "")}`)
}

function refuseMixedSensors({ sensors, choice }: Collected, keys: Key[], voice: Voice): void {
    const at = sensors.findIndex(seen => seen.size - Number(seen.has("")) > 1)
    if (at < 0) return
    const { column } = keys[at]
    const names = [...sensors[at]].filter(Boolean)
    const where = option(
        "where",
        `${/^\w+$/.test(column.name) ? column.name : column.index + 1}=${/^[\w./-]+$/.test(names[0]) ? names[0] : "VALUE"}`,
    )
    const fix = choice.isChangeOnly ? `${option("column", "ENTITY")}, or with ${where}` : where
    throw voice.error(
        `${labelOf(column)} shows that the rows come from several sensors: ${list(names.map(quote))}; choose one with ${fix}`,
    )
}

interface Start {
    trueMs: number
    /** The time of day that the file's own clock showed. */
    shownMs: number
}

interface Part {
    collected: Collected
    clock: Clock
    /** Those with a reading, oldest first. */
    rows: Uint32Array
    start: Start
    /** For a reading's index, when the log first says after it that there is none. */
    lostAtMs: Map<number, number>
    unit?: string
    isState?: boolean
}

function noReadings(collected: Collected, voice: Voice): Error {
    const { choice, options, texts } = collected
    const name = choice.name === "" ? labelOf(choice.column) : quote(choice.name)
    for (let row = 0; row < texts.length; row++) {
        if (texts.at(row) === "") continue
        return voice.error(`${name} has no readings, only cells such as ${quote(texts.at(row))}`, collected.lineOf(row))
    }
    return voice.error(
        options.where ? `no row with ${options.where} has a reading in ${name}` : `${name} has no readings`,
    )
}

/** Joins each row's day to its time of day, and gives the rows whose time is a real one. */
function readClock({ days, texts, options }: Collected, heading: string, clock: Clock): Uint32Array {
    const { ms, lineOf, textAt, voice } = clock
    const rows = new Uint32Array(texts.length).map((_, row) => row)
    if (options.interval) {
        const intervalMs = durationSeconds(options.interval) * 1000
        for (const row of rows) ms[row] = row * intervalMs
    } else if (clock.kind === "dated") {
        const order = options.dateOrder ?? findDateOrder({ days, ms, lineOf, textAt }, heading, voice)
        const written = days.values.map(day => day[order])
        const typical = inOneYear(written)
        if (typical) voice.note("its months are from different years; read it as one typical year")
        for (const [run, dayMs] of (typical ?? written).entries()) {
            for (const row of rows.subarray(days.starts[run], days.starts[run + 1])) ms[row] += dayMs
        }
    }
    let cause: string | undefined
    return keepOnly(rows, row => {
        if (!Number.isNaN(ms[row])) return true
        cause ??= `${quote(textAt(row))} is no real date and time${options.dateOrder ? ` in the order ${options.dateOrder}` : ""}`
        voice.badRow(lineOf(row), cause, options.skipBadRows)
        return false
    })
}

function assemble(collected: Collected, table: Table, time: TimeSource | undefined, voice: Voice): Part {
    const { choice, options, ms } = collected
    const { values, unit, isState } = readValues(collected, table.layout, voice)
    if (values.every(Number.isNaN)) throw noReadings(collected, voice)

    // A time as it was written is rarely needed, so it is looked up again and not kept for every row.
    const cellsAt = (row: number): string[] => {
        const wanted = collected.lineOf(row)
        for (const { line, cells } of table.rows()) if (line === wanted) return cells
        return []
    }
    const clock: Clock = {
        kind: !time || time.isElapsed ? "elapsed" : collected.hasDates ? "dated" : "timeOfDay",
        ms,
        values,
        options,
        voice,
        offsetMsAt: row => collected.offsetsMs.at(row),
        lineOf: row => collected.lineOf(row),
        textAt(row) {
            const cells = cellsAt(row)
            return time!.columns.map(index => cells[index]).join(" ")
        },
    }
    const heading = time?.columns.flatMap(index => labelsOf(table.layout.columns[index])).join(" ") ?? ""
    const timed = readClock(collected, heading, clock)

    const lostAtMs = new Map<number, number>()
    let count = 0
    const rows = keepOnly(inOrder(timed, clock), row => {
        if (!Number.isNaN(values[row])) return ++count > 0
        const isStated = choice.isChangeOnly || collected.texts.at(row) !== ""
        if (isStated && !lostAtMs.has(count - 1)) lostAtMs.set(count - 1, ms[row])
        return false
    })
    if (rows.length === 0) throw noReadings(collected, voice)
    const start = { trueMs: ms[rows[0]], shownMs: time?.read(cellsAt(rows[0]))?.ms ?? 0 }
    return { collected, clock, rows, start, lostAtMs, unit, isState }
}

/** The items at these rows. Rows in the file's order need no new list. */
function gather(items: Float64Array, rows: Uint32Array): Float64Array {
    const isInPlace = rows.every((row, index) => row >= index)
    const gathered = isInPlace ? items.subarray(0, rows.length) : new Float64Array(rows.length)
    rows.forEach((row, index) => (gathered[index] = items[row]))
    return gathered
}

function finish({ collected, clock, rows, lostAtMs, unit, isState }: Part, first: Start): Series {
    const { choice, options } = collected
    const { isChangeOnly } = choice
    const { kind, voice } = clock
    const secondsAt = (trueMs: number): number => Math.round(trueMs - first.trueMs) / 1000
    const seconds = gather(clock.ms, rows)
    seconds.forEach((trueMs, index) => (seconds[index] = secondsAt(trueMs)))
    const lostAfter = new Map([...lostAtMs].map(([index, trueMs]) => [index, secondsAt(trueMs)]))
    const lostAt = isChangeOnly ? lostAfter : new Map<number, number>()
    // A switch may well stay as it is for weeks.
    const ownGapSeconds = isState && isChangeOnly ? Infinity : undefined
    const maxGapSeconds = options.maxGap ? durationSeconds(options.maxGap) : ownGapSeconds
    const { stepSeconds, gaps } = findGaps(seconds, { maxGapSeconds, isChangeOnly, lostAt })
    if (gaps.length > 0) {
        const longest = gaps.reduce((a, b) => (b.toSeconds - b.fromSeconds > a.toSeconds - a.fromSeconds ? b : a))
        const length = spanText(longest.toSeconds - longest.fromSeconds)
        const what =
            gaps.length === 1
                ? `a gap of ${length} before this row replays`
                : `${gaps.length} gaps, the longest of ${length} before this row, replay`
        voice.note(
            `${what} as a silent sensor; to bridge gaps, give ${option("maxGap", "DURATION")}`,
            clock.lineOf(rows[seconds.indexOf(longest.toSeconds)]),
        )
    }
    return {
        name: choice.name || `column ${choice.column.index + 1}`,
        labels: labelsOf(choice.column),
        seconds,
        values: gather(clock.values, rows),
        unit,
        startEpochMs: kind === "dated" ? first.trueMs : undefined,
        startClockSeconds: kind === "elapsed" ? undefined : (first.shownMs % DAY_MS) / 1000,
        stepSeconds,
        endSeconds: lostAt.get(seconds.length - 1) ?? seconds.at(-1)! + stepSeconds,
        between: options.between ?? (isChangeOnly || isState ? "hold" : "line"),
        isChangeOnly,
        gaps,
        lostAfter,
        notes: voice.notes,
    }
}
