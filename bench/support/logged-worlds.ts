// Worlds whose truth is known, and the logs that they leave under a thermostat.
import { parse } from "yaml"
import { climateWeather } from "../../sim/worlds/climates"
import { describedWorldSchema } from "../../sim/worlds/described/schema"
import { DescribedWorld } from "../../sim/worlds/described/world"
import { seededRandom } from "../../support/random"

type Values = Record<string, number>

export interface Recording {
    world: object
    /** The outputs' levels from now on, given the readings and the levels until now. */
    control(readings: Values, levels: Values, seconds: number): Values
    hours: number
    stepSeconds: number
    /** The deviation of each reading. */
    noise: number
    seed?: number
}

export function worldOf(description: object | string): DescribedWorld {
    const checked = describedWorldSchema.parse(typeof description === "string" ? parse(description) : description)
    return new DescribedWorld(checked, climateWeather("spring", 6), [], (path, cause) => {
        throw new Error(`${path.join(".")}: ${cause}`)
    })
}

/** Rows of `seconds`, the readings and the levels. */
export function* record({
    world: description,
    control,
    hours,
    stepSeconds,
    noise,
    seed = 1,
}: Recording): Generator<Values> {
    const [world, random] = [worldOf(description), seededRandom(seed)]
    const noisy = (value: number): number =>
        Number((value + 2 * noise * (random() + random() + random() - 1.5)).toFixed(3))
    let levels: Values = {}
    for (let seconds = 0; seconds <= 3600 * hours; seconds += stepSeconds) {
        const readings = Object.fromEntries(Object.entries(world.read()).map(([name, value]) => [name, noisy(value)]))
        levels = control(readings, levels, seconds)
        yield { seconds, ...readings, ...levels }
        world.step(stepSeconds, levels)
    }
}

export function csvOf(rows: Iterable<Record<string, unknown>>): string {
    const lines: string[] = []
    for (const row of rows) {
        if (lines.length === 0) lines.push(Object.keys(row).join())
        lines.push(Object.values(row).join())
    }
    return `${lines.join("\n")}\n`
}

/** On under `low`, and off over `high`. With the two the other way round, it cools or drains. */
export function thermostat(output: string, sensor: string, on: number, off: number): Recording["control"] {
    const side = Math.sign(off - on)
    return ({ [sensor]: value }, { [output]: level = 0 }) => ({
        [output]: side * (value - on) < 0 ? 1 : side * (value - off) > 0 ? 0 : level,
    })
}

/** How far the readings move in some hours with these outputs on. */
export function riseOf(description: object | string, levels: Values, hours: number): Values {
    const world = worldOf(description)
    const before = world.read()
    world.step(3600 * hours, levels)
    return Object.fromEntries(Object.entries(world.read()).map(([name, value]) => [name, value - before[name]]))
}

/** A day of something heated, from a cold start. It may have an element, a load, a late probe and a room that swings. */
export function generatedDay(seed: number): Recording & { watts: number } {
    const random = seededRandom(seed)
    const between = (low: number, high: number): number => low * (high / low) ** random()
    const maybe = <T>(value: T): T | undefined => (random() < 0.5 ? value : undefined)
    const [watts, fullRise, hours, mean] = [between(20, 2000), between(15, 90), between(0.5, 12), between(8, 24)]
    const loss = watts / fullRise
    const water = 3600 * hours * loss
    const element = maybe({ joules: water * between(0.01, 0.08), seconds: between(30, 240) })
    const load = maybe({ joules: water * between(0.3, 2), seconds: between(900, 7200) })
    const hidden = Object.entries({ element, load }).flatMap(([name, mass]) => (mass ? { name, ...mass } : []))
    const probe = {
        lag: `${between(5, 120).toFixed()}s`,
        delay: maybe(`${between(5, 60).toFixed()}s`),
        step: maybe(0.0625),
    }
    const world = {
        room: { mean, swing: maybe(between(1, 4)) ?? 0 },
        masses: { water, ...Object.fromEntries(hidden.map(({ name, joules }) => [name, joules])) },
        links: [
            ["water", "room", loss],
            ...hidden.map(({ name, joules, seconds }) => [name, "water", joules / seconds]),
        ],
        outputs: { heater: { into: element ? "element" : "water", watts } },
        sensors: { temperature: { in: "water", ...probe }, ...maybe({ room: { in: "room" } }) },
    }
    const [target, band] = [mean + fullRise * between(0.25, 0.6), between(0.2, 1)]
    const control = thermostat("heater", "temperature", target - band, target + band)
    return { world, control, hours: 24, stepSeconds: maybe(10) ?? 60, noise: between(0.01, 0.1), seed, watts }
}
