import type { FileOptions } from "./options"
import type { Voice } from "./voice"

export type ClockKind = "dated" | "timeOfDay" | "elapsed"

/** The times of a series' rows, each by its place in the file's order. */
export interface Clock {
    kind: ClockKind
    /** As the file's clock showed it, until `inOrder` has made it the true time. */
    ms: Float64Array
    /** Ahead of UTC, where the row names a zone. */
    offsetMsAt(row: number): number | undefined
    lineOf(row: number): number
    /** As it was written. It is slow, and only for messages. */
    textAt(row: number): string
    /** NaN for no reading. */
    values: Float64Array
    options: FileOptions
    voice: Voice
}

export const HOUR_MS = 3_600_000

/** The time from each of these rows to the next. */
export function stepsBetween(rows: Uint32Array, { ms }: Clock): Float64Array {
    return new Float64Array(Math.max(0, rows.length - 1)).map((_, index) => ms[rows[index + 1]] - ms[rows[index]])
}

/** Whether two rows have one time and two readings. */
export function isClash(row: number, other: number | undefined, { ms, values }: Clock): boolean {
    return other !== undefined && ms[row] === ms[other] && Math.abs(values[row] - values[other]) > 0
}
