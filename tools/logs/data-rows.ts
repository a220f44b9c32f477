// Tells the rows of data from all else that stands in a table.
import { isComment, isData, type Layout } from "./layout"
import { isTimeName } from "./names"
import { isMissingMarker, parseNumeral } from "./numbers"
import type { FileOptions } from "./options"
import type { Row } from "./rows"
import { most, type TimeSource } from "./samples"
import type { Stamp } from "./stamps"
import type { Table } from "./table"
import { option, quote, type Voice } from "./voice"

/** Calls `take` for each row of data, and accounts for every other row. `used` are the columns being read. */
export function eachRow(
    { layout, rows: readRows, hasLastLineEnd }: Table,
    time: TimeSource | undefined,
    used: number[],
    options: FileOptions,
    voice: Voice,
    take: (row: Row, stamp: Stamp | undefined) => void,
): void {
    const lastOfPreamble = layout.preamble.at(-1)?.line ?? 0
    const headers = new Set(layout.preamble.map(row => row.cells.join()))
    const lastUsed = Math.max(...used, ...(time?.columns ?? []))
    const rows = readRows()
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
    const beginsWithData = most(layout.columns[0].cells, isData)
    const isProse = ([first]: string[]): boolean => beginsWithData && /\p{L}{2}/u.test(first) && !isData(first)
    const accept = (row: Row, stamp?: Stamp): void => {
        const { line, cells } = row
        const isUsual =
            cells.length === layout.width && (!layout.hasHeader || layout.columns[cells.length - 1].name !== "")
        const fault = isUsual ? undefined : whyShifted(cells, layout, lastUsed, options)
        if (fault) voice.badRow(line, fault, options.skipBadRows)
        else take(row, stamp)
    }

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
            if (isProse(cells)) {
                untimed.push(row)
                continue
            }
        }
        for (const earlier of untimed) {
            if (!time) accept(earlier)
            else if (hasReading(earlier.cells) && !/^\p{L}[\p{L} .:]*$/u.test(timeText(earlier.cells))) badTime(earlier)
            else leaveOut(earlier)
        }
        if (untimed.length > 0) untimed = []

        if (next.done && !hasLastLineEnd && cells.length < lastLength && cells.length - 1 <= Math.max(...used)) {
            voice.note("left out the last row, which is cut short", line)
            continue
        }
        lastLength = cells.length
        accept(row, stamp)
    }
    for (const row of untimed) {
        const text = time && hasReading(row.cells) ? timeText(row.cells) : ""
        if (/^\d.*\d/.test(text) && !/rows|records|readings/i.test(text)) badTime(row)
        else leaveOut(row)
    }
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
