// A fit in words: how close it came, and how far to trust it.
import type { Fit, Group } from "./fit"
import { judgedOf } from "./grid"
import { deviationOf, digits, durationText, rangeOf } from "./numbers"
import { amountText } from "./refusals"

export interface Account {
    isGood: boolean
    /** For each sensor, its errors. For each output, what it does. */
    findings: string[]
    verdict: string
    cautions: string[]
}

/** For a good world: its errors over the reading's own deviation, and a forecast's doubt over the forecast. */
const GOOD = { error: 0.35, testError: 0.5, doubt: 0.15 }

function findingsOf({ sensors, outputs, errors, test, forecasts }: Group): string[] {
    return [
        ...sensors.map(
            (sensor, at) =>
                `${sensor.name}: error ${amountText(errors[at], sensor)} RMS, run freely over the whole log. ` +
                `Fitted to the first three quarters alone, it misses the last quarter by ${amountText(test.errors[at], sensor)}.`,
        ),
        ...forecasts.map(({ output, sensor: at, seconds, change, doubt, isFarOutside }) => {
            const effect = `${change > 0 ? "raises" : "lowers"} ${sensors[at].name} by ${amountText(Math.abs(change), sensors[at], 3)}`
            const margin =
                doubt < Math.abs(change) && !isFarOutside ? `give or take ${digits(doubt, 2)}` : "but that is a guess"
            return `${outputs[output].name}: ${durationText(seconds)} at full power ${effect}, ${margin}.`
        }),
    ]
}

/** What keeps a world from being good. */
function weaknessesOf({ sensors, outputs, grid, errors, test, forecasts, upsetCount }: Group): string[] {
    const ofSensors = sensors.flatMap(({ name }, at) => {
        const deviation = deviationOf(judgedOf(grid, at))
        if (!(errors[at] <= GOOD.error * deviation)) return `much of what ${name} does is not explained`
        return test.errors[at] <= GOOD.testError * deviation ? [] : `it foretold the last quarter of ${name} badly`
    })
    const ofOutputs = forecasts.flatMap(({ output, sensor, change, doubt, isFarOutside }) => {
        const { name } = outputs[output]
        if (isFarOutside)
            return `${sensors[sensor].name} stays in a much narrower band than ${name} could take it through`
        return doubt > GOOD.doubt * Math.abs(change)
            ? `the log does not settle how far ${name} moves ${sensors[sensor].name}`
            : []
    })
    return [...ofSensors, ...ofOutputs, ...(upsetCount ? ["something that is not in the log disturbed it"] : [])]
}

function cautionsOf({ sensors, grid, fitted, upsetCount }: Group): string[] {
    const ranges = sensors.map((sensor, at) => {
        const [lowest, highest] = rangeOf(grid.readings[at].values)
        return `${sensor.name} from ${digits(lowest)} to ${amountText(highest, sensor, 3)}`
    })
    const stretch = durationText(fitted.count * fitted.cellSeconds)
    return [
        `The log has ${ranges.join(", and ")}. Outside that, the world is untested.`,
        ...(upsetCount
            ? [
                  `Passed over ${upsetCount} sudden ${upsetCount === 1 ? "upset" : "upsets"}, as of an opened lid. The errors do not count those.`,
              ]
            : []),
        ...(fitted.count < grid.count ? [`The fit and its test use the ${stretch} in which most happens.`] : []),
        ...(sensors[0].isTemperature && !grid.room ? ["The log has no room temperature, so that was fitted too."] : []),
    ]
}

export function accountOf({ groups, leftOut }: Fit): Account {
    const weaknesses = groups.flatMap(weaknessesOf)
    const acting = groups.flatMap(({ outputs, forecasts }) => forecasts.map(({ output }) => outputs[output]))
    const idle = [...new Set(groups.flatMap(({ outputs }) => outputs))].filter(output => !acting.includes(output))
    return {
        isGood: weaknesses.length === 0,
        findings: groups.flatMap(findingsOf),
        verdict:
            weaknesses.length === 0
                ? "Trust: good. The world follows the log, and foretold the part that it had not seen."
                : `Trust: rough, as ${weaknesses.join("; ")}. Take its numbers as estimates. ` +
                  "A longer log would help, with each output on for a long stretch and off for a long stretch.",
        cautions: [
            ...groups.flatMap(cautionsOf),
            ...idle.map(({ name }) => `${name} shows no effect in this log, so it has none in the world.`),
            ...leftOut.map(cause => `Left out of the world: ${cause}.`),
        ],
    }
}
