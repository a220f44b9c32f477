// Finds the names of the columns among the rows above a table.
import { fold, isTimeName } from "./names"
import { parseNumeral } from "./numbers"
import type { Row, Separator } from "./rows"
import { most, type Sample } from "./samples"
import { parseStamp } from "./stamps"
import { isUnit } from "./units"

/** What most cells of a column hold. */
export type Kind = "time" | "number" | "sparse" | "text"

/** The rows of data that a header must fit. */
export interface Body {
    rows: Row[]
    samples: Sample[]
    kinds: Kind[]
    separator: Separator
}

export interface Header {
    rows: Row[]
    names: string[]
    below: string[][]
    above: string[][]
    /** Where the header takes two rows, what goes before each name. */
    upper: string[]
}

export function findHeader(preamble: Row[], body: Body): Header {
    const { samples, kinds, separator } = body
    const needed = kinds.findLastIndex(kind => kind === "number" || kind === "time") + 1
    const time = Math.max(0, kinds.indexOf("time"))
    const spans = spansOf(body)
    const aligned = preamble.map(({ cells, text }) => {
        const inOrder = align(cells, samples, separator)
        return (spans && inOrder.length !== samples.length && alignByPlace(text, spans)) || inOrder
    })
    // Between blanks, a name that is missing would put all after it over the wrong columns.
    const fewest = separator === "  " ? needed : Math.min(needed, 2)
    const rows = aligned
        .filter(cells => cells.some(cell => /[\p{L}\d%]/u.test(cell)) && !/^sep=/i.test(cells[0]))
        .filter(cells => (separator === " " ? cells.length === kinds.length : cells.length >= fewest))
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
    if (at === undefined) return { rows: [], names: [], below: [], above: [], upper: [] }
    return {
        rows: rows.slice(at).map(cells => preamble[aligned.indexOf(cells)]),
        names: rows[at],
        below: rows.slice(at + 1),
        above: rows.slice(Math.max(0, at - 1), at),
        upper: upperHalves(rows[at - 1], rows[at]),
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

type Span = [from: number, to: number]

/** Where each column stands in a table that is padded with blanks; undefined for any other. */
function spansOf({ rows, samples, separator }: Body): Span[] | undefined {
    if (!separator.startsWith(" ") || !rows.every(({ text }) => /\S {2}/.test(text) && !text.includes("\t"))) return
    const spans = samples.map((): Span => [Infinity, 0])
    for (const { cells, text } of rows.filter(row => row.cells.length === samples.length)) {
        let at = 0
        for (const [index, cell] of cells.entries()) {
            const from = text.indexOf(cell, at)
            if (from < 0) return
            at = from + cell.length
            spans[index] = [Math.min(spans[index][0], from), Math.max(spans[index][1], at)]
        }
    }
    return spans.every(([from], index) => index === 0 || from > spans[index - 1][1]) ? spans : undefined
}

/** Gives each word to the column that it stands over, as blanks alone do not show which columns have no word. */
function alignByPlace(text: string, spans: Span[]): string[] | undefined {
    const names = spans.map((): string[] => [])
    for (const phrase of text.replace(/^[#%/]+/, mark => " ".repeat(mark.length)).matchAll(/\S+( \S+)*/g)) {
        const words = [...phrase[0].matchAll(/\S+/g)].map(({ 0: word, index }) => {
            const [from, to] = [phrase.index + index, phrase.index + index + word.length]
            return { word, over: spans.flatMap((span, column) => (from < span[1] && to > span[0] ? column : [])) }
        })
        const placed = words.filter(({ over }) => over.length > 0)
        const isAstray = placed.some(({ over }) => over.length > 1 || names[over[0]].length > 0)
        if (placed.length === 0 || isAstray) return undefined
        // A word over a gap belongs to the name beside it: in "Air temp" the next, in "temp (°C)" the one before.
        words.forEach(({ word }, at) => {
            const [before, after] = [words.slice(0, at + 1).reverse(), words.slice(at)]
            const owner = (isUnit(word) ? [...before, ...after] : [...after, ...before]).find(each =>
                placed.includes(each),
            )
            names[owner!.over[0]].push(word)
        })
    }
    return names.map(words => words.join(" "))
}

/** The first half of each name, where a header takes two rows. A title above a header is no part of it. */
function upperHalves(above: string[] = [], names: string[]): string[] {
    const isRepeated = (name: string): boolean => name !== "" && names.indexOf(name) !== names.lastIndexOf(name)
    const words = above.filter(Boolean)
    if (words.length < 2 || most(words, isUnit) || !(above[0] === "" || names.some(isRepeated))) return []
    // The name of a group stands only over its first column.
    return names.map(
        (name, index) => above[index] || (isRepeated(name) ? above.slice(0, index).findLast(Boolean) : "") || "",
    )
}
