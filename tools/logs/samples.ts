import { parseNumeral, stepsOf } from "./numbers"
import type { FileOptions } from "./options"
import type { Stamp } from "./stamps"

/** Where a row keeps its time, and how to read it. */
export interface TimeSource {
    columns: number[]
    read(cells: readonly string[]): Stamp | undefined
    /** Set for a count from some start, such as a board's `millis()`. */
    isElapsed?: boolean
    /** What was inferred, for the user. */
    note?: string
}

/** A column's name, and its cells in some rows of data. */
export interface Sample {
    index: number
    name: string
    cells: string[]
}

export type TimeUnit = NonNullable<FileOptions["timeUnit"]>

/** A column that most of a sample fits, with the first time in it. */
export interface Found {
    sample: Sample
    source: TimeSource
    first: Stamp
}

export function most<T>(items: readonly T[], test: (item: T) => unknown): boolean {
    return items.filter(test).length > items.length / 2
}

export function found(sample: Sample, readCell: (cell: string) => Stamp | undefined, note?: string): Found | undefined {
    const stamps = sample.cells.flatMap(cell => readCell(cell) ?? [])
    if (stamps.length <= sample.cells.length / 2) return undefined
    const source: TimeSource = { columns: [sample.index], read: cells => readCell(cells[sample.index] ?? ""), note }
    return { sample, source, first: stamps[0] }
}

export function rowsOfSamples(samples: Sample[]): string[][] {
    const rows = samples[0].cells.map((): string[] => [])
    for (const { index, cells } of samples) cells.forEach((cell, row) => (rows[row][index] = cell))
    return rows
}

export function numberIn(cell: string | undefined): number {
    const numeral = parseNumeral(cell ?? "")
    if (!numeral || numeral.unit !== "") return NaN
    return Number.isNaN(numeral.point) ? numeral.comma : numeral.point
}

/** As `numberIn`, where a lone comma can only be a decimal mark. */
export function fractionIn(cell: string | undefined): number {
    return /^\d+,\d+$/.test(cell ?? "") ? Number(cell!.replace(",", ".")) : numberIn(cell)
}

export function isOrdered(values: number[]): boolean {
    const steps = [...stepsOf(values)]
    const share = (sign: number): number => steps.filter(step => step * sign >= 0).length / steps.length
    return steps.some(step => step !== 0) && Math.max(share(1), share(-1)) >= 0.9
}
