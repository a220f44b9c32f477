import type { Series } from "../../tools/logs"
import { median } from "../../tools/logs/numbers"

/** A spike is this many times the usual change between readings. */
const USUAL_CHANGES = 12

/** Leaves out readings that jump away and straight back, such as a DS18B20's 85 °C. One would outweigh thousands. */
export function withoutSpikes(series: Series): Series {
    const { seconds, values } = series
    if (values.length < 5) return series
    const changes = values.subarray(1).map((value, index) => Math.abs(value - values[index]))
    const limit = USUAL_CHANGES * median(changes, change => change > 0)
    const isKept = (_: number, index: number): boolean => {
        const from = Math.max(0, Math.min(index - 2, values.length - 5))
        let [farAbove, farBelow] = [0, 0]
        for (let other = from; other < from + 5; other++) {
            if (values[index] - values[other] > limit) farAbove++
            if (values[other] - values[index] > limit) farBelow++
        }
        return Math.max(farAbove, farBelow) < 3
    }
    return { ...series, seconds: seconds.filter(isKept), values: values.filter(isKept) }
}
