// Reads a world without code, from the scenario and the file that it may name.
import { dirname } from "node:path"
import type { Firmware } from "../session/firmware-view"
import { weatherOf } from "../worlds"
import { describedWorldSchema } from "../worlds/described/schema"
import { DescribedWorld, type Refuse } from "../worlds/described/world"
import { checkWorldNames } from "./names"
import { at, relativeTo, type Scenario } from "./scenario"
import { type Path, readSource, type Source } from "./source"
import { validate } from "./validate"

/** With a firmware, it also checks that the world names only parts of that. */
export function describedWorld({ source, folder }: Scenario, firmware?: Firmware): DescribedWorld {
    const own = validate(source, describedWorldSchema, ["world"])
    const file = own.file === undefined ? undefined : relativeTo(folder, own.file)
    const shared = file === undefined ? undefined : at(source, ["world", "file"], () => readSource(file))
    const base = shared && validate(shared, describedWorldSchema, [], "a world")
    if (base?.file !== undefined) throw shared!.error(["file"], "a world's file cannot name another; write it out")

    const description = { ...base, ...own }
    if (own.climate) description.weather = undefined
    const placeOf = (path: Path): [Source, Path] =>
        shared && !(path[0] in own) ? [shared, path] : [source, ["world", ...path]]
    const refuse: Refuse = (path, cause) => {
        const [where, wholePath] = placeOf(path)
        throw where.error(wholePath, cause)
    }
    if (!description.sensors) refuse([], 'the world needs "sensors", such as { temperature: { in: water } }')
    if (firmware) checkWorldNames(description, firmware, placeOf)
    const weatherFolder = file && !own.weather ? dirname(file) : folder
    const { weather, notes } = at(...placeOf(["weather"]), () => weatherOf(description, weatherFolder))
    return new DescribedWorld(description, weather, [...(shared?.notes ?? []), ...notes], refuse)
}
