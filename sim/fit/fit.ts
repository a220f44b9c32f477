// From a log to worlds: one for its temperatures together, and one for each level.
import { InputError } from "../../support/input-error"
import { type Forecast, forecastsOf } from "./forecast"
import { type Grid, gridOf, guidedThrough, judgedOf, richestOf, sliceOf } from "./grid"
import { COOLER, HEATER } from "./levels"
import type { Log, Output, Sensor } from "./log"
import { freeRun, type Network } from "./network"
import { deviationOf, rmsOf } from "./numbers"
import { checkLog, refusalOf, steadyOutput, steadySensor, Unfit } from "./refusals"
import { search } from "./search"
import { heatTerms, networkOf, tankTerms } from "./terms"
import { withoutUpsets } from "./upsets"

/** Sensors that affect each other, and the world that was found for them. */
export interface Group {
    sensors: Sensor[]
    outputs: Output[]
    network: Network
    /** The whole log. */
    grid: Grid
    /** What the world was fitted to: the same, unless the log is very long. */
    fitted: Grid
    /** By sensor, what the world reads in each cell of the whole log. */
    run: Float64Array[]
    /** By sensor, the root of the mean square. */
    errors: number[]
    /** A world fitted to the first three quarters alone, and how it does on the last. */
    test: { fromCell: number; run: Float64Array[]; errors: number[] }
    forecasts: Forecast[]
    /** How many sudden upsets had to be passed over, as holes are. */
    upsetCount?: number
}

export interface Fit {
    log: Log
    groups: Group[]
    /** Why a part that was found by its name is not in the world. */
    leftOut: string[]
}

const SHARE_BEFORE_TEST = 0.75
const FORECAST_SECONDS = 4 * 3600

function errorsOf(run: Float64Array[], grid: Grid, fromCell = 0): number[] {
    return run.map((values, sensor) =>
        rmsOf(judgedOf(grid, sensor).map((reading, cell) => (cell < fromCell ? NaN : reading - values[cell]))),
    )
}

/** The cell before which lie three quarters of the readings, which a gap makes differ from those of the time. */
function testCellOf(grid: Grid): number {
    const judged = judgedOf(grid, 0)
    const cells = [...judged.keys()].filter(cell => !Number.isNaN(judged[cell]))
    return cells[Math.floor(SHARE_BEFORE_TEST * cells.length)]
}

/** A heater that happens to run as the soil dries would otherwise be taken for a pump. */
function likelyFor({ isTemperature }: Sensor, outputs: Output[]): Output[] {
    const likely = outputs.filter(({ name }) => isTemperature || !(HEATER.test(name) || COOLER.test(name)))
    return likely.length > 0 ? likely : outputs
}

function fitGrid(whole: Grid | undefined, sensors: Sensor[], outputs: Output[]): Group {
    const [{ isTemperature, max }] = sensors
    const fitted = whole && richestOf(whole)
    checkLog(fitted, sensors, outputs)
    // A world that starts as some later stretch does has first to find the log's own start.
    const grid = fitted.fromSeconds === whole!.fromSeconds ? whole! : guidedThrough(whole!, [[0, 1]])
    const menu = isTemperature
        ? heatTerms(fitted, output => !HEATER.test(outputs[output].name))
        : tankTerms(fitted, max)

    const fromCell = testCellOf(fitted)
    const early = search(sliceOf(fitted, 0, fromCell), menu).model
    const testRun = freeRun(networkOf(early), fitted)
    const test = { fromCell, run: testRun, errors: errorsOf(testRun, fitted, fromCell) }

    const found = search(fitted, menu, early)
    const network = networkOf(found.model)
    const run = freeRun(network, grid)
    const forecasts = forecastsOf(found, isTemperature ? FORECAST_SECONDS : fitted.swingSeconds / 4)
    return { sensors, outputs, network, grid, fitted, run, errors: errorsOf(run, grid), test, forecasts }
}

/** Passing over upsets helps any world along, so one that needs it must be much closer than others. */
function isClose({ grid, errors }: Group): boolean {
    return errors.every((error, sensor) => error < deviationOf(judgedOf(grid, sensor)) / 10)
}

function fitGroup(sensors: Sensor[], outputs: Output[], { room }: Log): Group {
    const series = sensors.map(sensor => sensor.series)
    const group = fitGrid(gridOf(series, outputs, sensors[0].isTemperature ? room : undefined), sensors, outputs)
    const refusal = refusalOf(group)
    if (!refusal) return group
    const calm = withoutUpsets(group.grid, group.run)
    const second = calm && fitGrid(calm.grid, sensors, outputs)
    if (!second || refusalOf(second) || !isClose(second)) throw refusal
    return { ...second, upsetCount: calm.count }
}

/** Throws an InputError that says what to record, if the log gives no world that could be trusted at all. */
export function fitLog(log: Log): Fit {
    const leftOut: string[] = []
    const refusal = (cause: string): InputError => new InputError(cause, { file: log.file })
    const leaveOut = (cause: string, parts: (Sensor | Output)[]): [] => {
        if (parts.some(({ isAsked }) => isAsked)) throw refusal(cause)
        leftOut.push(cause)
        return []
    }
    const changing = <Part extends Sensor | Output>(
        parts: Part[],
        steady: (part: Part) => string | undefined,
    ): Part[] => parts.flatMap(part => (steady(part) === undefined ? [part] : leaveOut(steady(part)!, [part])))

    const outputs = changing(log.outputs, steadyOutput)
    const sensors = outputs.length > 0 ? changing(log.sensors, steadySensor) : []
    const fitOrLeave = (together: Sensor[]): Group[] => {
        try {
            return together.length > 0 ? [fitGroup(together, likelyFor(together[0], outputs), log)] : []
        } catch (error) {
            if (!(error instanceof Unfit)) throw error
            const { message, sensor } = error
            leaveOut(message, sensor ? [sensor] : together)
            return sensor ? fitOrLeave(together.filter(each => each !== sensor)) : []
        }
    }
    const groups = [
        sensors.filter(({ isTemperature }) => isTemperature),
        ...sensors.filter(({ isTemperature }) => !isTemperature).map(sensor => [sensor]),
    ].flatMap(fitOrLeave)
    if (groups.length === 0) throw refusal(leftOut.join(`\n${log.file}: `))
    return { log, groups, leftOut }
}
