import { readDecoded } from "../../support/text"
import { columnNamed, keyColumns, type Key } from "./columns"
import { elapsedColumn } from "./elapsed"
import { findLayout, isComment, type Layout } from "./layout"
import { isTimeName } from "./names"
import { isMissingMarker, parseNumeral } from "./numbers"
import { asList, type FileOptions } from "./options"
import { lineEnd, rowsOf, type Row } from "./rows"
import { most, type TimeSource } from "./samples"
import type { Stamp } from "./stamps"
import { findTime } from "./time-columns"
import { option, quote, type Voice } from "./voice"

export const LIMITS = { bytes: 400 * 2 ** 20, lines: 3_000_000, lineCharacters: 20_000 }

export interface Table {
    text: string
    layout: Layout
}

export function openTable(options: FileOptions, expectedWords: string[], voice: Voice): Table {
    const decoded = readDecoded(voice.file, { encoding: options.encoding, maxBytes: LIMITS.bytes, expectedWords })
    if (/^\s*(\{\s*["}]|\[\s*[[{]|<[?!a-z])/i.test(decoded.text.slice(0, 1000))) {
        throw voice.error("this is JSON, XML or a web page, not a table; export the log as CSV")
    }
    let lines = 0
    for (let start = 0, end; start < decoded.text.length; start = end + 1) {
        end = lineEnd(decoded.text, start)
        if (++lines > LIMITS.lines)
            throw voice.error(`the file has more than the limit of ${LIMITS.lines} lines; split it`)
        if (end - start > LIMITS.lineCharacters)
            throw voice.error(`this line is longer than the limit of ${LIMITS.lineCharacters} characters`, lines)
    }
    const text = withoutWrapping(decoded.text)
    const layout = findLayout(text, options, voice)
    if (decoded.isGuess && layout.columns.some(column => /[^ -~°²³µ℃℉]/.test(column.name))) {
        voice.note(`read the file as ${decoded.encoding}; if names look wrong, give ${option("encoding", "NAME")}`)
    }
    return { text, layout }
}

/** Undoes what other programs did to whole lines. */
function withoutWrapping(saved: string): string {
    // A terminal's capture has colours, and a power cut leaves zeros before the next line.
    // eslint-disable-next-line no-control-regex
    const text = saved.includes("\x1b") || saved.includes("\0") ? saved.replace(/\x1b\[[\d;]*m|^\0+/gm, "") : saved

    // Arduino's serial monitor puts the time and an arrow before each line.
    const arrow = /^(\d\d:\d\d:\d\d\.\d{3}) -> /gm
    if (text.slice(0, 20_000).match(arrow))
        return text.replace(arrow, `$1${/[\t;,]/.exec(text.slice(-200))?.[0] ?? " "}`)
    // A spreadsheet that opened the file as one column saves each line as one quoted cell.
    const wrapped = /^"((?:[^"\n]|"")*)"[,;]*$/gm
    const head = text.slice(0, 20_000).split("\n").filter(Boolean)
    const isWrapped = most(
        head,
        line => line.match(wrapped) && /\d:\d.*[,;\t].*\d|\d[,;\t].*[,;\t]/.test(line.replace(/[,;]*$/, "")),
    )
    return isWrapped ? text.replace(wrapped, (_, line: string) => line.replaceAll('""', '"')) : text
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
    const likely = chosen[0] ?? columns.find(column => isTimeName(column.name))
    const cause = likely ? `cannot read ${quote(likely.cells[0])} as a time` : "found no column with a date or a time"
    throw voice.error(
        `${cause}; name the right one with ${option("timeColumn", "NAME")}, or for evenly spaced rows give ${option("interval", "10m")}`,
        line,
    )
}

export function keysOf({ text, layout }: Table, time: TimeSource | undefined): Key[] {
    const keys = keyColumns(layout, time).map(column => ({ column, values: new Set<string>() }))
    if (keys.length === 0) return []
    const lastOfPreamble = layout.preamble.at(-1)?.line ?? 0
    for (const { line, cells } of rowsOf(text, layout.separator)) {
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

/** Calls `take` for each row of data, and accounts for every other row. `used` are the columns being read. */
export function eachRow(
    { text, layout }: Table,
    time: TimeSource | undefined,
    used: number[],
    options: FileOptions,
    voice: Voice,
    take: (row: Row, stamp: Stamp | undefined) => void,
): void {
    const lastOfPreamble = layout.preamble.at(-1)?.line ?? 0
    const headers = new Set(layout.preamble.map(row => row.cells.join()))
    const lastUsed = Math.max(...used, ...(time?.columns ?? []))
    const rows = rowsOf(text, layout.separator)
    // A row with no time is a footer if no row of data follows it, so it is judged later.
    let untimed: Row[] = []
    let lastLength = 0
    const leaveOut = ({ line, cells }: Row): void =>
        voice.tally("other", line, () => `left out a row that is no reading: ${quote(cells.join(" ").trim())}`)
    const timeText = (cells: string[]): string =>
        time!.columns
            .map(index => cells[index] ?? "")
            .join(" ")
            .trim()
    const hasReading = (cells: string[]): boolean => used.some(index => parseNumeral(cells[index] ?? ""))
    const badTime = ({ line, cells }: Row): void =>
        voice.badRow(line, `cannot read ${quote(timeText(cells))} as a time`, options.skipBadRows)

    for (let next = rows.next(); !next.done;) {
        const row = next.value
        next = rows.next()
        const { line, cells } = row
        if (line <= lastOfPreamble) continue
        const stamp = time?.read(cells)
        if (!stamp) {
            if (isComment(cells) || headers.has(cells.join())) continue
            if (time) {
                const renames =
                    layout.hasHeader &&
                    isTimeName(timeText(cells)) &&
                    used.some(index => /\p{L}/u.test(cells[index] ?? "") && !parseNumeral(cells[index]))
                if (renames && !next.done && time.read(next.value.cells)) {
                    throw voice.error(
                        `a different header begins here, ${quote(cells.join(" "))}; split the file into one for each table`,
                        line,
                    )
                }
                untimed.push(row)
                continue
            }
            if (/^(total|sum|average|mean|min|max)/i.test(cells[0])) {
                leaveOut(row)
                continue
            }
        }
        for (const earlier of untimed)
            (hasReading(earlier.cells) && !/^\p{L}[\p{L} .:]*$/u.test(timeText(earlier.cells)) ? badTime : leaveOut)(
                earlier,
            )
        if (untimed.length > 0) untimed = []

        if (next.done && !text.endsWith("\n") && cells.length < lastLength && cells.length - 1 <= Math.max(...used)) {
            voice.note("left out the last row, which is cut short", line)
            continue
        }
        lastLength = cells.length
        const fault =
            cells.length === layout.width && (!layout.hasHeader || layout.columns[cells.length - 1].name !== "")
                ? undefined
                : whyShifted(cells, layout, lastUsed, options)
        if (fault) voice.badRow(line, fault, options.skipBadRows)
        else take(row, stamp)
    }
    for (const row of untimed)
        (hasReading(row.cells) &&
            /^\d.*\d/.test(timeText(row.cells)) &&
            !/rows|records|readings/i.test(timeText(row.cells))
            ? badTime
            : leaveOut)(row)
}

/** Why the cells of a row with an unusual length may stand under the wrong names. */
function whyShifted(
    cells: string[],
    { separator, columns, width, hasHeader }: Layout,
    lastUsed: number,
    options: FileOptions,
): string | undefined {
    if (separator === " " || separator === "  ") {
        const isValue = (cell: string | undefined): boolean =>
            cell !== undefined && (parseNumeral(cell) !== undefined || isMissingMarker(cell))
        const differs =
            cells.length > width
                ? cells.slice(width).some(isValue)
                : columns.slice(cells.length, width).some(column => column.isNumeric)
        const hasValues = cells.slice(2).some(isValue)
        return differs && hasValues
            ? `this row has ${cells.length} cells where others have ${width}, and blanks do not show which`
            : undefined
    }
    const expected = hasHeader ? columns.findLastIndex(column => column.name !== "") + 1 : width
    if (separator !== "," || options.decimal === "point" || !cells.slice(expected).some(Boolean)) return undefined
    const split = cells.findIndex(
        (cell, index) => index <= lastUsed && /^-?\d{1,6}$/.test(cell) && /^\d+(\.\d+)?$/.test(cells[index + 1] ?? ""),
    )
    if (split < 0) return undefined
    const number = quote(`${cells[split]},${cells[split + 1]}`)
    return `this row has ${cells.length} cells for ${expected} columns, so ${number} may be one number, which needs quotes; if it is two, give ${option("decimal", "point")}`
}
