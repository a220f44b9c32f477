// Reads a log for a fit: its readings, its outputs' levels, and the room.
import { InputError, suggest } from "../../support/input-error"
import { type ColumnOptions, type FileOptions, listNames, readColumns, type Series } from "../../tools/logs"
import { isTemperatureName } from "../../tools/logs/units"
import { quote } from "../../tools/logs/voice"
import { type Asked, chooseColumns, type Named, outputColumn } from "./columns"
import type { Parts } from "./firmware"
import { type Levels, levelsOf } from "./levels"
import { withoutSpikes } from "./spikes"

export interface LogOptions extends Asked, FileOptions, Pick<ColumnOptions, "unit" | "missing"> {
    /** By output. They outrank the firmware's. */
    watts?: Map<string, number>
    /** By output, what its column reads at full power. */
    full?: Map<string, number>
}

export interface Sensor extends Named {
    series: Series
    unit: string
    /** Anything else is fitted as the level of a tank. */
    isTemperature: boolean
    /** The end of its range, if the firmware tells. */
    max?: number
}

export type Output = Named & Levels

export interface Log {
    file: string
    sensors: Sensor[]
    outputs: Output[]
    room?: Series
    roomSensor?: string
    /** What was assumed, converted or left out. */
    notes: string[]
}

const LEVEL = /level|depth|height|distance|soil|moist|humid|litre|liter|volume|%/i
const WATERING = /pump|valve|drip|mist|drain|fill/i
/** These speak of a replay. */
const IDLE_NOTE = /silent sensor|a row with nothing in/

function isTemperature(name: string, series: Series, outputs: Named[], unit = series.unit): boolean {
    if (unit) return /^(°.?|[CFK])$/.test(unit)
    const labels = [name, series.name, ...series.labels].join(" ")
    if (isTemperatureName(labels)) return true
    return !LEVEL.test(labels) && !outputs.every(output => WATERING.test(output.name))
}

function strangers(kind: "sensor" | "output", named: Named[], parts?: Parts): string[] {
    const known = parts?.[`${kind}s`].map(({ name }) => name)
    if (!known) return []
    return named
        .filter(({ name }) => !known.includes(name))
        .map(
            ({ name }) =>
                `this firmware has no ${kind} ${quote(name)}, so it cannot use the world; ${suggest(name, known)}`,
        )
}

export function readLog(file: string, options: LogOptions, parts?: Parts): Log {
    const { sensors: askedSensors, outputs: askedOutputs, room: askedRoom, watts, full, unit, ...reading } = options
    const needsNames = !askedSensors || !askedOutputs || [...askedOutputs.values()].some(each => each.includes("."))
    const names = needsNames ? listNames(file, reading) : []
    const columns = chooseColumns(file, names, { sensors: askedSensors, outputs: askedOutputs, room: askedRoom }, parts)
    const outputNames = columns.outputs.map(({ name }) => name)
    const stray = [...(watts?.keys() ?? []), ...(full?.keys() ?? [])].find(name => !outputNames.includes(name))
    if (stray !== undefined) throw new InputError(`no output ${quote(stray)}; ${suggest(stray, outputNames)}`)

    const partOf = (name: string): Parts["sensors"][number] | undefined =>
        parts?.sensors.find(part => part.name === name)
    const isLevel = ({ name, column }: Named): boolean =>
        partOf(name)?.unit ? !partOf(name)!.unit.startsWith("°") : LEVEL.test(`${name} ${column}`)
    const all = readColumns(file, reading, [
        ...columns.outputs.map(({ column }) => outputColumn(column, names)),
        ...columns.sensors.map(each => ({ column: each.column, unit: isLevel(each) ? undefined : unit })),
        ...(columns.room === undefined ? [] : [{ column: columns.room, unit }]),
    ])
    const notes = [...new Set(all.flatMap(series => series.notes))].filter(note => !IDLE_NOTE.test(note))
    const cleaned = (series: Series): Series => {
        const kept = withoutSpikes(series)
        const count = series.values.length - kept.values.length
        if (count > 0) notes.push(`${file}: left out ${count} of ${quote(series.name)}'s readings, as lone spikes`)
        return kept
    }

    const outputs = columns.outputs.map((named, index): Output => {
        const { name } = named
        const part = parts?.outputs.find(each => each.name === name)
        const rating = { ...part, watts: watts?.get(name) ?? part?.watts, full: full?.get(name) }
        const levels = levelsOf(name, all[index], rating)
        if (levels.note) notes.push(`${file}: ${levels.note}`)
        return { ...named, ...levels, watts: watts?.get(name) ?? (levels.watts || undefined) }
    })
    const sensors = columns.sensors.map((named, index): Sensor => {
        const [series, part] = [cleaned(all[outputs.length + index]), partOf(named.name)]
        const isHeat = isTemperature(named.name, series, outputs, part?.unit || undefined)
        const shownUnit = isHeat ? "°C" : (part?.unit ?? series.unit ?? "")
        return { ...named, series, isTemperature: isHeat, unit: shownUnit, max: part?.max }
    })
    const room = columns.room === undefined ? undefined : cleaned(all.at(-1)!)
    notes.push(...strangers("sensor", sensors, parts), ...strangers("output", outputs, parts))
    return { file, sensors, outputs, room, roomSensor: columns.roomSensor, notes }
}
