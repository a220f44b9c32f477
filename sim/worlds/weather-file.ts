// Recorded outdoor weather from a logger's file.
import { InputError } from "../../support/input-error"
import { type ColumnOptions, type FileOptions, listColumns, readColumns, sampleAt, type Series } from "../../tools/logs"
import { openText } from "../../support/text"
import type { Outdoors, Weather } from "./climates"

type Quantity = keyof Outdoors
export type WeatherColumns = Partial<Record<Quantity, string | number | ColumnOptions>>

const QUANTITIES: Quantity[] = ["temperature", "humidity", "sun"]
const DAY_SECONDS = 86_400
const ASSUMED_HUMIDITY = 70

const USUAL_NAMES: Record<Quantity, RegExp> = {
    temperature: /^(t|ta|tair|t ?2 ?m)\b|(^|[^a-z])temp|dry.?bulb/i,
    humidity: /(^|[^a-z])(rh|r?hum|humidity|humedad|humidité)([^a-z]|$)|feucht/i,
    sun: /(^|[^a-z])(swdr|ghi|g\(h\)|sun|solar|solarad|shortwave)([^a-z]|$)|radiation|irradiance|strahlung/i,
}
/** Columns that sound like one of the three, and are something else. */
const OTHER_NAMES =
    /dew|wet.?bulb|feel|apparent|soil|ground|indoor|inside|clear.?sky|direct|diffuse|^(in|hi) |\b(hi|high|low|min(imum)?|max(imum)?|abs|absolute|specific|uv|flag|source|uncert\w*|angle|energy)\b/i
const OUTDOOR_NAMES = /\bout(doors?|side)?\b|au(ss|ß)en|\bair\b/i
const STATES_WATTS = /(?<!k)Wh? ?[/ _]?(per )?m/i

/** The hourly files of the US Climate Reference Network have no header, and 38 fields that begin like this. */
const USCRN_HOURLY = /^\s*\d{5}( +\d{8} +\d{4}){2}( +\S+){33} *$/m
const USCRN_COLUMNS: WeatherColumns = { temperature: { column: 10, unit: "C" }, humidity: 27, sun: 14 }

/** A reading outside these is of another quantity, or in another unit. */
const PLAUSIBLE: Record<Quantity, [low: number, high: number, unit: string]> = {
    temperature: [-90, 60, "°C"],
    humidity: [0, 110, "%"],
    sun: [-50, 2000, "W/m²"],
}

const CONVERSIONS: Record<Quantity, string> = {
    temperature: "unit: F",
    humidity: 'scale: "0=0,1=100"',
    sun: 'scale: "RAW=VALUE,RAW=VALUE"',
}

function usualColumn(file: string, columns: string[][], quantity: Quantity): number | undefined {
    // "HourlyRelativeHumidity" and "air_temp" are several words.
    const wordsOf = (labels: string[]): string => labels.join(" ").replace(/_|(?<=[a-z]{2})(?=[A-Z])/g, " ")
    const fitting = columns.filter(
        labels => USUAL_NAMES[quantity].test(wordsOf(labels)) && !OTHER_NAMES.test(wordsOf(labels)),
    )
    const outdoor = fitting.filter(labels => OUTDOOR_NAMES.test(wordsOf(labels)))
    const found = outdoor.length > 0 ? outdoor : fitting
    if (found.length <= 1) return found.length === 1 ? columns.indexOf(found[0]) + 1 : undefined
    const choices = found.map(([name]) => `"${name}"`).join(" or ")
    throw new InputError(`the ${quantity} could be ${choices}; choose with columns: { ${quantity}: NAME }`, { file })
}

function startOf(file: string): string {
    const [start] = openText(file, { maxBytes: Infinity }).pieces()
    return start.slice(0, 1000)
}

function findColumns(file: string, given: WeatherColumns, options: FileOptions): WeatherColumns {
    if (QUANTITIES.every(quantity => given[quantity] !== undefined)) return given
    const names = listColumns(file, options)
    if (names.length === 0 && USCRN_HOURLY.test(startOf(file))) return { ...USCRN_COLUMNS, ...given }
    const columns: WeatherColumns = {}
    for (const quantity of QUANTITIES) columns[quantity] = given[quantity] ?? usualColumn(file, names, quantity)
    if (columns.temperature !== undefined) return columns
    const cause =
        names.length > 0
            ? `no temperature among ${names.map(([name]) => name).join(", ")}`
            : "no header to find the weather by"
    throw new InputError(`${cause}; give names or numbers, as columns: { temperature: 2, humidity: 3, sun: 4 }`, {
        file,
    })
}

