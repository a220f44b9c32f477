import { resolve } from "node:path"
import { fileOptionsSchema } from "../../tools/logs/options"
import { climateWeather, type Weather } from "./climates"
import { DEFAULT_HOUSE, DEFAULT_START, GreenhouseWorld } from "./greenhouse"
import type { WeatherSettings, WorldSettings } from "./schema"
import { recordedWeather } from "./weather-file"

export { worldInputSchema, worldSchema, type WorldSettings } from "./schema"

/** `folder` is what a weather file's path is relative to. */
export function weatherOf(settings: WeatherSettings, folder: string): { weather: Weather; notes: readonly string[] } {
    const { weather: file, columns = {}, skipHours = 0, climate = "spring", startHour = 6 } = settings
    if (!file) return { weather: climateWeather(climate, startHour), notes: [] }
    const options = Object.entries(settings).filter(([key]) => key in fileOptionsSchema.shape)
    return recordedWeather(resolve(folder, file), columns, Object.fromEntries(options), 3600 * skipHours)
}

/** Builds the greenhouse of a scenario. */
export function createWorld(settings: WorldSettings, folder = "."): GreenhouseWorld & { notes: readonly string[] } {
    const { weather, notes } = weatherOf(settings, folder)
    const house = { ...DEFAULT_HOUSE, ...settings.house }
    return Object.assign(new GreenhouseWorld(weather, house, { ...DEFAULT_START, ...settings.start }), { notes })
}
