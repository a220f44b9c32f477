// What a world says that an output does at full power, and how sure the log allows it to be.
import { Matrix } from "ml-matrix"
import type { Grid } from "./grid"
import { freeRun } from "./network"
import { rangeOf } from "./numbers"
import type { Found } from "./search"
import { covarianceOf, placesOf, withPlaces } from "./solve"
import { type Model, networkOf } from "./terms"

export interface Forecast {
    output: number
    /** The one that it moves most. */
    sensor: number
    seconds: number
    /** Against leaving it off. */
    change: number
    /** About two standard deviations, or what a rival world says, if that is further. */
    doubt: number
    /** The log covers little of the change, as under a thermostat. A slow mass or a steady loss can hide in that. */
    isFarOutside: boolean
}

const CELLS = 48
const DEVIATIONS = 2
const LEAST_COVERED = 0.2
const NUDGE = 1e-3

/** By sensor. The other outputs work as they usually do, for a fan cools only what is warm. */
function changesOf(model: Model, grid: Grid, output: number, seconds: number): number[] {
    const network = { ...networkOf(model), brim: undefined }
    const steady = (value: number): Float64Array => new Float64Array(CELLS).fill(value)
    const usual = (values: Float64Array): Float64Array => steady(values.reduce((a, b) => a + b) / values.length)
    const [on, off] = [1, 0].map(level =>
        freeRun(network, {
            ...grid,
            count: CELLS,
            cellSeconds: seconds / CELLS,
            levels: grid.levels.map((levels, at) => (at === output ? steady(level) : usual(levels))),
            readings: grid.readings.map(() => ({ values: steady(NaN), shares: steady(NaN) })),
            room: grid.room && usual(grid.room),
            isGuided: new Uint8Array(CELLS),
        }),
    )
    return on.map((run, sensor) => run[CELLS - 1] - off[sensor][CELLS - 1])
}

/** For each output that the world gives an effect. */
export function forecastsOf({ model, judge, rivals }: Found, seconds: number): Forecast[] {
    const { grid } = judge
    const { feeds, links } = networkOf(model)
    const places = placesOf(model)
    const covariance = covarianceOf(model, judge)
    const acting = [...grid.levels.keys()].filter(output => [...feeds, ...links].some(each => each.output === output))
    return acting.map(output => {
        const changes = changesOf(model, grid, output, seconds)
        const sensor = changes.reduce((most, each, at) => (Math.abs(each) > Math.abs(changes[most]) ? at : most), 0)
        const offBy = (other: Model): number => changesOf(other, grid, output, seconds)[sensor] - changes[sensor]
        const slopes = places.map((place, at) => {
            const nudge = NUDGE * Math.sqrt(Math.abs(covariance.get(at, at)))
            return offBy(withPlaces(model, places.with(at, place + nudge))) / nudge
        })
        // The forecast is far from linear in a knob that the log leaves free, so the worst case is run.
        const worst = covariance.mmul(Matrix.columnVector(slopes)).to1DArray()
        const deviation = Math.sqrt(Math.abs(worst.reduce((sum, each, at) => sum + each * slopes[at], 0)))
        const extremes = [DEVIATIONS, -DEVIATIONS].map(times =>
            withPlaces(
                model,
                places.map((place, at) => place + (times * worst[at]) / deviation),
            ),
        )
        const doubt = Math.max(...[...extremes, ...rivals].map(other => Math.abs(offBy(other))))
        const [lowest, highest] = rangeOf(grid.readings[sensor].values)
        const change = changes[sensor]
        const isFarOutside = highest - lowest < LEAST_COVERED * Math.abs(change)
        return { output, sensor, seconds, change, doubt: Number.isNaN(doubt) ? Infinity : doubt, isFarOutside }
    })
}
