// A log in cells of equal length, so that the cost of a fit does not grow with the number of rows.
import type { Gap, Series } from "../../tools/logs"
import type { Output } from "./log"
import { deviationOf, meanOf } from "./numbers"

export interface Readings {
    /** The mean of those in each cell, or NaN. */
    values: Float64Array
    /** Their mean time, as a share of the cell. */
    shares: Float64Array
}

export interface Grid {
    /** On the log's own clock. */
    fromSeconds: number
    cellSeconds: number
    count: number
    /** The usual time that the busiest output takes from on to off, or back. */
    swingSeconds: number
    /** By output, its mean level in each cell. */
    levels: Float64Array[]
    readings: Readings[]
    room?: Float64Array
    /** 1 in and just after a hole in the log, where a run takes up the readings and is not judged by them. */
    isGuided: Uint8Array
}

const DAY_SECONDS = 86_400
const CELLS = { fewest: 600, fitted: 4000, most: 400_000 }
const CELLS_IN_SWING = 6
const GUIDING_READINGS = 6

/** A whole multiple or part of the log's step, so that an output's change falls between cells. */
function cellSecondsOf(spanSeconds: number, stepSeconds: number, swingSeconds: number): number {
    // An output that is pulsed faster than this acts by its mean.
    const fineSeconds = Math.max(swingSeconds / CELLS_IN_SWING, DAY_SECONDS / CELLS.fitted)
    const wanted = Math.max(Math.min(spanSeconds / CELLS.fitted, fineSeconds), spanSeconds / CELLS.most)
    if (wanted >= stepSeconds) return stepSeconds * Math.ceil(wanted / stepSeconds)
    const parts = Math.min(Math.floor(stepSeconds / wanted), Math.ceil((CELLS.fewest * stepSeconds) / spanSeconds))
    return stepSeconds / parts
}

type Cells = Pick<Grid, "fromSeconds" | "cellSeconds" | "count">

/** Each value holds until the next. */
function heldMeans(
    { fromSeconds, cellSeconds, count }: Cells,
    seconds: Float64Array,
    values: Float64Array,
): Float64Array {
    let row = 0
    return new Float64Array(count).map((_, cell) => {
        let [at, sum] = [fromSeconds + cell * cellSeconds, 0]
        const end = at + cellSeconds
        for (; seconds[row + 1] < end; row++) {
            if (seconds[row + 1] <= at) continue
            sum += values[row] * (seconds[row + 1] - at)
            at = seconds[row + 1]
        }
        return (sum + values[row] * (end - at)) / cellSeconds
    })
}

/** The room goes on through a gap, so it follows a line between its readings. */
function roomOf(cells: Cells, { seconds, values }: Series): Float64Array {
    const halfways = values.map((value, row) => (value + (values[row + 1] ?? value)) / 2)
    return heldMeans(cells, seconds, halfways)
}

function readingsOf({ fromSeconds, cellSeconds, count }: Cells, series: Series): Readings {
    const [values, shares, counts] = [0, 0, 0].map(() => new Float64Array(count))
    series.seconds.forEach((second, row) => {
        const place = (second - fromSeconds) / cellSeconds
        // A reading on the edge belongs to the cell that led to it.
        const cell = Math.max(0, Math.ceil(place - 1e-6) - 1)
        if (place < 0 || cell >= count) return
        values[cell] += series.values[row]
        shares[cell] += place - cell
        counts[cell]++
    })
    return { values: values.map((sum, at) => sum / counts[at]), shares: shares.map((sum, at) => sum / counts[at]) }
}

/** Goes on past the hole until a run has found the readings again. */
function guide(grid: Grid, fromCell: number, toCell: number): void {
    const settled = toCell + Math.min(toCell - fromCell, grid.swingSeconds / grid.cellSeconds)
    for (let cell = fromCell, seen = 0; cell < grid.count && (cell < settled || seen < GUIDING_READINGS); cell++) {
        grid.isGuided[cell] = 1
        if (cell >= toCell && grid.readings.some(({ values }) => !Number.isNaN(values[cell]))) seen++
    }
}

