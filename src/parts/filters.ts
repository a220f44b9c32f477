/** Sees only readings that passed the checks. `isFirst` says that what it remembers is out of date. */
export type Filter = (value: number, isFirst: boolean) => number

/** Gives undefined for a length that makes no sense, which the sensor then refuses at start, under its own name. */
function windowed(length: number, reduce: (recent: number[]) => number): Filter {
    if (!(length >= 1 && length <= 64)) return undefined
    let recent: number[] = []
    return (value, isFirst) => {
        if (isFirst) recent = []
        if (recent.push(value) > length) recent.insert(0, -1)
        return reduce(recent)
    }
}

/** The middle one of the latest readings, up to 64: spikes vanish and steps stay sharp. */
export function median(length: number): Filter {
    return windowed(length, recent => {
        const sorted: number[] = []
        for (const value of recent) {
            let index = sorted.length
            while (index > 0 && sorted[index - 1] > value) index--
            sorted.insert(index, 1)
            sorted[index] = value
        }
        return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
    })
}

/** The mean of the latest readings, up to 64. */
export function movingAverage(length: number): Filter {
    return windowed(length, recent => {
        let sum = 0
        for (const value of recent) sum += value
        return sum / recent.length
    })
}

/**
 * Makes a sensor's `calibrate` from pairs of a raw and a true value, in rising order of the raw one. Straight lines
 * join them, and go on past the ends. Points that make no sense are refused when the firmware starts.
 */
export function calibration(points: [raw: number, actual: number][]): (raw: number) => number {
    if (points.length < 2) return null
    for (let index = 1; index < points.length; index++) {
        if (!(points[index][0] > points[index - 1][0]) || isNaN(points[index][1]) || isNaN(points[index - 1][1]))
            return null
    }
    return raw => {
        let index = 1
        while (index < points.length - 1 && raw > points[index][0]) index++
        return Math.map(raw, points[index - 1][0], points[index][0], points[index - 1][1], points[index][1])
    }
}
