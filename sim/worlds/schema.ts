import { z } from "zod"
import { columnOptionsSchema, fileOptionsSchema } from "../../tools/logs/options"
import { type ClimateName, CLIMATES } from "./climates"

const column = z.union([z.string().min(1), z.int().min(1), columnOptionsSchema]).optional()
const between = (low: number, high: number): z.ZodOptional<z.ZodNumber> => z.number().min(low).max(high).optional()
const climate = z.enum(Object.keys(CLIMATES) as [ClimateName, ...ClimateName[]])

/** The keys that say what it is like outdoors. */
export const weatherShape = {
    climate: climate.optional().describe("A built-in climate. Default spring."),
    startHour: between(0, 24).describe("The hour of the day at which a climate starts. Default 6."),
    weather: z.string().min(1).optional().describe("A logger's file of outdoor weather, relative to the scenario."),
    columns: z
        .strictObject({ temperature: column, humidity: column, sun: column })
        .optional()
        .describe("The weather file's columns, by name or by number from 1, where its header does not tell."),
    ...fileOptionsSchema.shape,
    skipHours: between(0, 1e6).describe("How far into the weather file the run starts."),
}

export type WeatherSettings = z.output<z.ZodObject<typeof weatherShape>>

export function checkWeatherKeys(world: WeatherSettings, context: z.RefinementCtx): void {
    const others = world.weather
        ? (["climate", "startHour"] as const)
        : (["columns", "skipHours", ...fileOptionsSchema.keyof().options] as const)
    for (const key of others.filter(key => world[key] !== undefined)) {
        const message = `"${key}" ${world.weather ? "cannot go with" : "needs"} a "weather" file`
        context.addIssue({ code: "custom", path: [key], message })
    }
}

const settings = z
    .strictObject({
        ...weatherShape,
        start: z
            .strictObject({ temperature: between(-40, 60), humidity: between(0, 100), soil: between(0, 100) })
            .optional()
            .describe("The inside at the start."),
        house: z
            .strictObject({
                heaterWatts: between(0, 10_000),
                fanWatts: between(0, 10_000),
                pumpWatts: between(0, 10_000),
                lampWatts: between(0, 10_000),
                lampLux: between(0, 100_000),
                fanM3PerHour: between(0, 5000),
                pumpLitresPerMinute: between(0, 50),
                wallWattsPerKelvin: between(0, 1000),
                sunM2: between(0, 10),
            })
            .optional()
            .describe("The greenhouse's build and equipment."),
    })
    .superRefine(checkWeatherKeys)

/** A scenario's `world:` key. A bare word is a climate, and `greenhouse` or nothing at all is the default one. */
export const worldSchema = z.preprocess(value => {
    if (value === null || value === "greenhouse") return {}
    return typeof value === "string" ? { climate: value } : value
}, settings)

/** For editors: `worldSchema` before its shorthands are spelled out. */
export const worldInputSchema = z.union([settings, climate, z.literal("greenhouse"), z.null()])

export type WorldSettings = z.infer<typeof worldSchema>
