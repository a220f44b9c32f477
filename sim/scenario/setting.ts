// What a scenario's run needs from other files: logs to replay, and a world.
import { existsSync } from "node:fs"
import { readSeries, sampleAt } from "../../tools/logs"
import type { World } from "../worlds/world"
import type { Signal } from "../session/sensors"
import { createWorld, worldSchema } from "../worlds"
import { formatDuration } from "../../support/duration"
import type { Firmware } from "../session/firmware-view"
import { isDescribed } from "../worlds/described/schema"
import { describedWorld } from "./described-world"
import { loadDefault } from "./load-module"
import { at, relativeTo, type Scenario } from "./scenario"
import { worldModuleSchema } from "./schema"
import { validate, valueAt } from "./validate"

/** The default export of a module that a scenario names as its world. `settings` are the keys beside `module`. */
export type WorldFactory = (
    settings: Record<string, unknown>,
    run: { seed: number; folder: string },
) => World | Promise<World>

export interface Replays {
    sensors: Record<string, number | Signal>
    /** What a person should know of how the logs were read. */
    notes: string[]
}

/** Chaos runs one scenario many times, with other steps. */
const replays = new WeakMap<Scenario["sensors"], Replays>()

export function readReplays({ sensors, source, folder, durationMs }: Scenario): Replays {
    const known = replays.get(sensors)
    if (known) return known
    const read: Replays = { sensors: {}, notes: [] }
    for (const [name, given] of Object.entries(sensors)) {
        if (typeof given === "number") {
            read.sensors[name] = given
            continue
        }
        const path = ["sensors", name]
        const series = at(source, path, () => readSeries(relativeTo(folder, given.replay), given))
        // A contact is never halfway between two readings.
        const isContact = series.values.every(value => value === 0 || value === 1)
        const played = isContact ? { ...series, between: given.between ?? "hold" } : series
        read.sensors[name] = timeMs => sampleAt(played, timeMs / 1000)
        read.notes.push(...series.notes)
        if (series.endSeconds * 1000 < durationMs) {
            const end = formatDuration(series.endSeconds * 1000)
            read.notes.push(`${source.place(path)}: the log ends at ${end}, and ${name} is silent from then on`)
        }
    }
    read.notes = [...new Set(read.notes)]
    replays.set(sensors, read)
    return read
}

/** What a person should know of how the scenario, and the files that it names, were read. */
export function notesOf(scenario: Scenario, world?: World): string[] {
    const sources = [scenario.source, scenario.always?.source]
    const notes = [...sources.flatMap(each => each?.notes ?? []), ...readReplays(scenario).notes]
    return [...new Set([...notes, ...(world?.notes ?? [])])]
}

/** A new world for one run, if the scenario has one. */
export async function makeWorld(scenario: Scenario, firmware?: Firmware): Promise<World | undefined> {
    const { source, folder, seed } = scenario
    const path = ["world"]
    const written = valueAt(source.data, path)
    if (written === undefined) return undefined
    if (typeof written !== "object" || written === null || !("module" in written)) {
        if (isDescribed(written)) return describedWorld(scenario, firmware)
        const settings = validate(source, worldSchema, path)
        return at(source, path, () => createWorld(settings, folder))
    }

    const { module, ...settings } = validate(source, worldModuleSchema, path)
    const file = relativeTo(folder, module)
    const refuse = (cause: string): never => {
        throw source.error([...path, "module"], `${file}: ${cause}`)
    }
    if (!existsSync(file)) refuse("no such file; check the path")
    let world: Partial<World> | undefined
    try {
        const factory = (await loadDefault(file)) as WorldFactory | undefined
        if (typeof factory === "function") world = await factory(settings, { seed, folder })
    } catch (error) {
        refuse(error instanceof Error ? error.message : String(error))
    }
    if (typeof world?.step !== "function" || typeof world.read !== "function") {
        refuse("its default export must be a function that returns { step(seconds, outputs), read() }")
    }
    return blaming(world as World, refuse)
}

/** What a user's world throws in the middle of a run is still wrong input, and gets the scenario's line. */
function blaming(world: World, refuse: (cause: string) => never): World {
    const guarded =
        <Args extends unknown[], Result>(name: string, method: (...args: Args) => Result) =>
        (...args: Args): Result => {
            try {
                return method.apply(world, args)
            } catch (error) {
                return refuse(`${name}() throws: ${error instanceof Error ? error.message : String(error)}`)
            }
        }
    const { breakable, notes, step, read, surroundings, positions, breakPart, repair, summary } = world
    return {
        breakable,
        notes,
        step: guarded("step", step),
        read: guarded("read", read),
        surroundings: surroundings && guarded("surroundings", surroundings),
        positions: positions && guarded("positions", positions),
        breakPart: breakPart && guarded("breakPart", breakPart),
        repair: repair && guarded("repair", repair),
        summary: summary && guarded("summary", summary),
    }
}
