import { fold, isCounterName, isTimeName } from "./names"
import { median, parseNumeral, stepsOf } from "./numbers"
import { SECONDS_PER } from "./options"
import { found, isOrdered, numberIn, type Sample, type TimeSource, type TimeUnit } from "./samples"
import type { Stamp } from "./stamps"

const UNIT_WORDS: [RegExp, TimeUnit][] = [
    [/\b(ms|msecs?|millis|milliseconds?)\b/, "ms"],
    [/\b(us|μs|micros|microseconds?)\b/, "us"],
    [/\b(s|secs?|seconds?|sekunden)\b/, "s"],
    [/\b(mins?|minutes?|minuten)\b/, "m"],
    [/\b(h|hrs?|hours?|stunden)\b/, "h"],
    [/\b(d|days?)\b/, "d"],
]

export function unitNamedIn(name: string): TimeUnit | undefined {
    const words = fold(name.replace(/(?<=[a-z])(?=[A-Z])/g, " "))
    return UNIT_WORDS.find(([pattern]) => pattern.test(words))?.[1]
}

/** A column of plain numbers that seems to count time, whether or not it says in what. */
export function elapsedColumn(samples: Sample[], isChosen: boolean): Sample | undefined {
    return samples.find(({ name, cells }) => {
        const isNamed =
            isTimeName(name) || /^(t( (s|sec|ms|min|h))?|s|ms|secs?|seconds?|minutes?|hours?|days)$/.test(fold(name))
        const values = cells.map(numberIn).filter(Number.isFinite)
        return (
            values.length > cells.length / 2 &&
            (isChosen || (isNamed && (/time|second|millis/i.test(name) || isOrdered(values))))
        )
    })
}

/** Time as a count from some start. */
export function elapsed(samples: Sample[], timeUnit: TimeUnit | undefined, isChosen: boolean): TimeSource | undefined {
    const first = samples[0]?.cells.map(numberIn) ?? []
    // What `weensy trace` prints reads back as it is. Steps of one may be a mere count of rows.
    const isTrace =
        samples.length === 2 &&
        samples[0].name === "" &&
        first[0] === 0 &&
        isOrdered(first) &&
        median(stepsOf(first)) !== 1
    const isFirstOffered = timeUnit !== undefined && (isCounterName(samples[0]?.name ?? "") || isOrdered(first))
    const sample = elapsedColumn(samples, isChosen) ?? (isTrace || isFirstOffered ? samples[0] : undefined)
    const unit = timeUnit ?? unitNamedIn(sample?.name ?? "") ?? (isTrace ? "s" : undefined)
    if (!sample || !unit) return undefined
    const note = isTrace && !timeUnit ? "read column 1 as seconds" : undefined
    const hasCommaFraction = sample.cells.some(cell => Number.isNaN(parseNumeral(cell)?.point))
    const read = (cell: string): Stamp | undefined => {
        const count = hasCommaFraction ? parseNumeral(cell)?.comma : numberIn(cell)
        return Number.isFinite(count) ? { ms: count! * SECONDS_PER[unit] * 1000, hasClock: false } : undefined
    }
    const source = found(sample, read, note)?.source
    return source && { ...source, isElapsed: true }
}
