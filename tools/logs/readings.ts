import { labelOf, type Choice } from "./columns"
import type { Layout } from "./layout"
import {
    isMissingMarker,
    markProvedBy,
    median,
    parseNumeral,
    plainText,
    type DecimalMark,
    type Numeral,
} from "./numbers"
import { asList, type ReplayOptions } from "./options"
import { isTemperatureName, isUnit, temperatureUnitOf, tidy, toCelsius, type TemperatureUnit } from "./units"
import { option, quote, type Voice } from "./voice"

/** The cells of one series, with the line and the unit cell of each. */
export interface Cells {
    texts: string[]
    lines: number[]
    units: string[]
}

export interface Readings {
    /** NaN for a row with no reading. */
    values: Float64Array
    unit?: string
}

interface Context {
    cells: Cells
    choice: Choice
    layout: Layout
    options: ReplayOptions
    voice: Voice
}

type Numerals = (Numeral | undefined)[]

export function readValues(context: Context): Readings {
    const { cells, options, voice } = context
    const numerals = readNumerals(context)
    const mark = options.decimal ?? findDecimalMark(numerals, context)
    const values = new Float64Array(numerals.length).map((_, row) => {
        const numeral = numerals[row]
        if (!numeral) return NaN
        const value = numeral[options.decimal ?? markProvedBy(numeral) ?? mark]
        if (Number.isNaN(value))
            voice.badRow(
                cells.lines[row],
                `${quote(cells.texts[row])} is no number with a decimal ${mark}`,
                options.skipBadRows,
            )
        return value
    })
    dropMissingCodes(values, context)
    const unit = convert(values, numerals, context)
    if (options.scale) {
        const [rawA, a, rawB, b] = options.scale.split(/[=,]/).map(Number)
        if (rawA === rawB)
            throw voice.error(
                `the two points of a scale need different raw values, as in ${option("scale", "560=0,380=100")}`,
            )
        values.forEach((raw, row) => (values[row] = tidy(a + ((raw - rawA) * (b - a)) / (rawB - rawA))))
    }
    return { values, unit }
}

function readNumerals({ cells, choice, options, voice }: Context): Numerals {
    const missing = new Set(asList(options.missing).map(marker => marker.toLowerCase()))
    // A sensor gives the same few readings again and again.
    const known = new Map<string, Numeral | undefined>()
    const numerals = cells.texts.map(text => {
        if (known.has(text)) return known.get(text)
        const numeral = missing.has(text.toLowerCase()) ? undefined : parseNumeral(text)
        if (known.size < 100_000) known.set(text, numeral)
        return numeral
    })
    const withUnit = numerals.filter(numeral => numeral?.unit).length
    const withoutUnit = numerals.filter(numeral => numeral?.unit === "").length
    return numerals.map((numeral, row) => {
        // One "2l.5" or "21.5x" among plain numbers is damage, not a unit.
        if (numeral && (numeral.unit === "" || withUnit > withoutUnit || isUnit(numeral.unit))) return numeral
        const [text, line] = [cells.texts[row], cells.lines[row]]
        if (text === "") {
            voice.tally("empty", line, () => `left out a row with nothing in ${labelOf(choice.column)}`)
        } else if (!/\p{N}/u.test(text) || isMissingMarker(text) || missing.has(text.toLowerCase())) {
            voice.tally(
                isMissingMarker(text) ? "marker" : "word",
                line,
                () => `took ${quote(text)} for a missing reading`,
            )
        } else {
            const cause = `${quote(text)} in ${labelOf(choice.column)} is not a number; if it means no reading, give ${option("missing", quote(text))}`
            voice.badRow(line, cause, options.skipBadRows)
        }
        return undefined
    })
}

function labelsOf({ name, column }: Choice): string[] {
    return [
        name,
        column.name,
        ...column.below,
        ...column.above.filter(label => isUnit(label) || isTemperatureName(label)),
    ]
}

/** The mark for cells such as "1,250", whose own spelling allows both. */
function findDecimalMark(numerals: Numerals, { cells, choice, layout, voice }: Context): DecimalMark {
    const row = numerals.findIndex(numeral => numeral && !markProvedBy(numeral) && numeral.point !== numeral.comma)
    if (row < 0) return "point"
    const { point, comma, unit } = numerals[row]!
    const asDecimal: DecimalMark = Math.abs(point) < Math.abs(comma) ? "point" : "comma"
    // No temperature or percentage is in the thousands, unless it is a raw count.
    const labels = [...labelsOf(choice), unit]
    const isBounded = labels.some(
        label => temperatureUnitOf(label) === "C" || temperatureUnitOf(label) === "F" || label.includes("%"),
    )
    if (isBounded) return asDecimal

    const others = layout.columns.flatMap(column => column.cells.map(parseNumeral))
    for (const witnesses of [numerals, others]) {
        const marks = new Set(witnesses.map(markProvedBy).filter(mark => mark !== undefined))
        if (marks.size === 1) return [...marks][0]
    }
    // "950" beside "1,020" suggests thousands, whatever the separator suggests.
    const hasHundreds = numerals.some(
        numeral => numeral && numeral.point === numeral.comma && Math.abs(numeral.point) >= 100,
    )
    const isSmall =
        median(
            numerals.flatMap(numeral =>
                numeral && numeral.point !== numeral.comma ? Math.abs(numeral[asDecimal]) : [],
            ),
        ) < 100
    const usual = layout.separator === ";" ? "comma" : "point"
    if (asDecimal === usual && (layout.separator === "," || !(hasHundreds && isSmall))) {
        if (usual === "comma")
            voice.note(
                `read ${quote(cells.texts[row])} as ${comma}, as is usual between semicolons; if it is ${point}, give ${option("decimal", "point")}`,
                cells.lines[row],
            )
        return usual
    }
    if (!hasHundreds && labels.some(label => isTemperatureName(label) || /humid|feucht|^rh\b/i.test(label)))
        return asDecimal
    const cause = `${quote(cells.texts[row])} is ambiguous: ${point} with a decimal point, or ${comma} with a decimal comma`
    throw voice.error(`${cause}; give ${option("decimal", "point", "comma")}`, cells.lines[row])
}

