import { type Choice, type Key, keyText } from "./columns"
import { DATE_ORDERS, dayAt, type Day } from "./dates"
import { Runs, Texts } from "./lists"
import type { ReplayOptions } from "./options"
import type { Row } from "./rows"
import type { Stamp } from "./stamps"

const NO_DAY = dayAt(NaN)

/** The rows of one series as the file has them, numbered from 0. Nothing of any other column is kept. */
export class Collected {
    readonly texts = new Texts()
    readonly units = new Runs<string>()
    readonly days = new Runs<Day>((a, b) => a === b || DATE_ORDERS.every(order => Object.is(a[order], b[order])))
    readonly offsetsMs = new Runs<number | undefined>()
    /** Since the start of each row's day. */
    readonly ms: Float64Array
    /** For each key column, the values seen in rows with a reading. */
    readonly sensors: Set<string>[]
    hasDates = false
    private readonly linesSkipped = new Runs<number>()

    constructor(
        readonly choice: Choice,
        readonly options: ReplayOptions,
        private readonly keys: Key[],
        mostRows: number,
    ) {
        this.ms = new Float64Array(mostRows)
        this.sensors = keys.map(() => new Set())
    }

    /** Takes the row if it belongs to this series. */
    offer({ line, cells }: Row, stamp: Stamp | undefined): void {
        const { column, filters, unitColumn } = this.choice
        if (!filters.every(({ index, value }) => keyText(cells[index] ?? "") === value)) return
        const text = cells[column.index] ?? ""
        // Another sensor's row says nothing of this one, not even that it is missing.
        if (text === "" && this.keys.length > 0) return
        const row = this.texts.length
        this.texts.push(text)
        this.linesSkipped.push(line - row)
        this.units.push(unitColumn ? (cells[unitColumn.index] ?? "") : "")
        this.ms[row] = stamp?.ms ?? 0
        this.days.push(stamp?.day ?? NO_DAY)
        this.offsetsMs.push(stamp?.offsetMs)
        this.hasDates ||= stamp?.day !== undefined
        this.keys.forEach((key, at) => this.sensors[at].add(cells[key.column.index] ?? ""))
    }

    lineOf(row: number): number {
        return row + this.linesSkipped.at(row)
    }
}
