import { fold, isTimeName } from "./names"
import { isMissingMarker, median, parseNumeral } from "./numbers"
import type { FileOptions } from "./options"
import { rowsOf, type Row, type Separator } from "./rows"
import { most, type Sample } from "./samples"
import { parseStamp } from "./stamps"
import { findTime } from "./time-columns"
import { isUnit } from "./units"
import type { Voice } from "./voice"

export interface Column extends Sample {
    /** What stands below the name, such as a unit. */
    below: string[]
    /** What stands above it, such as the name of a group. */
    above: string[]
    isNumeric: boolean
}

/** The shape of the table in a file. */
export interface Layout {
    separator: Separator
    columns: Column[]
    hasHeader: boolean
    /** Title, metadata and header. */
    preamble: Row[]

    /** The rows of the preamble that are not the header, as text. */
    metadata: string[]
    /** The number of cells in a usual row. */
    width: number
}

const SEPARATORS = { tab: "\t", semicolon: ";", bar: "|", comma: ",", space: " " } as const
const HEAD_ROWS = 1000
const SAMPLE_ROWS = 200

export function findLayout(text: string, options: FileOptions, voice: Voice): Layout {
    const declared = /^"?sep=([,;\t|])/i.exec(text)?.[1] as Separator | undefined
    const given = options.separator ? SEPARATORS[options.separator] : declared
    const candidates: Separator[] =
        given && given !== " " ? [given] : [...(given ? [] : (["\t", ";", "|", ","] as const)), "  ", " "]

    let best: { layout: Layout; score: number } | undefined
    for (const separator of candidates) {
        const layout = layoutWith(text, separator)
        const score = layout ? fitness(layout) : -1
        if (layout && score > (best?.score ?? -1)) best = { layout, score }
    }
    if (!best) throw voice.error(text.trim() === "" ? "the file is empty" : "found no rows with readings")
    return best.layout
}

/** The right separator leaves a time that can be read, and cells that each hold one thing. Ties go to the first. */
function fitness({ separator, columns, width, hasHeader }: Layout): number {
    const cells = columns.flatMap(column => column.cells.slice(0, 20)).filter(cell => cell !== "")
    const isWhole = (cell: string): boolean => isData(cell) || !/[\t;|]|\d,|,\d|\d +[-\d]/.test(cell)
    const isClean = cells.filter(isWhole).length >= cells.length * 0.7
    const time = findTime(columns)
    const hasValues = columns.some(column => column.isNumeric && !time?.columns.includes(column.index))
    // Blanks also stand inside names and times, so they separate only where no character does.
    const isMarked = separator.trim() !== "" || separator === "\t"
    const splits = width > 1 && (isMarked || hasHeader || separator === " ")
    // A lone column of "21,5" is not two columns.
    const isSplitNumber =
        separator === "," && !hasHeader && !time && width === 2 && columns[1].cells.every(cell => /^\d*$/.test(cell))
    return (
        (time && hasValues ? 8 : 0) +
        (isClean ? 4 : 0) +
        (splits && !isSplitNumber ? (isMarked ? 2 : 1) : 0) -
        (isSplitNumber ? 1 : 0)
    )
}

function isData(cell: string): boolean {
    return parseNumeral(cell) !== undefined || parseStamp(cell) !== undefined
}

