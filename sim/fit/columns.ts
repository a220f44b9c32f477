// Which column of a log is which sensor, which output, and the room.
import { InputError } from "../../support/input-error"
import type { ColumnOptions } from "../../tools/logs"
import { fold } from "../../tools/logs/names"
import { list, quote } from "../../tools/logs/voice"
import type { Parts } from "./firmware"

export interface Named {
    name: string
    column: string
    /** The user asked for it, so it may not be left out. */
    isAsked: boolean
}

export interface Columns {
    sensors: Named[]
    outputs: Named[]
    room?: string
    /** The firmware's own sensor of the room. */
    roomSensor?: string
}

/** Columns by the firmware's name for them. */
export interface Asked {
    sensors?: Map<string, string>
    outputs?: Map<string, string>
    room?: string
}

const ROOM = /^(room|ambient|outside|outdoors?)( ?temp(erature)?)?$/
/** Home Assistant has other entities for a part too, such as the list that overrides an output. */
const ENTITY = /^(?:(?:binary_)?sensor|switch|light|fan|input_boolean)\.(\w+)$/

const withoutUnit = (column: string): string => fold(column.replace(/\s*[([].*/, ""))

/** The column of that name, or the entity whose name ends so, as `sensor.incubator_air` does for `air`. */
function columnFor(name: string, names: string[], file: string, flag: string): string | undefined {
    const wanted = fold(name)
    const entityOf = (column: string): string => fold(ENTITY.exec(column)?.[1] ?? "")
    const exact = names.filter(column => [withoutUnit(column), entityOf(column)].includes(wanted))
    const found = exact.length > 0 ? exact : names.filter(column => entityOf(column).endsWith(` ${wanted}`))
    if (found.length <= 1) return found[0]
    const choices = found.map(quote).join(" or ")
    throw new InputError(`${quote(name)} could be ${choices}; choose with ${flag} ${name}=COLUMN`, { file })
}

/** `names` are those of the log's columns and entities. What was not asked for is found by the firmware's names. */
export function chooseColumns(file: string, names: string[], asked: Asked, parts?: Parts): Columns {
    const choose = (kind: "sensor" | "output", given?: Map<string, string>): Named[] => {
        if (given) return [...given].map(([name, column]) => ({ name, column, isAsked: true }))
        const known = parts?.[`${kind}s`].map(({ name }) => name) ?? []
        const found = known.flatMap(name => {
            const column = columnFor(name, names, file, `--${kind}`)
            return column === undefined ? [] : { name, column, isAsked: false }
        })
        if (found.length > 0) return found
        const cause = parts
            ? `no column is named as one of the firmware's ${kind}s (${list(known)})`
            : `outside a project, the ${kind}s cannot be found by their names`
        const columns = names.length > 0 ? `; the log has ${list(names.map(quote))}` : ""
        throw new InputError(`${cause}; give --${kind} NAME=COLUMN${columns}`, { file })
    }
    const sensors = choose("sensor", asked.sensors)
    const outputs = choose("output", asked.outputs)

    const isRoom = ({ name, column }: Named): boolean =>
        asked.room === undefined ? ROOM.test(fold(name)) : [name, column].includes(asked.room)
    const own = sensors.length > 1 ? sensors.find(sensor => !sensor.isAsked && isRoom(sensor)) : undefined
    if (own) return { sensors: sensors.filter(each => each !== own), outputs, room: own.column, roomSensor: own.name }
    const isFree = (column: string): boolean => !sensors.some(sensor => fold(column).includes(fold(sensor.column)))
    const rooms = names.filter(column => ROOM.test(withoutUnit(column.replace(ENTITY, "$1"))) && isFree(column))
    const isByName = !asked.sensors && rooms.length === 1
    return { sensors, outputs, room: asked.room ?? (isByName ? rooms[0] : undefined) }
}

/** A thermostat of Home Assistant has its mode as its state, and what it is doing in a column of its own. */
export function outputColumn(column: string, names: string[]): ColumnOptions {
    const isThermostat = column.startsWith("climate.") && names.includes("hvac_action")
    return isThermostat ? { column: "hvac_action", where: `entity_id=${column}` } : { column }
}
