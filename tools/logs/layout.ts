import { findHeader, type Kind } from "./header"
import { isTimeName } from "./names"
import { isMissingMarker, median, parseNumeral } from "./numbers"
import type { FileOptions } from "./options"
import { rowsOf, type Row, type Separator } from "./rows"
import { most, type Sample } from "./samples"
import { parseStamp } from "./stamps"
import { stateOf } from "./states"
import { findTime } from "./time-columns"
import { option, quote, type Voice } from "./voice"

export interface Column extends Sample {
    /** What stands below the name, such as a unit. */
    below: string[]
    /** What stands above it, such as the name of a group. */
    above: string[]
    /** Of a name that takes two rows, the second. */
    lowerHalf?: string
    /** What the preamble says of it. */
    legend?: string
    isNumeric: boolean
    /** It holds words such as on and off. */
    isState: boolean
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
    /** The lines that the columns' cells are from. */
    sampleLines: number[]
}

const SEPARATORS = { tab: "\t", semicolon: ";", bar: "|", comma: ",", space: " " } as const
const HEAD_ROWS = 1000
const SAMPLE_ROWS = 200

export function findLayout(text: string, options: FileOptions, wanted: string[], voice: Voice): Layout {
    const declared = /^"?sep=([,;\t|])/i.exec(text)?.[1] as Separator | undefined
    const given = options.separator ? SEPARATORS[options.separator] : declared
    const candidates: Separator[] =
        given && given !== " " ? [given] : [...(given ? [] : (["\t", ";", "|", ","] as const)), "  ", " "]

    const layouts = candidates.flatMap(separator => layoutWith(text, separator) ?? [])
    const doubtful = layouts.length > 1 ? layouts.find(mayBeOneNumber) : undefined
    if (doubtful && (wanted.includes("2") || options.decimal === "point")) return doubtful
    if (doubtful && !options.decimal) {
        const row = quote(doubtful.columns.map(({ cells }) => cells[0]).join())
        voice.note(
            `read ${row} as one number; if it is two, give ${option("separator", "comma")}`,
            doubtful.sampleLines[0],
        )
    }

    const fitting = layouts.filter(layout => layout !== doubtful)
    const scores = fitting.map(fitness)
    if (fitting.length > 0) return fitting[scores.indexOf(Math.max(...scores))]
    const limit =
        text.split("\n", HEAD_ROWS + 1).length > HEAD_ROWS
            ? ` in the first ${HEAD_ROWS}; the table must begin within that limit, so cut what stands above it`
            : ""
    throw voice.error(text.trim() === "" ? "the file is empty" : `found no rows with readings${limit}`)
}

/** A lone column of "21,5" looks like two columns. */
function mayBeOneNumber({ separator, columns, width, hasHeader }: Layout): boolean {
    const isPair = separator === "," && !hasHeader && width === 2 && !findTime(columns)
    return (
        isPair &&
        most(columns[0].cells, cell => /^-?\d+$/.test(cell)) &&
        columns[1].cells.every(cell => /^\d*$/.test(cell))
    )
}

/** The right separator leaves a time that can be read, and cells that each hold one thing. Ties go to the first. */
function fitness({ separator, columns, width, hasHeader }: Layout): number {
    const cells = columns.flatMap(column => column.cells.slice(0, 20)).filter(cell => cell !== "")
    const isWhole = (cell: string): boolean => isData(cell) || !/[\t;|]|\d,|,\d|\d +[-\d]/.test(cell)
    const isClean = cells.filter(isWhole).length >= cells.length * 0.7
    const time = findTime(columns)
    const hasValues = columns.some(
        ({ isNumeric, isState, index }) => (isNumeric || isState) && !time?.columns.includes(index),
    )
    // Blanks also stand inside names and times, so they separate only where no character does.
    const isMarked = separator.trim() !== "" || separator === "\t"
    const splits = width > 1 && (isMarked || hasHeader || separator === " ")
    return (time && hasValues ? 8 : 0) + (isClean ? 4 : 0) + (splits ? (isMarked ? 2 : 1) : 0)
}

export function isData(cell: string): boolean {
    return parseNumeral(cell) !== undefined || parseStamp(cell) !== undefined
}

export function isComment(cells: readonly string[]): boolean {
    return /^(#|\/\/|%|\*)/.test(cells[0]) && !isMissingMarker(cells[0].length > 2 ? cells[0] : "x")
}

function layoutWith(text: string, separator: Separator): Layout | undefined {
    const head: Row[] = []
    for (const row of rowsOf([text], separator)) if (head.push(row) === HEAD_ROWS) break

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
    if (body.length === 0) return undefined
    const sampled = body.slice(0, SAMPLE_ROWS)
    const samples = samplesOf(sampled)
    const header = findHeader(preamble, { rows: sampled, samples, kinds, separator })
    const metadata = preamble.filter(row => !header.rows.includes(row)).map(row => row.cells.join(" ").trim())
    while (samples.length < header.names.length)
        samples.push({ index: samples.length, name: "", cells: samples[0]?.cells.map(() => "") ?? [] })
    const columns = samples.map(sample => {
        const labels = (rows: string[][]): string[] => rows.map(cells => cells[sample.index] ?? "").filter(Boolean)
        const isNumeric = body.some(({ cells }) => parseNumeral(cells[sample.index] ?? ""))
        const filled = sample.cells.filter(cell => !isMissingMarker(cell))
        const [upper, name = ""] = [header.upper[sample.index], header.names[sample.index]]
        return {
            ...sample,
            name: upper ? `${upper} ${name}`.trim() : name,
            lowerHalf: upper ? name : undefined,
            legend: legendOf(name, metadata),
            below: labels(header.below),
            above: labels(header.above),
            isNumeric,
            isState: !isNumeric && most(filled, cell => stateOf(cell) !== undefined),
        }
    })
    const width = -median(body.map(row => -row.cells.length))
    const sampleLines = sampled.map(row => row.line)
    return { separator, columns, hasHeader: header.names.length > 0, preamble, metadata, width, sampleLines }
}

function samplesOf(rows: Row[]): Sample[] {
    const width = Math.max(0, ...rows.map(row => row.cells.length))
    return Array.from({ length: width }, (_, index) => ({
        index,
        name: "",
        cells: rows.map(row => row.cells[index] ?? ""),
    }))
}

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

/** The preamble's words on a column, as in "TG = mean temperature (in 0.1 °C)". */
function legendOf(name: string, metadata: string[]): string | undefined {
    if (name === "") return undefined
    const entry = new RegExp(
        `(?:^|[\\s#;,])${name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")}\\s*[:=]\\s*(\\D.*?|0[.,].*?)(?:[;,] *\\w+ *[:=]|$)`,
        "i",
    )
    return metadata.map(line => entry.exec(line)?.[1]).find(Boolean)
}
