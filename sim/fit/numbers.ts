import { formatDuration, SECOND_MS } from "../../support/duration"

export function digits(value: number, count = 3): number {
    return Number(value.toPrecision(count))
}

/** A duration as a scenario takes it, in its two largest units. */
export function durationText(seconds: number): string {
    const grain = [3600, 60, 1, 0.1].find(each => seconds >= 24 * each) ?? 0.001
    return formatDuration(SECOND_MS * grain * Math.round(seconds / grain))
}

/** Of the values that are numbers. */
export function meanOf(values: Float64Array): number {
    let [sum, count] = [0, 0]
    for (const value of values) {
        if (Number.isNaN(value)) continue
        sum += value
        count++
    }
    return sum / count
}

export function rmsOf(values: Float64Array): number {
    return Math.sqrt(meanOf(values.map(value => value * value)))
}

export function deviationOf(values: Float64Array): number {
    const mean = meanOf(values)
    return rmsOf(values.map(value => value - mean))
}

export function rangeOf(values: Float64Array): [lowest: number, highest: number] {
    let [lowest, highest] = [Infinity, -Infinity]
    for (const value of values) {
        if (value < lowest) lowest = value
        if (value > highest) highest = value
    }
    return [lowest, highest]
}

export function correlationOf(a: Float64Array, b: Float64Array): number {
    return (meanOf(a.map((value, at) => value * b[at])) - meanOf(a) * meanOf(b)) / deviationOf(a) / deviationOf(b)
}

/** The part of some errors that is new at each reading. */
export function noiseOf(errors: Float64Array): number {
    const known = errors.filter(error => !Number.isNaN(error))
    return rmsOf(known.subarray(1).map((error, at) => error - known[at])) / Math.SQRT2
}
