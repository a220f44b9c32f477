// Recorded outdoor weather from a logger's file.
import { InputError } from "../../support/input-error"
import { type ColumnOptions, type FileOptions, listColumns, readColumns, sampleAt, type Series } from "../../tools/logs"
import { readTextFile } from "../../support/text"
import type { Outdoors, Weather } from "./climates"

type Quantity = keyof Outdoors
export type WeatherColumns = Partial<Record<Quantity, string | number | ColumnOptions>>

const QUANTITIES: Quantity[] = ["temperature", "humidity", "sun"]
const DAY_SECONDS = 86_400
const ASSUMED_HUMIDITY = 70

const USUAL_NAMES: Record<Quantity, RegExp> = {
    temperature: /^(t|ta|tair)\b|(^|[^a-z])temp/i,
    humidity: /(^|[^a-z])(rh|hum|humidity|humedad|humidité)([^a-z]|$)|feucht/i,
    sun: /(^|[^a-z])(swdr|ghi|sun|solar|solarad|shortwave)([^a-z]|$)|radiation|irradiance|strahlung/i,
}
/** Columns that sound like one of the three, and are something else. */
const OTHER_NAMES = /dew|feel|apparent|soil|ground|indoor|inside|\b(min|max|abs|absolute|specific|uv|flag)\b/i
const OUTDOOR_NAMES = /out(door|side)|au(ss|ß)en|\bair\b/i

/** The hourly files of the US Climate Reference Network have no header, and 38 fields that begin like this. */
const USCRN_HOURLY = /^\s*\d{5}( +\d{8} +\d{4}){2}( +\S+){33} *$/m
const USCRN_COLUMNS: WeatherColumns = { temperature: 10, humidity: 27, sun: 14 }

/** A reading outside these is of another quantity, or in another unit. */
const PLAUSIBLE: Record<Quantity, [low: number, high: number, unit: string]> = {
    temperature: [-90, 60, "°C"],
    humidity: [0, 110, "%"],
    sun: [-50, 2000, "W/m²"],
}

function usualColumn(file: string, names: string[], quantity: Quantity): number | undefined {
    const fitting = names.filter(
        name => USUAL_NAMES[quantity].test(name) && !OTHER_NAMES.test(name.replaceAll("_", " ")),
    )
    const outdoor = fitting.filter(name => OUTDOOR_NAMES.test(name.replaceAll("_", " ")))
    const found = outdoor.length > 0 ? outdoor : fitting
    if (found.length <= 1) return found.length === 1 ? names.indexOf(found[0]) + 1 : undefined
    const choices = found.map(name => `"${name}"`).join(" or ")
    throw new InputError(`the ${quantity} could be ${choices}; choose with columns: { ${quantity}: NAME }`, { file })
}

function findColumns(file: string, given: WeatherColumns, options: FileOptions): WeatherColumns {
    if (QUANTITIES.every(quantity => given[quantity] !== undefined)) return given
    const names = listColumns(file, options)
    if (names.length === 0 && USCRN_HOURLY.test(readTextFile(file).slice(0, 1000)))
        return { ...USCRN_COLUMNS, ...given }
    const columns: WeatherColumns = {}
    for (const quantity of QUANTITIES) columns[quantity] = given[quantity] ?? usualColumn(file, names, quantity)
    if (columns.temperature !== undefined) return columns
    const cause = names.length > 0 ? `no temperature among ${names.join(", ")}` : "no header to find the weather by"
    throw new InputError(`${cause}; give names or numbers, as columns: { temperature: 2, humidity: 3, sun: 4 }`, {
        file,
    })
}

function checkPlausible(file: string, quantity: Quantity, series: Series): void {
    const [low, high, unit] = PLAUSIBLE[quantity]
    const wrong = series.values.find(value => value < low || value > high)
    if (wrong === undefined) return
    const remedy = quantity === "temperature" ? "unit: F" : 'scale: "RAW=VALUE,RAW=VALUE"'
    const fix = `choose another, or convert it with columns: { ${quantity}: { column: NAME, ${remedy} } }`
    throw new InputError(`"${series.name}" holds ${wrong}, which is no outdoor ${quantity} in ${unit}; ${fix}`, {
        file,
    })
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
    const notes = [...new Set(series.flatMap(({ notes }) => notes))].filter(note => !note.includes("silent sensor"))
    if (series.some(({ gaps }) => gaps.length > 0)) notes.push(`${file}: gaps in the weather are bridged by a line`)

    const read: Record<Quantity, (seconds: number) => number> = {
        temperature: () => NaN,
        humidity: () => ASSUMED_HUMIDITY,
        sun: () => 0,
    }
    present.forEach((quantity, index) => {
        checkPlausible(file, quantity, series[index])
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