function checkPlausible(file: string, quantity: Quantity, series: Series): void {
    const [low, high, unit] = PLAUSIBLE[quantity]
    const wrong = series.values.find(value => value < low || value > high)
    if (wrong === undefined) return
    const fix = `choose another, or convert it with columns: { ${quantity}: { column: NAME, ${CONVERSIONS[quantity]} } }`
    throw new InputError(`"${series.name}" holds ${wrong}, which is no outdoor ${quantity} in ${unit}; ${fix}`, {
        file,
    })
}

/** What to say of a column whose unit neither the file nor the user has given. */
function unitAssumed(quantity: Quantity, series: Series, asked: ColumnOptions): string | undefined {
    const { name, labels, unit, values } = series
    if (unit || asked.scale) return undefined
    if (quantity === "sun" && (labels[0] === "" || labels.some(label => STATES_WATTS.test(label)))) return undefined
    if (quantity === "humidity" && values.some(value => value > 1)) return undefined
    const fix = `columns: { ${quantity}: { column: ${JSON.stringify(asked.column)}, ${CONVERSIONS[quantity]} } }`
    return `took "${name}" to be in ${PLAUSIBLE[quantity][2]}, as the file states no such unit; if it is not, give ${fix}`
}

/** The weather went on while the logger was silent, so a gap is bridged and the ends are held. */
function sampler(series: Series): (seconds: number) => number {
    const bridged = { ...series, gaps: [], endSeconds: Infinity }
    return seconds => sampleAt(bridged, seconds) ?? series.values[0]
}

/** Past its end the file repeats, by whole days if it has one, so that night stays night. */
export function recordedWeather(
    file: string,
    given: WeatherColumns,
    options: FileOptions,
    skipSeconds: number,
): { weather: Weather; notes: string[] } {
    const columns = findColumns(file, given, options)
    const present = QUANTITIES.filter(quantity => columns[quantity] !== undefined)
    const asked = present
        .map(quantity => columns[quantity]!)
        .map(column => (typeof column === "object" ? column : { column }))
    const series = readColumns(file, options, asked)
    const notes = [...new Set(series.flatMap(({ notes }) => notes))].filter(
        note => !/silent sensor|no unit is stated/.test(note),
    )
    if (series.some(({ gaps }) => gaps.length > 0)) notes.push(`${file}: gaps in the weather are bridged by a line`)

    const read: Record<Quantity, (seconds: number) => number> = {
        temperature: () => NaN,
        humidity: () => ASSUMED_HUMIDITY,
        sun: () => 0,
    }
    present.forEach((quantity, index) => {
        checkPlausible(file, quantity, series[index])
        const assumed = unitAssumed(quantity, series[index], asked[index])
        if (assumed) notes.push(`${file}: ${assumed}`)
        read[quantity] = sampler(series[index])
    })
    if (!present.includes("humidity")) notes.push(`${file}: found no humidity, so it is ${ASSUMED_HUMIDITY} % outside`)
    if (!present.includes("sun")) notes.push(`${file}: found no sun in W/m², so there is none`)

    const lengthSeconds = Math.max(1, series[0].endSeconds)
    if (skipSeconds >= lengthSeconds) {
        throw new InputError(`skipHours is past its end: it holds ${Math.floor(lengthSeconds / 3600)} hours`, { file })
    }
    const repeatSeconds = DAY_SECONDS * Math.floor(lengthSeconds / DAY_SECONDS) || lengthSeconds
    const weather: Weather = sinceStart => {
        const elapsed = skipSeconds + sinceStart
        const seconds = elapsed < lengthSeconds ? elapsed : elapsed % repeatSeconds
        return {
            temperature: read.temperature(seconds),
            humidity: Math.min(100, read.humidity(seconds)),
            sun: Math.max(0, read.sun(seconds)),
        }
    }
    return { weather, notes }
}
