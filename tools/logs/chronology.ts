import { IANAZone } from "luxon"
import { DAY_MS } from "./dates"
import { median, stepsOf } from "./numbers"
import type { FileOptions } from "./options"
import { option, quote, spanText, type Voice } from "./voice"

/** A row's time as its clock showed it. */
export interface Moment {
    /** Its place among the collected rows. */
    row: number
    line: number
    clockMs: number
    offsetMs?: number
}

export type ClockKind = "dated" | "timeOfDay" | "elapsed"

export interface Chronology {
    kind: ClockKind
    options: FileOptions
    voice: Voice
    cellAt(row: number): string
    timeTextAt(row: number): string
}

const HOUR_MS = 3_600_000

export function instantOf(moment: Moment): number {
    return moment.clockMs - (moment.offsetMs ?? 0)
}

/** Oldest first, with changes of the clock undone. */
export function inOrder(moments: Moment[], context: Chronology): Moment[] {
    const { kind, options, voice } = context
    if (kind === "timeOfDay") passMidnights(moments, voice)
    const steps = stepsOf(moments.map(instantOf))
    if (steps.reduce((sum, step) => sum + Math.sign(step), 0) < 0) {
        moments.reverse()
        voice.note("the newest row comes first; replaying from the oldest")
    }
    if (kind === "dated") settleZones(moments, context)

    const isBack = (moment: Moment, index: number): boolean =>
        index > 0 && instantOf(moment) < instantOf(moments[index - 1])
    const back = moments.findIndex(isBack)
    if (back >= 0) {
        const { row, line } = moments[back]
        const cause = `the time goes back from ${quote(context.timeTextAt(moments[back - 1].row))} to ${quote(context.timeTextAt(row))}`
        const backMs = instantOf(moments[back - 1]) - instantOf(moments[back])
        const hourOf = (moment: Moment): number => Math.floor((moment.clockMs % DAY_MS) / HOUR_MS)
        const lacksHalfDay =
            hourOf(moments[back - 1]) === 12 &&
            hourOf(moments[back]) === 1 &&
            moments.every(moment => hourOf(moment) <= 12)
        moments.sort((a, b) => instantOf(a) - instantOf(b))
        const clash = moments.some((_, index) => isTwin(moments, index) && isClash(moments, index, context))
        if (!options.sort && (clash || lacksHalfDay || backMs > 366 * DAY_MS || kind !== "dated")) {
            const zone = kind === "dated" ? `for summer time give ${option("timeZone", "ZONE")}; ` : ""
            throw voice.error(
                `${cause}, as if the clock was reset or logs were mixed; ${zone}split the file, or give ${option("sort")}`,
                line,
            )
        }
        voice.note(`${cause}; sorted the rows by time`, line)
    }

    return withoutCopies(moments, back >= 0, context)
}

function withoutCopies(moments: Moment[], wasSorted: boolean, context: Chronology): Moment[] {
    const { voice } = context
    const twins = moments.filter((_, index) => isTwin(moments, index))
    if (twins.length === 0) return moments
    // Where many rows share a time, the file has lost its seconds, and each row is still a reading.
    const isCoarse = !wasSorted && twins.length >= Math.max(2, moments.length / 4)
    const clash = moments.find((_, index) => isTwin(moments, index) && isClash(moments, index, context))
    const hasNoClock = moments.every(moment => (moment.clockMs - moments[0].clockMs) % DAY_MS === 0)
    if (
        (isCoarse || hasNoClock) &&
        clash &&
        !stepsOf(moments.map(instantOf)).some(step => step > 0 && step < HOUR_MS)
    ) {
        const fixes = `${option("where", "COLUMN=VALUE")} if they are from several sensors, or ${option("interval", "10m")} if the times were rounded`
        throw voice.error(
            `many rows have the same time, such as ${quote(context.timeTextAt(clash.row))}; give ${fixes}`,
            clash.line,
        )
    }
    return moments.filter((moment, index) => {
        if (!isTwin(moments, index)) return true
        const isCopy = !isCoarse && context.cellAt(moment.row) === context.cellAt(moments[index - 1].row)
        if (isCopy) voice.tally("copy", moment.line, () => "left out a row that repeats the time and value of another")
        else if (context.cellAt(moment.row) !== "" && context.cellAt(moments[index - 1].row) !== "") {
            voice.tally(
                "twin",
                moment.line,
                () =>
                    `this row has the same time as another, ${quote(context.timeTextAt(moment.row))}; replay uses the last of them`,
            )
        }
        return !isCopy
    })
}

