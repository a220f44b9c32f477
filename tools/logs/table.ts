import { openText } from "../../support/text"
import { columnNamed, keyColumns, type Key } from "./columns"
import { rewriteFor } from "./dialects"
import { elapsedColumn } from "./elapsed"
import { findLayout, type Layout } from "./layout"
import { isTimeName } from "./names"
import { stepsOf } from "./numbers"
import { asList, type FileOptions } from "./options"
import { lineEnd, MAX_LINE_CHARACTERS, rowsOf, type Row } from "./rows"
import { most, numberIn, type TimeSource } from "./samples"
import { findTime } from "./time-columns"
import { option, quote, type Voice } from "./voice"

const MAX_BYTES = 400 * 2 ** 20
const MAX_LINES = 3_000_000

export interface Table {
    layout: Layout
    lineCount: number
    hasLastLineEnd: boolean
    /** Reads the file once more. */
    rows(): Generator<Row>
}

/** `wanted` are the columns that the user has named. */
export function openTable(options: FileOptions, wanted: string[], voice: Voice): Table {
    const text = openText(voice.file, { encoding: options.encoding, maxBytes: MAX_BYTES, expectedWords: wanted })
    const [start] = text.pieces()
    if (/^\s*(\{\s*["}]|\[\s*[[{]|<[?!a-z])/i.test(start.slice(0, 1000))) {
        throw voice.error("this is JSON, XML or a web page, not a table; export the log as CSV")
    }
    const lines = measureLines(text.pieces(), voice)
    const rewrite = rewriteFor(start)
    const layout = findLayout(rewrite(start), options, wanted, voice)
    if (text.isGuess && layout.columns.some(column => /[^ -~°²³µ℃℉]/.test(column.name))) {
        voice.note(`read the file as ${text.encoding}; if names look wrong, give ${option("encoding", "NAME")}`)
    }
    function* pieces(): Generator<string> {
        for (const piece of text.pieces()) yield rewrite(piece)
    }
    return { layout, ...lines, rows: () => rowsOf(pieces(), layout.separator) }
}

function measureLines(pieces: Iterable<string>, voice: Voice): Pick<Table, "lineCount" | "hasLastLineEnd"> {
    let [lineCount, hasLastLineEnd] = [0, true]
    for (const piece of pieces) {
        for (let start = 0, end; start < piece.length; start = end + 1) {
            end = lineEnd(piece, start)
            hasLastLineEnd = end < piece.length
            if (++lineCount > MAX_LINES)
                throw voice.error(`the file has more than the limit of ${MAX_LINES} lines; split it`)
            if (end - start > MAX_LINE_CHARACTERS)
                throw voice.error(`this line is longer than the limit of ${MAX_LINE_CHARACTERS} characters`, lineCount)
        }
    }
    return { lineCount, hasLastLineEnd }
}

/** Undefined where the user has given an interval instead. */
export function timeSourceOf(layout: Layout, options: FileOptions, voice: Voice): TimeSource | undefined {
    if (options.interval) return undefined
    const { columns, preamble } = layout
    const names = asList(options.timeColumn).flatMap(name =>
        columns.some(column => column.name === name) ? name : name.split(","),
    )
    const chosen = names.map(name => columnNamed(name.trim(), layout, voice, "timeColumn"))
    const offered = chosen.length > 0 ? chosen : columns
    const source = findTime(offered, options.timeUnit, chosen.length > 0)
    if (source?.note) voice.note(source.note)
    if (source) return source

    const line = (preamble.at(-1)?.line ?? 0) + 1
    const counted = elapsedColumn(offered, chosen.length > 0)
    if (counted) {
        throw voice.error(
            `the time ${quote(counted.cells.at(-1)!)} is a number with no unit; give ${option("timeUnit", "s", "ms")}`,
        )
    }
    const counts = stepsOf(columns[0].cells.map(numberIn))
    if (!layout.hasHeader && columns.length > 1 && most([...counts], step => step >= 1)) {
        const reset = layout.sampleLines[counts.findIndex(step => step < 0) + 1]
        const resets = reset > layout.sampleLines[0] ? `, and is reset at line ${reset}` : ""
        throw voice.error(
            `column 1 counts up${resets}; if it is a clock, give ${option("timeUnit", "ms", "s")}, or for evenly spaced rows give ${option("interval", "10m")}`,
            line,
        )
    }
    const likely = chosen[0] ?? columns.find(column => isTimeName(column.name))
    const cause = likely ? `cannot read ${quote(likely.cells[0])} as a time` : "found no column with a date or a time"
    throw voice.error(
        `${cause}; name the right one with ${option("timeColumn", "NAME")}, or for evenly spaced rows give ${option("interval", "10m")}`,
        line,
    )
}

export function keysOf({ rows, layout }: Table, time: TimeSource | undefined): Key[] {
    const keys = keyColumns(layout, time).map(column => ({ column, values: new Set<string>() }))
    if (keys.length === 0) return []
    const lastOfPreamble = layout.preamble.at(-1)?.line ?? 0
    for (const { line, cells } of rows()) {
        for (const { column, values } of keys) {
            const value = cells[column.index]
            if (
                line > lastOfPreamble &&
                value &&
                !values.has(value) &&
                values.size < 10_000 &&
                (time?.read(cells) ?? !time)
            )
                values.add(value)
        }
    }
    return keys.map(({ column, values }) => ({ column, values: [...values] }))
}