const MISSING_CODE =
    /^-99$|^-?9{3,}(\.9+)?$|^-99\.9+$|^-(127|196\.6|6999|7999|888(\.8+)?|8888|3276[78]|327\.68)$|^(32767|65535|6553\.5|655\.35|3276\.7)$/

/** -9999 and its kin mean no reading, where they lie far outside the real readings. */
function dropMissingCodes(values: Float64Array, { cells, options, voice }: Context): void {
    const numbersIn = (cellsGiven: ReplayOptions["keep"]): Set<number> => new Set(asList(cellsGiven).map(Number))
    const [kept, missing] = [numbersIn(options.keep), numbersIn(options.missing)]
    const isCode = (value: number): boolean =>
        Math.abs(value) >= 99 && !kept.has(value) && MISSING_CODE.test(String(value))
    let [lowest, highest] = [Infinity, -Infinity]
    for (const value of values) {
        if (Number.isNaN(value) || isCode(value) || missing.has(value)) continue
        lowest = Math.min(lowest, value)
        highest = Math.max(highest, value)
    }
    values.forEach((value, row) => {
        if (Number.isNaN(value)) return
        const isFar =
            isCode(value) &&
            (value < 0 ? lowest > value * 0.7 : highest < value / 3 && (highest > -Infinity || value >= 9999))
        if (!isFar && !missing.has(value)) return
        values[row] = NaN
        const advice = missing.has(value) ? "" : `; if it is real, give ${option("keep", String(value))}`
        voice.tally(
            `code ${value}`,
            cells.lines[row],
            () => `took ${quote(cells.texts[row])} for a missing reading${advice}`,
        )
    })
}

/** Makes temperatures °C, and returns the unit of the result. */
function convert(
    values: Float64Array,
    numerals: Numerals,
    { cells, choice, layout, options, voice }: Context,
): string | undefined {
    const labels = labelsOf(choice)
    const real = values.filter(value => !Number.isNaN(value))
    const middle = median(real)
    // "K" also marks potassium and the colour of light.
    const unitOf = (label: string): TemperatureUnit | undefined => {
        const unit = temperatureUnitOf(label)
        return unit === "K" && !(middle > 170 && middle < 400) ? undefined : unit
    }
    const isTemperature = labels.some(isTemperatureName)
    const mentioned = unitInMetadata(layout.metadata)
    const stated = labels.map(unitOf).find(Boolean) ?? (isTemperature ? mentioned : undefined)
    const given = options.unit ? temperatureUnitOf(options.unit) : undefined
    if (given && stated && given !== stated)
        voice.note(`the file says ${stated} for ${labelOf(choice.column)}; read it as ${given}, as you asked`)

    const units = new Map<string, TemperatureUnit | undefined>([["", undefined]])
    const used = new Set<TemperatureUnit | undefined>()
    let otherUnit: string | undefined
    let bareRow = -1
    values.forEach((value, row) => {
        if (Number.isNaN(value)) return
        const suffix = numerals[row]!.unit || (cells.units[row] ?? "")
        if (!units.has(suffix)) units.set(suffix, unitOf(suffix))
        const own = units.get(suffix)
        if (suffix !== "" && suffix !== "°" && !own) {
            otherUnit ??= suffix
            if (suffix.toLowerCase() !== otherUnit.toLowerCase()) {
                values[row] = NaN
                return voice.badRow(
                    cells.lines[row],
                    `the unit changes from ${quote(otherUnit)} to ${quote(suffix)}`,
                    options.skipBadRows,
                )
            }
        }
        const unit = own ?? given ?? stated
        if (own && given && own !== given)
            voice.tally("own unit", cells.lines[row], () => `${quote(suffix)} in the row outranks the unit you gave`)
        if (!unit && bareRow < 0) bareRow = row
        used.add(unit)
        values[row] = toCelsius(value, unit)
    })

    if (bareRow >= 0 && (used.has("F") || used.has("K"))) {
        throw voice.error(
            `${quote(cells.texts[bareRow])} has no unit, but other cells do; give ${option("unit", "F", "C")}`,
            cells.lines[bareRow],
        )
    }
    for (const unit of ["F", "K"] as const)
        if (used.has(unit)) voice.note(`converted ${unit === "F" ? "°F" : "K"} to °C`)
    if ([...used].some(Boolean)) return "°C"
    if (!otherUnit && !options.scale && (isTemperature ? middle > 40 : mentioned === "F")) {
        voice.note(
            `no unit is stated, so values such as ${middle} are left as they are; if they are °F, give ${option("unit", "F")}`,
        )
    }
    return options.scale ? undefined : otherUnit
}

/** The unit of temperature that the lines above the header speak of, if they agree. */
function unitInMetadata(lines: string[]): TemperatureUnit | undefined {
    const spelled = /(?:°|deg\w* ?|units?\W+|scale\W+)[CF]\b|fahrenheit|celsius|[℃℉]/gi
    const mentions = lines.flatMap(line => plainText(line).match(spelled) ?? [])
    const units = new Set(mentions.map(mention => temperatureUnitOf(mention) ?? temperatureUnitOf(mention.at(-1)!)))
    return units.size === 1 ? [...units][0] : undefined
}
