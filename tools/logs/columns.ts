import { closest, distance } from "fastest-levenshtein"
import type { Column, Layout } from "./layout"
import { fold, isCounterName, isKeyName, isUnitName, isValueName } from "./names"
import { isMissingMarker } from "./numbers"
import type { ColumnOptions } from "./options"
import type { TimeSource } from "./samples"
import { isTemperatureName, isUnit } from "./units"
import { list, option, quote, type Voice } from "./voice"

/** The cells that make one series. */
export interface Choice {
    name: string
    column: Column
    /** Only rows with these cells belong to it. */
    filters: { index: number; value: string }[]
    unitColumn?: Column
    /** Home Assistant writes a row only when a value changes. */
    isChangeOnly: boolean
}

/** A column that tells the rows of several sensors apart, and its values. */
export interface Key {
    column: Column
    values: string[]
}

const STATE = /^(on|off|true|false|yes|no|open|closed?|high|low|start|stop|[ap]m)$/i

/** A key's cell as it is compared: "Temperature:" is "temperature". */
export function keyText(cell: string): string {
    return cell.replace(/\s*[:=]$/, "").toLowerCase()
}

/** All that the file says of a column. */
export function labelsOf({ name, below, above, legend }: Column): string[] {
    return [
        name,
        ...below,
        ...above.filter(label => isUnit(label) || isTemperatureName(label)),
        ...(legend ? [legend] : []),
    ]
}

export function labelOf(column: Column): string {
    return column.name === "" ? `column ${column.index + 1}` : quote(column.name)
}

