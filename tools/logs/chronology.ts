import { type Clock, HOUR_MS, isClash, stepsBetween } from "./clock"
import { DAY_MS } from "./dates"
import { keepOnly } from "./lists"
import { settleSetbacks } from "./setbacks"
import { option, quote } from "./voice"
import { settleZones } from "./zones"

/** Puts the rows oldest first, and makes their times true ones, with changes of the clock undone. */
export function inOrder(rows: Uint32Array, clock: Clock): Uint32Array {
    const { kind, ms, voice } = clock
    if (kind === "timeOfDay") passMidnights(rows, clock)
    if (rows.reduce((sum, row, index) => sum + (index > 0 ? Math.sign(ms[row] - ms[rows[index - 1]]) : 0), 0) < 0) {
        rows.reverse()
        voice.note("the newest row comes first; replaying from the oldest")
    }
    if (kind === "dated") settleZones(rows, clock)
    else for (const row of rows) ms[row] -= clock.offsetMsAt(row) ?? 0
    return withoutCopies(rows, settleSetbacks(rows, clock), clock)
}

function withoutCopies(rows: Uint32Array, wasSorted: boolean, clock: Clock): Uint32Array {
    const { ms, values, lineOf, textAt, voice } = clock
    const twins = rows.reduce((count, row, index) => count + Number(ms[row] === ms[rows[index - 1]]), 0)
    if (twins === 0) return rows
    // Where many rows share a time, the file has lost its seconds, and each row is still a reading.
    const isCoarse = !wasSorted && twins >= Math.max(2, rows.length / 4)
    const clash = rows.find((row, index) => isClash(row, rows[index - 1], clock))
    const hasNoClock = rows.every(row => (ms[row] - ms[rows[0]]) % DAY_MS === 0)
    const hasMinutes = (): boolean => stepsBetween(rows, clock).some(step => step > 0 && step < HOUR_MS)
    if ((isCoarse || hasNoClock) && clash !== undefined && !hasMinutes()) {
        const fixes = `${option("where", "COLUMN=VALUE")} if they are from several sensors, or ${option("interval", "10m")} if the times were rounded`
        throw voice.error(`many rows have the same time, such as ${quote(textAt(clash))}; give ${fixes}`, lineOf(clash))
    }
    return keepOnly(rows, (row, before) => {
        if (before === undefined || ms[row] !== ms[before]) return true
        const isCopy = !isCoarse && Object.is(values[row], values[before])
        if (isCopy) voice.tally("copy", lineOf(row), () => "left out a row that repeats the time and value of another")
        else if (!Number.isNaN(values[row] + values[before])) {
            voice.tally(
                "twin",
                lineOf(row),
                () => `this row has the same time as another, ${quote(textAt(row))}; replay uses the last of them`,
            )
        }
        return !isCopy
    })
}

function passMidnights(rows: Uint32Array, { ms, lineOf, voice }: Clock): void {
    if (rows.some(row => ms[row] > DAY_MS)) return
    let shiftMs = 0
    for (let index = 1; index < rows.length; index++) {
        const row = rows[index]
        const step = ms[row] + shiftMs - ms[rows[index - 1]]
        if (Math.abs(step) > DAY_MS / 2) {
            shiftMs -= Math.sign(step) * DAY_MS
            voice.tally(
                "midnight",
                lineOf(row),
                () => "the file has no dates; took this row to be across midnight from the one before",
            )
        }
        ms[row] += shiftMs
    }
}
