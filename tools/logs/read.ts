import { InputError } from "../../support/input-error"
import { inOrder, instantOf, type ClockKind, type Moment } from "./chronology"
import { choose, labelOf, type Choice, type Key } from "./columns"
import { findDateOrder } from "./date-order"
import { DAY_MS, type Day } from "./dates"
import { findGaps } from "./gaps"
import { median, stepsOf } from "./numbers"
import {
    asList,
    durationSeconds,
    replayOptionsSchema,
    type ColumnOptions,
    type FileOptions,
    type ReplayOptions,
} from "./options"
import { readValues, type Cells } from "./readings"
import { rowsOf } from "./rows"
import type { Series } from "./series"
import type { Stamp } from "./stamps"
import { eachRow, keysOf, openTable, timeSourceOf, type Table } from "./table"
import type { TimeSource } from "./samples"
import { list, option, quote, spanText, Voice } from "./voice"

/** The rows of one series, as the file has them. */
interface Collected extends Cells {
    choice: Choice
    options: ReplayOptions
    stamps: Stamp[]
    /** For each key column, the values seen in rows with a reading. */
    sensors: Set<string>[]
}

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
    const all = each.map((options): Collected => {
        const choice = choose(table.layout, time, keys, options, voice)
        return { choice, options, texts: [], lines: [], units: [], stamps: [], sensors: keys.map(() => new Set()) }
    })

    eachRow(
        table,
        time,
        all.map(({ choice }) => choice.column.index),
        options,
        voice,
        ({ line, cells }, stamp) => {
            for (const { choice, texts, lines, units, stamps, sensors } of all) {
                if (!choice.filters.every(({ index, value }) => cells[index]?.toLowerCase() === value)) continue
                const text = cells[choice.column.index] ?? ""
                // Another sensor's row says nothing of this one, not even that it is missing.
                if (text === "" && keys.length > 0) continue
                texts.push(text)
                lines.push(line)
                if (stamp) stamps.push(stamp)
                if (choice.unitColumn) units.push(cells[choice.unitColumn.index] ?? "")
                keys.forEach((key, at) => sensors[at].add(cells[key.column.index] ?? ""))
            }
        },
    )

    const parts = all.map(collected => {
        const own = new Voice(file)
        refuseMixedSensors(collected, keys, own)
        return assemble(collected, table, time, own)
    })
    const first = parts.map(part => part.moments[0]).reduce((a, b) => (instantOf(b) < instantOf(a) ? b : a))
    const series = parts.map(part => finish(part, first))
    series[0].notes.unshift(...voice.notes)
    return series
}

