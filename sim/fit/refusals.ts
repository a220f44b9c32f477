// When a log gives no world, and what to record instead.
import { quote } from "../../tools/logs/voice"
import type { Group } from "./fit"
import type { Forecast } from "./forecast"
import { type Grid, judgedOf } from "./grid"
import { COOLER, HEATER } from "./levels"
import type { Output, Sensor } from "./log"
import { correlationOf, deviationOf, digits, durationText, noiseOf, rangeOf } from "./numbers"

/** With a sensor, the others of its group may still be fitted. */
export class Unfit extends Error {
    constructor(
        message: string,
        readonly sensor?: Sensor,
    ) {
        super(message)
    }
}

const FEWEST_READINGS = 30
/** With fewer, the log tells too roughly when an output switched. */
const ROWS_IN_SWING = 8
const SMALLEST_LEVEL_CHANGE = 0.02
const MOST_CORRELATION = 0.99
/** The share of a reading's movement, apart from its noise, that a world must account for. */
const LEAST_EXPLAINED = 0.6
/** Of the forecast itself. Beyond it, the log does not even tell whether the output does anything. */
const MOST_DOUBT = 1
/** Chance easily passes for an effect where much is unexplained, or where the forecast goes far beyond the log. */
const SHAKY = { explained: 0.85, mostDoubt: 0.3 }

export function amountText(value: number, { unit }: Sensor, count = 2): string {
    return `${digits(value, count)} ${unit}`.trim()
}

function whatToRecord(sensor: Sensor, { name, swingSeconds }: Output): string {
    const isCoarse = swingSeconds < ROWS_IN_SWING * sensor.series.stepSeconds
    const undisturbed = sensor.isTemperature ? "with the lid or door shut" : "while nothing else adds or takes any"
    return (
        `record ${quote(name)} on until ${quote(sensor.name)} has moved well, ` +
        `then off until it is most of the way back, twice over, ${undisturbed}` +
        (isCoarse ? ", with rows closer together, or one at each switching" : "")
    )
}

export function steadyOutput({ name, levels }: Output): string | undefined {
    const [lowest, highest] = rangeOf(levels)
    if (highest - lowest >= SMALLEST_LEVEL_CHANGE) return undefined
    const state = highest < SMALLEST_LEVEL_CHANGE ? "off" : "on"
    return `${quote(name)} never changes: it is ${state} all through the log, so nothing shows what it does; record it both on and off, each for long enough to move the reading`
}

export function steadySensor({ name, series: { values } }: Sensor): string | undefined {
    const [lowest, highest] = rangeOf(values)
    if (values.length < FEWEST_READINGS || values.some(value => value > lowest && value < highest)) return undefined
    const what = lowest === highest ? `never changes from ${lowest}` : `reads only ${lowest} and ${highest}`
    return `${quote(name)} ${what}; record a reading that the outputs move by many of its steps`
}

export function checkLog(grid: Grid | undefined, sensors: Sensor[], outputs: Output[]): asserts grid is Grid {
    sensors.forEach((sensor, index) => {
        const count = grid ? judgedOf(grid, index).filter(value => !Number.isNaN(value)).length : 0
        if (count >= FEWEST_READINGS) return
        const cause = `the log is too short: it has ${count} readings of ${quote(sensor.name)} at times when the outputs are known`
        throw new Unfit(`${cause}, and a fit needs ${FEWEST_READINGS}; ${whatToRecord(sensor, outputs[0])}`, sensor)
    })
    grid!.levels.forEach((levels, index) => {
        const twin = grid!.levels
            .slice(0, index)
            .findIndex(other => correlationOf(levels, other) ** 2 > MOST_CORRELATION)
        if (twin < 0) return
        const names = `${quote(outputs[twin].name)} and ${quote(outputs[index].name)}`
        throw new Unfit(
            `${names} always switch together, so nothing shows which does what; record each by itself, or name just one with --output`,
        )
    })
}

/** The share of a sensor's movement that the world accounts for. Noise is no movement. */
function explainedOf({ grid, run, errors }: Group, sensor: number): number {
    const readings = judgedOf(grid, sensor)
    const noise = noiseOf(readings.map((reading, cell) => reading - run[sensor][cell]))
    const movement = deviationOf(readings) ** 2 - noise ** 2
    return movement > noise ** 2 / 4 ? 1 - (errors[sensor] ** 2 - noise ** 2) / movement : 0
}

export function refusalOf(group: Group): Unfit | undefined {
    const { sensors, outputs, grid, errors, forecasts } = group
    const withRoom = sensors[0].isTemperature && !grid.room ? ", and the room's temperature beside it (--room)" : ""
    for (const [index, sensor] of sensors.entries()) {
        if (forecasts.length > 0 && explainedOf(group, index) >= LEAST_EXPLAINED) continue
        const spread = amountText(deviationOf(judgedOf(grid, index)), sensor)
        const cause =
            forecasts.length > 0
                ? `the best is off by ${amountText(errors[index], sensor)}, while the reading itself varies by ${spread}`
                : "it does not follow the outputs"
        const advice = `check that the columns are the right ones, or ${whatToRecord(sensor, outputs[0])}${withRoom}`
        return new Unfit(`no world explains ${quote(sensor.name)}: ${cause}; ${advice}`, sensor)
    }
    for (const { output, sensor, change, doubt } of forecasts) {
        const { name } = outputs[output]
        if (!sensors[sensor].isTemperature || doubt > Math.abs(change)) continue
        if (!(change < 0 ? HEATER : COOLER).test(name) || (HEATER.test(name) && COOLER.test(name))) continue
        return new Unfit(
            `in this log ${quote(name)} seems to ${change < 0 ? "cool" : "warm"} ${quote(sensors[sensor].name)}; its column may be the wrong one or upside down, or something that is not logged, such as yeast or sun, misleads the fit; ${whatToRecord(sensors[sensor], outputs[output])}`,
        )
    }
    const isKnown = ({ sensor, change, doubt, isFarOutside }: Forecast): boolean => {
        const isShaky = isFarOutside || explainedOf(group, sensor) < SHAKY.explained
        return doubt <= (isShaky ? SHAKY.mostDoubt : MOST_DOUBT) * Math.abs(change)
    }
    if (forecasts.some(isKnown)) return undefined
    const [sensor, output] = [sensors[forecasts[0].sensor], outputs[forecasts[0].output]]
    const length = durationText(grid.count * grid.cellSeconds)
    return new Unfit(
        `the log, of ${length}, is too short or too even to tell how far ${quote(output.name)} can move ${quote(sensor.name)}; ${whatToRecord(sensor, output)}${withRoom}`,
    )
}
