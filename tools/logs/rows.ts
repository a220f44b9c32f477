export interface Row {
    /** From 1. */
    line: number
    cells: string[]
    /** Its first line, as it was written. */
    text: string
}

/** A character, or " " for any run of blanks, or "  " for a run of two or more. */
export type Separator = "," | ";" | "\t" | "|" | " " | "  "

export const MAX_LINE_CHARACTERS = 20_000
const MAX_QUOTED_CHARACTERS = 4000
const BELONGS_TO_CELL_BEFORE = /^([ap]\.?m\.?|UTC|GMT|[°º][CF]|[℃℉%]|[([].*[)\]])$/i

/**
 * The rows that are not empty, with their cells trimmed.
 * csv-parse gives the same cells, but takes several times as long (see bench/logs.ts), and after a line that a
 * power cut ended inside quotes it takes the following rows for part of that cell.
 */
export function* rowsOf(pieces: Iterable<string>, separator: Separator): Generator<Row> {
    let [text, start, line] = ["", 0, 1]
    function* rowsUntil(limit: number): Generator<Row> {
        for (; start < limit; line++) {
            let end = lineEnd(text, start)
            const row: Row = { line, cells: [], text: text.slice(start, end) }
            if (separator === " " || separator === "  ") {
                row.cells = splitAtBlanks(row.text, separator)
            } else if (row.text.includes('"')) {
                const firstEnd = end
                end = splitQuoted(text, start, separator, row.cells)
                if (end > firstEnd) line += text.slice(start, end).split("\n").length - 1
            } else {
                row.cells = row.text.split(separator)
                for (let index = 0; index < row.cells.length; index++) row.cells[index] = row.cells[index].trim()
            }
            if (row.cells.some(cell => cell !== "")) yield row
            start = end + 1
        }
    }
    for (const piece of pieces) {
        text = text.slice(start) + piece
        start = 0
        // A quoted cell near the end may go on in the next piece.
        yield* rowsUntil(text.length - MAX_LINE_CHARACTERS - MAX_QUOTED_CHARACTERS)
    }
    yield* rowsUntil(text.length)
}

export function lineEnd(text: string, from: number): number {
    const end = text.indexOf("\n", from)
    return end < 0 ? text.length : end
}

function splitAtBlanks(content: string, separator: " " | "  "): string[] {
    if (separator === "  ") return content.trim().split(/[ \t]{2,}|\t/)
    if (!/["([°º℃℉%mMC]/.test(content)) return content.trim().split(/[ \t]+/)
    const cells: string[] = []
    for (const [word, quoted] of content.matchAll(/"([^"]*)"|\([^()]{0,30}\)(?!\S)|[^ \t]+/g)) {
        // A row of nothing but units keeps one for each column.
        const isPart = BELONGS_TO_CELL_BEFORE.test(word) && /[\p{L}\d](?<!°.)$/u.test(cells.at(-1) ?? "")
        if (isPart) cells[cells.length - 1] += ` ${word}`
        else cells.push(quoted?.trim() ?? word)
    }
    return cells
}

/** Fills `cells`, and returns where the row ends. */
function splitQuoted(text: string, start: number, separator: string, cells: string[]): number {
    for (let at = start; ; at++) {
        while (text[at] === " ") at++
        const from = at
        const close = text[at] === '"' ? closingQuote(text, at, separator) : -1
        if (close >= 0) at = close
        while (at < text.length && text[at] !== separator && text[at] !== "\n") at++
        cells.push((close < 0 ? text.slice(from, at) : text.slice(from + 1, close).replaceAll('""', '"')).trim())
        if (text[at] !== separator) return at
    }
}

/** -1 for a quote that opens no well-formed cell, and so is plain text. */
function closingQuote(text: string, open: number, separator: string): number {
    const limit = Math.min(text.length, open + MAX_QUOTED_CHARACTERS)
    for (let at = open + 1; at < limit; at++) {
        if (text[at] !== '"') continue
        if (text[at + 1] === '"') {
            at++
            continue
        }
        let after = at + 1
        while (text[after] === " ") after++
        return after === text.length || text[after] === separator || text[after] === "\n" ? at : -1
    }
    return -1
}
