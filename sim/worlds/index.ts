import { resolve } from "node:path"
import { climateWeather } from "./climates"
import { DEFAULT_HOUSE, DEFAULT_START, GreenhouseWorld } from "./greenhouse"
import type { WorldSettings } from "./schema"
import { recordedWeather } from "./weather-file"

export { worldInputSchema, worldSchema, type WorldSettings } from "./schema"

/** Builds the world of a scenario. `folder` is what a weather file's path is relative to. */
export function createWorld(settings: WorldSettings, folder = "."): GreenhouseWorld & { notes: readonly string[] } {
    const {
        weather: file,
        columns = {},
        skipHours = 0,
        climate = "spring",
        startHour = 6,
        house,
        start,
        ...options
    } = settings
    const { weather, notes } = file
        ? recordedWeather(resolve(folder, file), columns, options, 3600 * skipHours)
        : { weather: climateWeather(climate, startHour), notes: [] }
    const world = new GreenhouseWorld(weather, { ...DEFAULT_HOUSE, ...house }, { ...DEFAULT_START, ...start })
    return Object.assign(world, { notes })
}
