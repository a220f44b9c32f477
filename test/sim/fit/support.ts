import { parse } from "yaml"
import { csvOf, type Recording, thermostat, worldOf } from "../../../bench/support/logged-worlds"
import { accountOf } from "../../../sim/fit/account"
import { describeFit } from "../../../sim/fit/describe"
import { fitLog } from "../../../sim/fit/fit"
import { readLog } from "../../../sim/fit/log"
import { worldText } from "../../../sim/fit/world-file"
import { scratchLog } from "../../tools/logs/support"

export const POT = {
    room: 18,
    masses: { water: 40_000 },
    links: [["water", "room", 5]],
    outputs: { heater: { into: "water", watts: 300 } },
    sensors: { temperature: { in: "water", lag: "60s" } },
}

export const POT_DAY: Recording = {
    world: POT,
    control: thermostat("heater", "temperature", 44, 46),
    hours: 12,
    stepSeconds: 60,
    noise: 0.03,
}

/** Columns by their own names, or as NAME=COLUMN. */
export const named = (...pairs: string[]) =>
    new Map(pairs.map(pair => [pair.split("=")[0], pair.split("=").at(-1)!] as const))

export const POT_COLUMNS = { sensors: named("temperature"), outputs: named("heater") }

export function fitOf(file: string, options, parts?) {
    const fit = fitLog(readLog(file, options, parts))
    const account = accountOf(fit)
    const text = worldText(file, describeFit(fit), account)
    return {
        ...account,
        text,
        world: parse(text),
        notes: fit.log.notes,
        errors: fit.groups.flatMap(group => group.errors),
    }
}

export function scratchFit() {
    const { save, folder } = scratchLog()
    const fit = (rows, options: object = POT_COLUMNS, parts?) => fitOf(save(csvOf(rows).trim()), options, parts)
    return { fit, save, folder }
}

/** By sensor, the error of the simulator's own run of a world, under the outputs of some rows. */
export function replayErrors(text: string, rows, sensors: string[]) {
    const world = worldOf(text)
    const squares = sensors.map(() => 0)
    rows.forEach((row, at) => {
        sensors.forEach((name, sensor) => (squares[sensor] += (world.read()[name] - row[name]) ** 2))
        if (rows[at + 1]) world.step(rows[at + 1].seconds - row.seconds, row)
    })
    return squares.map(sum => Math.sqrt(sum / rows.length))
}
