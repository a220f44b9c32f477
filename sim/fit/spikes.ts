import type { Series } from "../../tools/logs"
import { median } from "../../tools/logs/numbers"
import { deviationOf } from "./numbers"

/** A spike is this many times the usual change between readings, and no mere corner of a smooth curve. */
const USUAL_CHANGES = 12

/** Leaves out readings that jump away and straight back, such as a DS18B20's 85 °C. One would outweigh thousands. */
export function withoutSpikes(series: Series): Series {
    const { seconds, values } = series
    if (values.length < 5) return series
    const changes = values.subarray(1).map((value, index) => Math.abs(value - values[index]))
    const limit = Math.max(USUAL_CHANGES * median(changes, change => change > 0), deviationOf(values) / 2)
    // A spike may last two readings. The first and the last reading have only one side.
    const standsOut = (index: number, side: number, sign: number): boolean =>
        !(index + side in values) ||
        sign * (values[index] - values[index + side]) > limit ||
        sign * (values[index] - values[index + 2 * side]) > limit
    const isSpike = (index: number, sign: number): boolean => standsOut(index, -1, sign) && standsOut(index, 1, sign)
    const isKept = (_: number, index: number): boolean => !isSpike(index, 1) && !isSpike(index, -1)
    return { ...series, seconds: seconds.filter(isKept), values: values.filter(isKept) }
}