/** From when all are known, to the last reading. Undefined if that is no time at all. */
export function gridOf(sensors: Series[], outputs: Output[], room?: Series): Grid | undefined {
    const fromSeconds = Math.max(...[...sensors, ...outputs].map(({ seconds }) => seconds[0]))
    const spanSeconds = Math.max(...sensors.map(({ seconds }) => seconds.at(-1)!)) - fromSeconds
    const stepSeconds = Math.min(...sensors.map(series => series.stepSeconds))
    if (!(spanSeconds > 0 && stepSeconds > 0)) return undefined
    const swingSeconds = Math.min(spanSeconds, ...outputs.map(output => output.swingSeconds))
    const cellSeconds = cellSecondsOf(spanSeconds, stepSeconds, swingSeconds)
    const cells = { fromSeconds, cellSeconds, count: Math.ceil(spanSeconds / cellSeconds) }
    const grid: Grid = {
        ...cells,
        swingSeconds: Math.max(swingSeconds, 2 * cellSeconds),
        levels: outputs.map(({ seconds, levels }) => heldMeans(cells, seconds, levels)),
        readings: sensors.map(series => readingsOf(cells, series)),
        room: room && roomOf(cells, room),
        isGuided: new Uint8Array(cells.count),
    }
    const cellsOf = (gap: Gap): [number, number] => [
        Math.max(0, Math.floor((gap.fromSeconds - fromSeconds) / cellSeconds)),
        Math.min(grid.count, Math.ceil((gap.toSeconds - fromSeconds) / cellSeconds)),
    ]
    outputs.forEach(({ holes }, index) => {
        const levels = grid.levels[index]
        const spans = holes.map(cellsOf).filter(([from, to]) => from < to)
        for (const span of spans) levels.fill(NaN, ...span)
        const usual = meanOf(levels) || 0
        for (const span of spans) {
            levels.fill(usual, ...span)
            guide(grid, ...span)
        }
    })
    // A logger that was off has missed the outputs' changes too, even if it writes no others.
    for (const [from, to] of sensors[0].gaps.map(cellsOf)) {
        if ((to - from) * cellSeconds > grid.swingSeconds) guide(grid, from, to)
    }
    return grid
}

export function sliceOf(grid: Grid, from: number, to: number): Grid {
    return {
        ...grid,
        fromSeconds: grid.fromSeconds + from * grid.cellSeconds,
        count: to - from,
        levels: grid.levels.map(levels => levels.subarray(from, to)),
        readings: grid.readings.map(({ values, shares }) => ({
            values: values.subarray(from, to),
            shares: shares.subarray(from, to),
        })),
        room: grid.room?.subarray(from, to),
        isGuided: grid.isGuided.subarray(from, to),
    }
}

/** A sensor's readings that a run is judged by, with NaN in the other cells. */
export function judgedOf({ readings, isGuided }: Grid, sensor: number): Float64Array {
    return readings[sensor].values.map((value, cell) => (isGuided[cell] ? NaN : value))
}

/** All of a log that is short enough to fit whole. Of a longer one, the stretch in which most happens. */
export function richestOf(grid: Grid): Grid {
    if (grid.count <= CELLS.fitted + 1) return grid
    const stride = CELLS.fitted / 4
    const slices = Array.from({ length: Math.ceil((grid.count - CELLS.fitted) / stride) + 1 }, (_, index) => {
        const from = Math.min(index * stride, grid.count - CELLS.fitted)
        return sliceOf(grid, from, from + CELLS.fitted)
    })
    const richness = slices.map(slice => {
        const all = [...slice.levels, ...slice.readings.map((_, sensor) => judgedOf(slice, sensor))]
        const knownShare = 1 - slice.isGuided.reduce((sum, each) => sum + each, 0) / slice.count
        return all.reduce((product, values) => product * ((deviationOf(values) || 0) + 1e-6), knownShare ** 2)
    })
    return slices[richness.indexOf(Math.max(...richness))]
}

/** A copy in which a run is guided through these spans of cells too. */
export function guidedThrough(grid: Grid, spans: [from: number, to: number][]): Grid {
    const guided = { ...grid, isGuided: grid.isGuided.slice() }
    for (const span of spans) guide(guided, ...span)
    return guided
}
