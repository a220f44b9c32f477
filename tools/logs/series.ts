import { lastAtOrBefore } from "./lists"

/** One column of a log, ready to replay. */
export interface Series {
    /** The column's name in the file, or the entity. */
    name: string
    /** All that the file says of it: its name, what stands around that, and its line in the preamble. */
    labels: string[]
    /** When each reading was taken, from 0, never falling. */
    seconds: Float64Array
    values: Float64Array
    /** "°C" for a temperature whose unit is known. */
    unit?: string
    /** The moment of second 0, where the file has dates. A time with no known zone counts as UTC. */
    startEpochMs?: number
    /** The time of day of second 0 on the file's own clock, in seconds since midnight. */
    startClockSeconds?: number
    /** The median time between readings. */
    stepSeconds: number
    /** The last reading holds until here. */
    endSeconds: number
    between: "line" | "hold"
    /** The file has a row only when a value changes. */
    isChangeOnly: boolean
    /** Where the sensor is silent, in order. */
    gaps: Gap[]
    /** For a reading's index, the second at which a cell such as "unavailable" follows it. */
    lostAfter: Map<number, number>
    /** What was converted, inferred or left out, each as "file:line: text". Show them to the user. */
    notes: string[]
}

export interface Gap {
    fromSeconds: number
    toSeconds: number
}

/** What the sensor reads at that moment: nothing in a long gap, or past the end of the log. */
export function sampleAt(series: Series, seconds: number): number | undefined {
    const { seconds: times, values, gaps } = series
    const index = lastAtOrBefore(times.length, at => times[at], seconds)
    if (index < 0 || seconds > series.endSeconds) return undefined
    if (seconds === times[index] || index === times.length - 1) return values[index]

    const next = times[index + 1]
    const gap = gaps[lastAtOrBefore(gaps.length, at => gaps[at].toSeconds, next)]
    if (gap?.toSeconds === next) return seconds < gap.fromSeconds ? values[index] : undefined
    if (series.between === "hold") return values[index]
    return values[index] + ((values[index + 1] - values[index]) * (seconds - times[index])) / (next - times[index])
}