function isTwin(moments: Moment[], index: number): boolean {
    return index > 0 && instantOf(moments[index]) === instantOf(moments[index - 1])
}

function passMidnights(moments: Moment[], voice: Voice): void {
    if (moments.some(moment => moment.clockMs > DAY_MS)) return
    let shiftMs = 0
    for (let index = 1; index < moments.length; index++) {
        const step = moments[index].clockMs + shiftMs - moments[index - 1].clockMs
        if (Math.abs(step) > DAY_MS / 2) {
            shiftMs -= Math.sign(step) * DAY_MS
            voice.tally(
                "midnight",
                moments[index].line,
                () => "the file has no dates; took this row to be across midnight from the one before",
            )
        }
        moments[index].clockMs += shiftMs
    }
}

function settleZones(moments: Moment[], { options, voice, timeTextAt }: Chronology): void {
    const bare = moments.find(moment => moment.offsetMs === undefined)
    if (!bare) return
    if (options.timeZone) return applyZone(moments, IANAZone.create(options.timeZone))
    if (moments.some(moment => moment.offsetMs !== undefined)) {
        throw voice.error(
            `${quote(timeTextAt(bare.row))} names no known time zone, but other rows do; give ${option("timeZone", "ZONE")}`,
            bare.line,
        )
    }
    undoSummerTime(moments, voice)
}

function applyZone(moments: Moment[], zone: IANAZone): void {
    let day = NaN
    let offsets: number[] = []
    const offsetAt = (epochMs: number): number => zone.offset(epochMs) * 60_000
    moments.forEach((moment, index) => {
        if (moment.offsetMs !== undefined) return
        // Asking a zone is slow, so rows are asked about one by one only around a change.
        if (day !== Math.floor(moment.clockMs / DAY_MS)) {
            day = Math.floor(moment.clockMs / DAY_MS)
            offsets = [offsetAt((day - 1) * DAY_MS), offsetAt((day + 2) * DAY_MS)]
        }
        const fitting =
            offsets[0] === offsets[1] ? offsets : offsets.filter(offset => offsetAt(moment.clockMs - offset) === offset)
        // A time that the clock shows twice is the first of the two, unless that is already past.
        const previous = index > 0 ? instantOf(moments[index - 1]) : -Infinity
        moment.offsetMs = fitting.find(offset => moment.clockMs - offset > previous) ?? fitting.at(-1) ?? offsets[0]
    })
}

/** With no zone to go by, an hour that repeats in the small hours is the end of summer time. */
function undoSummerTime(moments: Moment[], voice: Voice): void {
    const steps = stepsOf(moments.map(moment => moment.clockMs))
    const usualMs = median(steps.filter(step => step > 0))
    const advice = `to be sure, give ${option("timeZone", "ZONE")}`
    let offsetMs = 0
    steps.forEach((step, index) => {
        const moment = moments[index + 1]
        const isRepeat = step < 0 ? step > -HOUR_MS && step + HOUR_MS <= 3 * usualMs : step === 0 && usualMs === HOUR_MS
        const isSkip = usualMs <= HOUR_MS && Math.abs(step - HOUR_MS - usualMs) < usualMs / 2
        if (isRepeat || isSkip) {
            const date = new Date(moment.clockMs)
            const isChangeNight =
                date.getUTCHours() <= 4 && date.getUTCDay() === 0 && [2, 3, 8, 9, 10].includes(date.getUTCMonth())
            // Two rows that merely changed places are followed by a step as long as both.
            const goesOn = !(steps[index + 1] > usualMs - step - usualMs / 2) || step === 0
            if (isRepeat && isChangeNight && goesOn) {
                offsetMs -= HOUR_MS
                voice.note(`an hour repeats here; read it as the end of summer time; ${advice}`, moment.line)
            } else if (isSkip && isChangeNight) {
                voice.note(
                    `the time skips ${spanText(step / 1000)} here, which is kept; if summer time began, give ${option("timeZone", "ZONE")}`,
                    moment.line,
                )
            }
        }
        moment.offsetMs = offsetMs
    })
}

function isClash(moments: Moment[], index: number, { cellAt }: Chronology): boolean {
    const cells = [cellAt(moments[index - 1].row), cellAt(moments[index].row)]
    return cells[0] !== cells[1] && !cells.includes("")
}
