// Makes the times of dated rows UTC.
import { IANAZone } from "luxon"
import { type Clock, HOUR_MS, stepsBetween } from "./clock"
import { DAY_MS } from "./dates"
import { median } from "./numbers"
import { option, quote, spanText } from "./voice"

/** `rows` are oldest first. */
export function settleZones(rows: Uint32Array, clock: Clock): void {
    const { ms, offsetMsAt, options, voice } = clock
    const bare = rows.find(row => offsetMsAt(row) === undefined)
    if (bare !== undefined && !options.timeZone) {
        if (rows.every(row => offsetMsAt(row) === undefined)) return undoSummerTime(rows, clock)
        throw voice.error(
            `${quote(clock.textAt(bare))} names no known time zone, but other rows do; give ${option("timeZone", "ZONE")}`,
            clock.lineOf(bare),
        )
    }
    const offsetsAt = offsetsIn(IANAZone.create(options.timeZone ?? "UTC"))
    let previousMs = -Infinity
    for (const row of rows) {
        const stated = offsetMsAt(row)
        const offsets = stated === undefined ? offsetsAt(ms[row]) : [stated]
        // A time that the clock shows twice is the first of the two, unless that is already past.
        previousMs = ms[row] -= offsets.find(offset => ms[row] - offset > previousMs) ?? offsets.at(-1)!
    }
}

/** For a time on the zone's clock, the offsets that it may have. */
function offsetsIn(zone: IANAZone): (clockMs: number) => number[] {
    let day = NaN
    let around: number[] = []
    const offsetAt = (epochMs: number): number => zone.offset(epochMs) * 60_000
    return clockMs => {
        // Asking a zone is slow, so rows are asked about one by one only around a change.
        if (day !== Math.floor(clockMs / DAY_MS)) {
            day = Math.floor(clockMs / DAY_MS)
            around = [offsetAt((day - 1) * DAY_MS), offsetAt((day + 2) * DAY_MS)]
        }
        const fitting =
            around[0] === around[1] ? around : around.filter(offset => offsetAt(clockMs - offset) === offset)
        return fitting.length > 0 ? fitting : [around[0]]
    }
}

/** With no zone to go by, an hour that repeats in the small hours is the end of summer time. */
function undoSummerTime(rows: Uint32Array, clock: Clock): void {
    const { ms, lineOf, voice } = clock
    const steps = stepsBetween(rows, clock)
    const usualMs = median(steps, step => step > 0)
    const advice = `to be sure, give ${option("timeZone", "ZONE")}`
    let shiftMs = 0
    steps.forEach((step, index) => {
        const row = rows[index + 1]
        const isRepeat = step < 0 ? step > -HOUR_MS && step + HOUR_MS <= 3 * usualMs : step === 0 && usualMs === HOUR_MS
        const isSkip = usualMs <= HOUR_MS && Math.abs(step - HOUR_MS - usualMs) < usualMs / 2
        if (isRepeat || isSkip) {
            const date = new Date(ms[row])
            const isChangeNight =
                date.getUTCHours() <= 4 && date.getUTCDay() === 0 && [2, 3, 8, 9, 10].includes(date.getUTCMonth())
            // Two rows that merely changed places are followed by a step as long as both.
            const goesOn = !(steps[index + 1] > usualMs - step - usualMs / 2) || step === 0
            if (isRepeat && isChangeNight && goesOn) {
                shiftMs += HOUR_MS
                voice.note(`an hour repeats here; read it as the end of summer time; ${advice}`, lineOf(row))
            } else if (isSkip && isChangeNight) {
                voice.note(
                    `the time skips ${spanText(step / 1000)} here, which is kept; if summer time began, give ${option("timeZone", "ZONE")}`,
                    lineOf(row),
                )
            }
        }
        ms[row] += shiftMs
    })
}