export function isComment(cells: readonly string[]): boolean {
    return /^(#|\/\/|%|\*)/.test(cells[0]) && !isMissingMarker(cells[0].length > 2 ? cells[0] : "x")
}

function layoutWith(text: string, separator: Separator): Layout | undefined {
    const head: Row[] = []
    for (const row of rowsOf(text.slice(0, 2 ** 21), separator)) if (head.push(row) === HEAD_ROWS) break

    // The lower half of the rows with data shows what a row of the table is like, whatever stands above it.
    const withData = head.filter(({ cells }) => !isComment(cells) && cells.some(isData))
    const timed = withData.filter(({ cells }) => cells.some(cell => parseStamp(cell)))
    const endsTimed = timed.length > 1 && timed.at(-2) === withData.at(-2)
    const pool = timed.length > withData.length / 3 || endsTimed ? timed : withData
    const late = pool.slice(pool.length >> 1).slice(-SAMPLE_ROWS)
    if (late.length === 0) return undefined

    const kinds = samplesOf(late).map(({ cells }) => {
        if (most(cells, parseStamp)) return "time"
        return most(cells, parseNumeral) ? "number" : cells.some(parseNumeral) ? "sparse" : "text"
    })

    const start = firstRowOfData(head, kinds)
    const preamble = head.slice(0, start)
    const body = head.slice(start).filter(({ cells }) => !isComment(cells) && cells.some(isData))
    const samples = samplesOf(body.slice(0, SAMPLE_ROWS))
    const header = findHeader(preamble, samples, kinds, separator)
    while (samples.length < header.names.length)
        samples.push({ index: samples.length, name: "", cells: samples[0]?.cells.map(() => "") ?? [] })
    const columns = samples.map(sample => {
        const labels = (rows: string[][]): string[] => rows.map(cells => cells[sample.index] ?? "").filter(Boolean)
        const isNumeric = body.some(({ cells }) => parseNumeral(cells[sample.index] ?? ""))
        return {
            ...sample,
            name: header.names[sample.index] ?? "",
            below: labels(header.below),
            above: labels(header.above),
            isNumeric,
        }
    })
    if (body.length === 0) return undefined
    const width = -median(body.map(row => -row.cells.length))
    const metadata = preamble.filter(row => !header.rows.includes(row)).map(row => row.cells.join(" ").trim())
    return { separator, columns, hasHeader: header.names.length > 0, preamble, metadata, width }
}

function samplesOf(rows: Row[]): Sample[] {
    const width = Math.max(0, ...rows.map(row => row.cells.length))
    return Array.from({ length: width }, (_, index) => ({
        index,
        name: "",
        cells: rows.map(row => row.cells[index] ?? ""),
    }))
}

type Kind = "time" | "number" | "sparse" | "text"

function firstRowOfData(head: Row[], kinds: Kind[]): number {
    const time = kinds.indexOf("time")
    const fits = ({ cells }: Row): boolean => {
        if (isComment(cells) || cells[0].endsWith(":")) return false
        const filled = cells.filter(Boolean).length
        const isLabelled =
            kinds[0] !== "text" && /\p{L}/u.test(cells[0]) && !isData(cells[0]) && !isMissingMarker(cells[0])
        if (time >= 0) return parseStamp(cells[time] ?? "") !== undefined && filled > 1 && !isLabelled
        const numbers = cells.filter((_, index) => kinds[index] === "number")
        return (
            !isLabelled &&
            numbers.some(parseNumeral) &&
            numbers.length > kinds.filter(kind => kind === "number").length / 2
        )
    }
    let first = Math.max(0, head.findIndex(fits))

    // Metadata can look like data: "Start,2024-05-01 10:00". The header below it gives it away.
    const isTimeHeader = ({ cells }: Row): boolean =>
        cells.length > 1 && isTimeName(cells[Math.max(time, 0)] ?? "") && !cells.some(isData)
    const later = head.slice(first, first + 30).findIndex(isTimeHeader)
    if (later > 0) {
        const text = head[first + later].cells.join()
        const isRepeat = head.slice(0, first).some(row => row.cells.join() === text)
        const isAboveData =
            head.slice(first + later).filter(fits).length > head.slice(first, first + later).filter(fits).length
        if (!isRepeat && isAboveData) first += later + head.slice(first + later).findIndex(fits)
    }
    // A first row with a broken time is still a row, and is judged as one.
    const hasReadings = ({ cells }: Row): boolean =>
        !isComment(cells) &&
        cells.length >= kinds.length &&
        !isTimeName(cells[Math.max(time, 0)]) &&
        most(
            cells.filter((_, index) => kinds[index] === "number"),
            parseNumeral,
        )
    let top = first
    while (top > 0 && hasReadings(head[top - 1])) top--
    return top > 0 && isTimeHeader(head[top - 1]) ? top : first
}

interface Header {
    rows: Row[]
    names: string[]
    below: string[][]
    above: string[][]
}

function findHeader(preamble: Row[], samples: Sample[], kinds: Kind[], separator: Separator): Header {
    const needed = kinds.findLastIndex(kind => kind === "number" || kind === "time") + 1
    const time = Math.max(0, kinds.indexOf("time"))
    const aligned = preamble.map(({ cells }) => align(cells, samples, separator))
    const rows = aligned
        .filter(cells => cells.some(cell => /[\p{L}\d%]/u.test(cell)) && !/^sep=/i.test(cells[0]))
        .filter(cells => (separator === " " ? cells.length === kinds.length : cells.length >= Math.min(needed, 2)))
        .filter(
            cells =>
                !cells.some(cell => parseStamp(cell)) &&
                (isTimeName(cells[time] ?? "") ||
                    !cells.some((cell, index) => kinds[index] === "number" && parseNumeral(cell)?.unit === "")),
        )
        .slice(-5)

    const isUnitRow = (cells: string[]): boolean => {
        const labels = cells.filter((cell, index) => index !== time && !/^(-*|#)$/.test(cell))
        return labels.length === 0 ? kinds.length > 1 : most(labels, isUnit)
    }
    const isFull = (cells: string[]): boolean =>
        most(
            cells.filter((_, index) => kinds[index] === "number"),
            Boolean,
        ) && cells.length >= needed
    const namesTime = (cells: string[]): boolean =>
        cells.some((cell, index) => (index === time || kinds[index] === "time") && isTimeName(cell))
    const choices = [
        (cells: string[]) => namesTime(cells) && isFull(cells) && !isUnitRow(cells),
        (cells: string[]) => isFull(cells) && !isUnitRow(cells),
        isFull,
        namesTime,
    ]
    const at = choices.map(test => rows.findLastIndex(test)).find(index => index >= 0)
    if (at === undefined) return { rows: [], names: [], below: [], above: [] }
    return {
        rows: rows.slice(at).map(cells => preamble[aligned.indexOf(cells)]),
        names: rows[at],
        below: rows.slice(at + 1),
        above: rows.slice(Math.max(0, at - 1), at),
    }
}

/** Puts each name over its own column. */
function align(row: string[], samples: Sample[], separator: Separator): string[] {
    const cells = row.with(0, row[0].replace(/^(#+|\/\/|%)\s*(?=\p{L})/u, ""))
    if (separator === " " && cells[0] === "#" && cells.length > samples.length) cells.shift()
    if (cells.length !== samples.length - 1) return cells
    const stamps = samples.map(sample => parseStamp(sample.cells[0]))
    // One name stands over a date and a time that a blank has parted.
    const date = stamps.findIndex((stamp, index) => stamp?.day && !stamp.hasClock && stamps[index + 1]?.hasClock)
    if (separator === " " && date >= 0)
        return cells.toSpliced(date + 1, 0, fold(cells[date]) === "date" ? "time" : cells[date])
    // R names no column of row numbers.
    return isTimeName(cells[0]) && !stamps[0] && stamps[1] ? ["", ...cells] : cells
}
