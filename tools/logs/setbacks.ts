// Where the time goes back, either the clock was reset or the rows are out of order.
import { type Clock, HOUR_MS, isClash, stepsBetween } from "./clock"
import { DAY_MS } from "./dates"
import { median } from "./numbers"
import { option, quote } from "./voice"

const YEAR_MS = 366 * DAY_MS
/** A clock that has lost its battery starts on a first of January, in this year at the latest. */
const LATEST_EPOCH_YEAR = 2001

/** Leaves the times of `rows` never falling. True if it has sorted them. */
export function settleSetbacks(rows: Uint32Array, clock: Clock): boolean {
    const { kind, ms, options, voice } = clock
    const isBack = (row: number, index: number): boolean => index > 0 && ms[row] < ms[rows[index - 1]]
    const back = rows.findIndex(isBack)
    if (back < 0) return false
    const [before, after] = [rows[back - 1], rows[back]]
    const cause = `the time goes back from ${quote(clock.textAt(before))} to ${quote(clock.textAt(after))}`
    const line = clock.lineOf(after)

    const sorted = rows.toSorted((a, b) => ms[a] - ms[b])
    const clashes = sorted.some((row, index) => isClash(row, sorted[index - 1], clock))
    const shuffles = clashes || interleaves(rows, sorted, rows.filter(isBack).length, clock)
    const usualMs = median(stepsBetween(rows, clock), step => step > 0) || 0
    const startsAgain =
        kind === "dated"
            ? ms[before] - ms[after] > YEAR_MS || (shuffles && isEpoch(ms[after]))
            : ms[after] < ms[rows[0]] + usualMs
    const lacksHalfDay = kind !== "elapsed" && lacksHalfDays(rows, before, after, clock)
    // Dated rows that clash are as likely two logs in one file.
    const isReset = !lacksHalfDay && (startsAgain || (shuffles && !(clashes && kind === "dated")))

    // A count from each start has no order to be sorted into.
    if (isReset && (!options.sort || (shuffles && kind !== "dated"))) {
        joinStretches(rows, usualMs, clock)
        const otherwise = shuffles ? "" : `; if the rows are only out of order, give ${option("sort")}`
        voice.note(`${cause}; took it for a reset of the clock, and replays the stretches end to end${otherwise}`, line)
        return false
    }
    if (!options.sort && lacksHalfDay) {
        const fix = `export it with a 24-hour clock, or for evenly spaced rows give ${option("interval", "10m")}`
        throw voice.error(`${cause}, as if AM and PM were lost; ${fix}`, line)
    }
    if (!options.sort && clashes) {
        const fixes = `for summer time give ${option("timeZone", "ZONE")}; for one log with evenly spaced rows give ${option("interval", "10m")}`
        throw voice.error(
            `${cause}, and two rows then differ at one time; ${fixes}; split a file that holds two logs`,
            line,
        )
    }
    if (!options.sort && kind !== "dated") throw voice.error(`${cause}; mend the row, or give ${option("sort")}`, line)
    rows.set(sorted)
    voice.note(`${cause}; sorted the rows by time`, line)
    return true
}

/** A row or a block that is out of place is moved once. Stretches that overlap would be dealt like cards. */
function interleaves(rows: Uint32Array, sorted: Uint32Array, setbacks: number, { ms }: Clock): boolean {
    const direction = Math.sign(rows.at(-1)! - rows[0])
    const distinct = sorted.filter((row, index) => index === 0 || ms[row] !== ms[sorted[index - 1]])
    const moves = distinct.filter((row, index) => (row - distinct[index - 1]) * direction < 0).length
    return moves > setbacks && setbacks <= rows.length / 3
}

function isEpoch(epochMs: number): boolean {
    const date = new Date(epochMs)
    return date.getUTCFullYear() <= LATEST_EPOCH_YEAR && date.getUTCMonth() === 0 && date.getUTCDate() === 1
}

function lacksHalfDays(rows: Uint32Array, before: number, after: number, { ms }: Clock): boolean {
    const hourOf = (row: number): number => Math.floor((ms[row] % DAY_MS) / HOUR_MS)
    return hourOf(before) === 12 && hourOf(after) === 1 && rows.every(row => hourOf(row) <= 12)
}

/** How long the logger was down is not known, so each stretch begins one usual step after the last. */
function joinStretches(rows: Uint32Array, usualMs: number, { ms }: Clock): void {
    let shiftMs = 0
    for (let index = 1; index < rows.length; index++) {
        const [row, previousMs] = [rows[index], ms[rows[index - 1]]]
        const stepMs = ms[row] + shiftMs - previousMs
        // A leap of years is the clock being set again, after which its times are true if they fit.
        if (stepMs > YEAR_MS && ms[row] > previousMs && ms[row] < previousMs + YEAR_MS) shiftMs = 0
        else if (stepMs < 0 || stepMs > YEAR_MS) shiftMs += usualMs - stepMs
        ms[row] += shiftMs
    }
}
