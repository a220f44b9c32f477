// Brings a column's numbers into the unit that a replay uses.
import type { Collected } from "./collected"
import { labelOf, labelsOf } from "./columns"
import type { Layout } from "./layout"
import { median, plainText } from "./numbers"
import type { ColumnOptions } from "./options"
import { isTemperatureName, scaleStatedIn, temperatureUnitOf, tidy, toCelsius, type TemperatureUnit } from "./units"
import { option, quote, type Voice } from "./voice"

/** `unitAt` gives the unit that a row states for itself, or "". Returns the unit of the result. */
export function convert(
    values: Float64Array,
    unitAt: (row: number) => string,
    cells: Collected,
    { metadata }: Layout,
    voice: Voice,
): string | undefined {
    const { choice, options } = cells
    const labels = [choice.name, ...labelsOf(choice.column)]
    if (!options.scale) applyStatedScale(values, labels, metadata, voice)
    const unit = makeCelsius(values, unitAt, cells, { labels, mentioned: unitInMetadata(metadata) }, voice)
    applyScale(values, options, voice)
    return unit
}

export function applyScale(values: Float64Array, { scale }: ColumnOptions, voice: Voice): void {
    if (!scale) return
    const [rawA, a, rawB, b] = scale.split(/[=,]/).map(Number)
    if (rawA === rawB)
        throw voice.error(
            `the two points of a scale need different raw values, as in ${option("scale", "560=0,380=100")}`,
        )
    values.forEach((raw, row) => (values[row] = tidy(a + ((raw - rawA) * (b - a)) / (rawB - rawA))))
}

/** Weather services keep whole numbers, and say "in 0.1 °C". */
function applyStatedScale(values: Float64Array, labels: string[], metadata: string[], voice: Voice): void {
    // A line such as "TG = …" speaks of one column alone.
    const general = metadata.filter(
        line => /temp|degree|°/i.test(line) && !/^\W*(\d[\d-]* +)?(?!units?\b|note)\w+ *[:=]/i.test(line),
    )
    const scale = [...labels, ...(labels.some(isTemperatureName) ? general : [])].map(scaleStatedIn).find(Boolean)
    if (!scale || values.some(value => value % 1)) return
    values.forEach((value, row) => (values[row] = tidy(value * scale)))
    voice.note(
        `the file counts in steps of ${scale}, so multiplied by that; if not, give ${option("scale", "0=0,1=1")}`,
    )
}

/** Makes temperatures °C, and returns the unit of the result. */
function makeCelsius(
    values: Float64Array,
    unitAt: (row: number) => string,
    cells: Collected,
    { labels, mentioned }: { labels: string[]; mentioned?: TemperatureUnit },
    voice: Voice,
): string | undefined {
    const { texts, choice, options } = cells
    const middle = median(values, value => !Number.isNaN(value))
    // "K" also marks potassium and the colour of light.
    const unitOf = (label: string): TemperatureUnit | undefined => {
        const unit = temperatureUnitOf(label)
        return unit === "K" && !(middle > 170 && middle < 400) ? undefined : unit
    }
    const isTemperature = labels.some(isTemperatureName)
    const stated = labels.map(unitOf).find(Boolean) ?? (isTemperature ? mentioned : undefined)
    const given = options.unit ? temperatureUnitOf(options.unit) : undefined
    if (given && stated && given !== stated)
        voice.note(`the file says ${stated} for ${labelOf(choice.column)}; read it as ${given}, as you asked`)

    const units = new Map<string, TemperatureUnit | undefined>([["", undefined]])
    const used = new Set<TemperatureUnit | undefined>()
    let firstSuffix: string | undefined
    let bareRow = -1
    values.forEach((value, row) => {
        if (Number.isNaN(value)) return
        const suffix = unitAt(row)
        if (!units.has(suffix)) units.set(suffix, unitOf(suffix))
        const own = units.get(suffix)
        if (suffix !== "" && suffix !== "°") {
            firstSuffix ??= suffix
            // One temperature may be told in two units, but no other quantity.
            if (!(own && units.get(firstSuffix)) && suffix.toLowerCase() !== firstSuffix.toLowerCase()) {
                values[row] = NaN
                const cause = `the unit changes from ${quote(firstSuffix)} to ${quote(suffix)}`
                return voice.badRow(cells.lineOf(row), cause, options.skipBadRows)
            }
        }
        const unit = own ?? given ?? stated
        if (own && given && own !== given)
            voice.tally("own unit", cells.lineOf(row), () => `${quote(suffix)} in the row outranks the unit you gave`)
        if (!unit && bareRow < 0) bareRow = row
        used.add(unit)
        values[row] = toCelsius(value, unit)
    })

    if (bareRow >= 0 && (used.has("F") || used.has("K"))) {
        throw voice.error(
            `${quote(texts.at(bareRow))} has no unit, but other cells do; give ${option("unit", "F", "C")}`,
            cells.lineOf(bareRow),
        )
    }
    for (const unit of ["F", "K"] as const)
        if (used.has(unit)) voice.note(`converted ${unit === "F" ? "°F" : "K"} to °C`)
    if ([...used].some(Boolean)) return "°C"
    if (!firstSuffix && !options.scale && (isTemperature ? middle > 40 : mentioned === "F")) {
        voice.note(
            `no unit is stated, so values such as ${middle} are left as they are; if they are °F, give ${option("unit", "F")}`,
        )
    }
    return options.scale ? undefined : firstSuffix
}

/** The unit of temperature that the lines above the header speak of, if they agree. */
function unitInMetadata(lines: string[]): TemperatureUnit | undefined {
    const spelled = /(?:°|deg\w* ?|units?\W+|scale\W+)[CF]\b|fahrenheit|celsius|[℃℉]/gi
    const mentions = lines.flatMap(line => plainText(line).match(spelled) ?? [])
    const units = new Set(mentions.map(mention => temperatureUnitOf(mention) ?? temperatureUnitOf(mention.at(-1)!)))
    return units.size === 1 ? [...units][0] : undefined
}