/** The best kind of match wins: the whole name, then the name without its unit, then its start. */
function matches<T>(wanted: string, items: T[], namesOf: (item: T) => string[]): T[] {
    const folded = fold(wanted)
    const tight = folded.replaceAll(" ", "")
    const tests: ((name: string) => boolean)[] = [
        name => name === wanted,
        name => name.toLowerCase() === wanted.toLowerCase(),
        name => tight !== "" && fold(name).replaceAll(" ", "") === tight,
        name => tight !== "" && fold(name.split(/[([（,]| (?=[°%])/)[0]) === folded,
        name => tight !== "" && fold(name).startsWith(folded),
        name => tight !== "" && fold(name).replaceAll(" ", "").startsWith(tight),
    ]
    return tests.map(test => items.filter(item => namesOf(item).some(test))).find(found => found.length > 0) ?? []
}

function named(
    wanted: string,
    { columns }: Layout,
    voice: Voice,
    keyName: "column" | "timeColumn" | "where",
): Column | undefined {
    if (/^\d+$/.test(wanted)) {
        const [byNumber, byName] = [columns[+wanted - 1], columns.find(column => column.name === wanted)]
        if (byNumber && byName && byNumber !== byName)
            voice.note(
                `took ${wanted} as a column's number; the column named "${wanted}" is number ${byName.index + 1}`,
            )
        if (byNumber ?? byName) return byNumber ?? byName
    }
    const direct = matches(wanted, columns, ({ name, lowerHalf }) => (lowerHalf ? [name, lowerHalf] : [name]))
    const all =
        direct.length > 0
            ? direct
            : matches(wanted, columns, ({ name, above, below }) => [
                  [name, ...below].join(" "),
                  [...above, name].join(" "),
                  ...below,
              ])
    const numeric = withReadings(all)
    const found = keyName === "column" && numeric.length > 0 ? numeric : all
    if (found.length === 1 && found[0].lowerHalf && fold(found[0].name) !== fold(wanted))
        voice.note(`the header takes two rows; took ${quote(wanted)} for ${quote(found[0].name)}`)
    if (found.length <= 1) return found[0]
    const alike = columns.filter(
        column => found.includes(column) || (column.lowerHalf && column.above.includes(wanted)),
    )
    const fix = option(keyName, keyName === "where" ? `${found[0].index + 1}=VALUE` : String(found[0].index + 1))
    throw voice.error(
        `${quote(wanted)} fits several columns: ${describe(alike)}; give more of the name, or a number, as ${fix}`,
    )
}

/** Those with numbers, or if there are none, those with states. */
function withReadings(columns: Column[]): Column[] {
    const numeric = columns.filter(column => column.isNumeric)
    return numeric.length > 0 ? numeric : columns.filter(column => column.isState)
}

function describe(columns: Column[]): string {
    return list(
        columns.map(({ index, name, cells }) => `${index + 1} ${name === "" ? `(${quote(cells[0])})` : quote(name)}`),
    )
}

function unknown(wanted: string, layout: Layout, entities: string[], voice: Voice): Error {
    const names = [...layout.columns.map(column => column.name), ...entities].filter(Boolean)
    const starts = names.map(name => fold(name).slice(0, fold(wanted).length + 1))
    const nearest = closest(fold(wanted), ["", ...starts])
    const isNear = nearest !== "" && !/^\d+$/.test(wanted) && distance(fold(wanted), nearest) <= wanted.length / 3
    const hint = isNear
        ? `did you mean ${quote(names[starts.indexOf(nearest)])}? The`
        : layout.hasHeader
          ? "the"
          : "the file has no header, so give a number; the"
    const more = entities.length > 0 ? `; the sensors are ${list(entities.map(quote))}` : ""
    return voice.error(`no column ${quote(wanted)}; ${hint} columns are ${describe(layout.columns)}${more}`)
}

export function columnNamed(wanted: string, layout: Layout, voice: Voice, keyName: "timeColumn" | "where"): Column {
    const column = named(wanted, layout, voice, keyName)
    if (!column) throw unknown(wanted, layout, [], voice)
    return column
}

/** Labels that come round again and again before one column of readings, as "Temperature" and "Humidity" do. */
function takesTurns({ index, cells }: Column, readings: Column[]): boolean {
    if (readings.length !== 1 || readings[0].index < index || cells.some(cell => isUnit(cell) || STATE.test(cell)))
        return false
    const changes = cells.filter((cell, row) => row > 0 && cell !== cells[row - 1]).length
    return changes >= 0.8 * (cells.length - 1) && changes >= new Set(cells).size
}

/** Columns that may tell sensors apart: by their name, by taking turns, or by differing where two rows share a time. */
export function keyColumns({ columns }: Layout, time: TimeSource | undefined): Column[] {
    const rows = columns[0].cells.map((_, row) => row)
    const twins = time
        ? rows.filter(
              row =>
                  row > 0 && time.columns.every(index => columns[index].cells[row] === columns[index].cells[row - 1]),
          )
        : []
    const readings = columns.filter(column => column.isNumeric && !time?.columns.includes(column.index))
    return columns.filter(column => {
        const { index, name, cells, isNumeric } = column
        if (time?.columns.includes(index) || isUnitName(name) || column.isState) return false
        if (isKeyName(name)) return !isNumeric || / ?(id|channel|node)$/.test(fold(name))
        if (
            cells.every(cell =>
                /^((binary_)?sensor|switch|light|climate|number|input_(number|boolean)|weather)\.\w+$/.test(cell),
            )
        )
            return true
        const differs = (row: number): boolean => cells[row] !== cells[row - 1] && !isMissingMarker(cells[row])
        return !isNumeric && (takesTurns(column, readings) || (twins.length >= 2 && twins.every(differs)))
    })
}

export function choose(
    layout: Layout,
    time: TimeSource | undefined,
    keys: Key[],
    options: ColumnOptions,
    voice: Voice,
): Choice {
    const { columns } = layout
    const filters: Choice["filters"] = []
    if (options.where) {
        const [, name, value] = /^([^=]+)=(.*)$/s.exec(options.where)!
        filters.push({
            index: columnNamed(name.trim(), layout, voice, "where").index,
            value: keyText(value.trim()),
        })
    }
    const readable = withReadings(
        columns.filter(column => !time?.columns.includes(column.index) && !keys.some(key => key.column === column)),
    )
    const wanted = options.column === undefined ? undefined : String(options.column)
    const entity = wanted === undefined || /^\d+$/.test(wanted) ? undefined : findEntity(wanted, keys, columns, voice)
    if (entity) filters.push({ index: entity.key.column.index, value: keyText(entity.value) })

    let column: Column | undefined
    if (wanted !== undefined && !entity) {
        column = named(wanted, layout, voice, "column")
        if (!column)
            throw unknown(
                wanted,
                layout,
                keys.flatMap(key => key.values),
                voice,
            )
    } else {
        const unnumbered = readable.filter(column => !layout.hasHeader || !isCounterName(column.name))
        // A thermostat's state is its mode.
        const isValue = entity?.value.startsWith("climate.")
            ? (name: string) => fold(name) === "current temperature"
            : isValueName
        const value = keys.length > 0 ? columns.find(column => isValue(column.name)) : undefined
        column = value ?? (unnumbered.length === 1 ? unnumbered[0] : undefined)
        if (!column && unnumbered.length === 0)
            throw voice.error(`found no column of readings among ${describe(columns)}`)
        if (!column) {
            const rows = entity ? `, with ${option("where", `${entity.key.column.index + 1}=${entity.value}`)}` : ""
            throw voice.error(
                `several columns have readings: ${describe(unnumbered)}; choose one with ${option("column", "NAME")}${rows}`,
            )
        }
    }
    if (time?.columns.includes(column.index))
        throw voice.error(`${labelOf(column)} holds the time; the columns with readings are ${describe(readable)}`)

    const next = columns[column.index + 1]
    const unitColumns = columns.filter(other => isUnitName(other.name))
    const ownUnit = next && /(^| )units?$/.test(fold(next.name)) ? next : undefined
    const sharedUnit =
        unitColumns.length === 1 &&
        (readable.length === 1 || isValueName(column.name) || isTemperatureName(column.name))
    return {
        name: entity?.value ?? column.name,
        column,
        filters,
        unitColumn: ownUnit ?? (sharedUnit ? unitColumns[0] : undefined),
        isChangeOnly: columns.some(other => /^last ?(changed|updated)/.test(fold(other.name))),
    }
}

function findEntity(
    wanted: string,
    keys: Key[],
    columns: Column[],
    voice: Voice,
): { key: Key; value: string } | undefined {
    const entities = keys.flatMap(key => key.values.map(value => ({ key, value })))
    const isExact = entities.some(({ value }) => fold(value) === fold(wanted))
    if (!isExact && matches(wanted, columns, column => [column.name]).length > 0) return undefined
    const found = matches(wanted, entities, ({ value }) => [value, value.replace(/^\w+\./, "")])
    if (found.length <= 1) return found[0]
    throw voice.error(
        `${quote(wanted)} fits several sensors: ${list(found.map(({ value }) => quote(value)))}; give more of the name with ${option("column", "NAME")}`,
    )
}