/** The names in a file's header; none if it has no header. */
export function listColumns(file: string, options: FileOptions = {}): string[] {
    const { layout } = openTable(checked(options), [], new Voice(file))
    return layout.hasHeader ? layout.columns.map(({ name, below }) => [name, ...below].join(" ")) : []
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

interface Part {
    collected: Collected
    kind: ClockKind
    /** Of the rows with a reading, oldest first. */
    moments: Moment[]
    lostAtMs: Map<number, number>
    values: Float64Array
    unit?: string
    voice: Voice
}

function assemble(collected: Collected, table: Table, time: TimeSource | undefined, voice: Voice): Part {
    const { choice, options, texts, lines, stamps } = collected
    const { values, unit } = readValues({ cells: collected, choice, layout: table.layout, options, voice })
    const noReadings = (): Error => {
        const found = texts.find(Boolean)
        const cause =
            found === undefined
                ? options.where
                    ? ` in rows with ${options.where}`
                    : ""
                : `, only cells such as ${quote(found)}`
        return voice.error(
            `${choice.name === "" ? labelOf(choice.column) : quote(choice.name)} has no readings${cause}`,
            lines[texts.indexOf(found!)],
        )
    }
    if (values.every(Number.isNaN)) throw noReadings()

    // Only a message needs a time as it was written, so it is looked up again and not kept for every row.
    const timeTextAt = (row: number): string => {
        for (const { line, cells } of rowsOf(table.text, table.layout.separator)) {
            if (line === lines[row]) return time!.columns.map(index => cells[index]).join(" ")
        }
        return ""
    }
    const kind = !time || time.isElapsed ? "elapsed" : stamps.some(stamp => stamp.day) ? "dated" : "timeOfDay"
    const intervalMs = options.interval ? durationSeconds(options.interval) * 1000 : NaN
    const noDay: Day = { dmy: NaN, mdy: NaN, ymd: NaN }
    const days = kind === "dated" ? stamps.map(stamp => stamp.day ?? noDay) : []
    const heading =
        time?.columns
            .map(index => table.layout.columns[index])
            .flatMap(({ name, below }) => [name, ...below])
            .join(" ") ?? ""
    const order =
        options.dateOrder ??
        (kind === "dated"
            ? findDateOrder({ days, ms: stamps.map(stamp => stamp.ms), lines, textAt: timeTextAt }, heading, voice)
            : "ymd")

    const timed: Moment[] = []
    let isFirstBad = true
    lines.forEach((line, row) => {
        const clockMs = time ? (days[row]?.[order] ?? 0) + stamps[row].ms : row * intervalMs
        if (!Number.isNaN(clockMs)) return void timed.push({ row, line, clockMs, offsetMs: stamps[row]?.offsetMs })
        voice.badRow(
            line,
            isFirstBad
                ? `${quote(timeTextAt(row))} is no real date and time${options.dateOrder ? ` in the order ${order}` : ""}`
                : "",
            options.skipBadRows,
        )
        isFirstBad = false
    })

    const moments: Moment[] = []
    const lostAtMs = new Map<number, number>()
    const cellAt = (row: number): string => (Number.isNaN(values[row]) ? "" : String(values[row]))
    for (const moment of inOrder(timed, { kind, options, voice, cellAt, timeTextAt })) {
        if (!Number.isNaN(values[moment.row])) moments.push(moment)
        else if (choice.isChangeOnly && !lostAtMs.has(moments.length - 1))
            lostAtMs.set(moments.length - 1, instantOf(moment))
    }
    if (moments.length === 0) throw noReadings()
    return { collected, kind, moments, lostAtMs, values, unit, voice }
}

function finish(
    { collected: { choice, options }, kind, moments, lostAtMs, values, unit, voice }: Part,
    first: Moment,
): Series {
    const secondsAt = (instantMs: number): number => Math.round(instantMs - instantOf(first)) / 1000
    const seconds = new Float64Array(moments.length).map((_, index) => secondsAt(instantOf(moments[index])))
    const stepSeconds = Math.round(median(stepsOf(seconds).filter(step => step > 0)) * 1000) / 1000 || 0
    const lostAt = new Map([...lostAtMs].map(([index, instantMs]) => [index, secondsAt(instantMs)]))
    const maxGapSeconds = options.maxGap ? durationSeconds(options.maxGap) : undefined
    const gaps = findGaps(seconds, { stepSeconds, maxGapSeconds, isChangeOnly: choice.isChangeOnly, lostAt })
    if (gaps.length > 0) {
        const longest = gaps.reduce((a, b) => (b.toSeconds - b.fromSeconds > a.toSeconds - a.fromSeconds ? b : a))
        const length = spanText(longest.toSeconds - longest.fromSeconds)
        const what =
            gaps.length === 1
                ? `a gap of ${length} before this row replays`
                : `${gaps.length} gaps, the longest of ${length} before this row, replay`
        voice.note(
            `${what} as a silent sensor; to bridge gaps, give ${option("maxGap", "DURATION")}`,
            moments[seconds.indexOf(longest.toSeconds)].line,
        )
    }
    return {
        name: choice.name || `column ${choice.column.index + 1}`,
        seconds,
        values: seconds.map((_, index) => values[moments[index].row]),
        unit,
        startEpochMs: kind === "dated" ? instantOf(first) : undefined,
        startClockSeconds: kind === "elapsed" ? undefined : (((first.clockMs % DAY_MS) + DAY_MS) % DAY_MS) / 1000,
        stepSeconds,
        endSeconds: lostAt.get(seconds.length - 1) ?? seconds.at(-1)! + stepSeconds,
        between: options.between ?? (choice.isChangeOnly ? "hold" : "line"),
        gaps,
        notes: voice.notes,
    }
}
