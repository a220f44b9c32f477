// An output's column as levels from 0 to 1, whether it was written as on and off, per cent or watts.
import type { Gap, Series } from "../../tools/logs"
import { median } from "../../tools/logs/numbers"
import { quote } from "../../tools/logs/voice"
import { digits } from "./numbers"

export interface Levels {
    seconds: Float64Array
    /** Each holds until the next. */
    levels: Float64Array
    /** Where nobody knows what the output did. */
    holes: Gap[]
    /** The usual time from on to off, or back. */
    swingSeconds: number
    /** At full power, where it is known. */
    watts?: number
    note?: string
}

export interface Rating {
    /** As the firmware or the user declares it. */
    watts?: number
    hasLevels?: boolean
    /** What the column reads at full power, if the user has said. */
    full?: number
}

export const HEATER = /heat|boiler|belt|element/i
export const COOLER = /cool|chill|fridge|freez/i
/** A meter reads a little more or less than the plate says. */
const NEAR = 0.2
const PWM_TOPS = [255, 1023]

/** The usual value while it is on, if it is only ever on or off. Otherwise the highest. */
function topOf(values: Float64Array): number {
    const highest = values.reduce((a, b) => Math.max(a, b), 0)
    const usual = median(values, value => value > highest / 10)
    let [onCount, nearCount] = [0, 0]
    for (const value of values) {
        if (value > highest / 10) onCount++
        if (Math.abs(value / usual - 1) < NEAR / 2) nearCount++
    }
    return nearCount >= 0.95 * onCount && usual > highest / 2 ? usual : highest
}

function labelOf({ labels, name, unit = "" }: Series): string {
    return [unit, name, ...labels].join(" ").replaceAll("_", " ")
}

/** Watts for each unit of the column, if it is a power. */
function wattsPerUnit(series: Series, top: number, { watts }: Rating): number | undefined {
    const label = labelOf(series)
    if (/%|percent|duty/i.test(label)) return undefined
    if (/\bkW\b|kilowatt/i.test(label)) return 1000
    if (/\bW\b|watt/i.test(label) || top > 100) return 1
    return watts && top > 1 && top !== 100 && Math.abs(top / watts - 1) < NEAR ? 1 : undefined
}

function scaleOf(series: Series, values: Float64Array, rating: Rating): { full: number } & Partial<Levels> {
    if (rating.full !== undefined) return { full: rating.full, watts: rating.watts }
    const top = topOf(values)
    const took = (what: string): string =>
        `took ${quote(series.name)} for ${what}; if not, say what it reads at full power with --full NAME=VALUE`
    if (PWM_TOPS.includes(top) && !/watt|\bk?W\b/i.test(labelOf(series)))
        return { full: top, watts: rating.watts, note: took(`a level from 0 to ${top}`) }
    const perUnit = wattsPerUnit(series, top, rating)
    if (perUnit !== undefined && top > 0) {
        // A dimmed heater may never have been at full power.
        const watts = Math.max(top * perUnit, (rating.hasLevels && rating.watts) || 0)
        return { full: watts / perUnit, watts, note: took(`watts, with ${digits(watts)} W as full power`) }
    }
    return top <= 1 ? { full: 1, watts: rating.watts } : { full: 100, watts: rating.watts, note: took("per cent") }
}

/** A short silence between equal levels hides nothing, and one of a row or two hides little. */
function holesOf(series: Series, levels: Float64Array, swingSeconds: number): Gap[] {
    const { seconds, stepSeconds, lostAfter } = series
    const stepAfter = (index: number): number => seconds[index + 1] - seconds[index] || 0
    const isRepeated = levels.some((level, index) => level === levels[index - 1])
    const isSwitch = levels.every(level => level === levels[0] || level === levels[1])
    const isChangeOnly = series.isChangeOnly || (isSwitch && !isRepeated)
    const holes: Gap[] = []
    for (let index = 0; index < seconds.length - 1; index++) {
        const paceSeconds = Math.max(stepSeconds, Math.min(stepAfter(index - 1), stepAfter(index + 1)))
        const isLate = stepAfter(index) > 2.5 * paceSeconds
        const fromSeconds = isChangeOnly ? lostAfter.get(index) : isLate ? seconds[index] : undefined
        if (fromSeconds === undefined) continue
        const isBridged = levels[index] === levels[index + 1] && seconds[index + 1] - fromSeconds < swingSeconds / 2
        if (!isBridged) holes.push({ fromSeconds, toSeconds: seconds[index + 1] })
    }
    const endSeconds = isChangeOnly ? lostAfter.get(seconds.length - 1) : series.endSeconds
    return endSeconds === undefined ? holes : [...holes, { fromSeconds: endSeconds, toSeconds: Infinity }]
}

export function levelsOf(name: string, series: Series, rating: Rating): Levels {
    const { seconds } = series
    // One column may serve a heater above 0 and a cooler below.
    const isBelow = series.values.some(value => value < 0) && (COOLER.test(name) || !series.values.some(v => v > 0))
    const values = series.values.map(value => Math.max(0, isBelow ? -value : value))
    const { full, watts, note } = scaleOf(series, values, rating)
    const levels = values.map(value => value / full)
    const travel = levels.reduce((sum, level, index) => sum + Math.abs(level - (levels[index - 1] ?? level)), 0)
    const swingSeconds = (seconds.at(-1)! - seconds[0]) / Math.max(1, travel)
    return { seconds, levels, holes: holesOf(series, levels, swingSeconds), swingSeconds, watts, note }
}
