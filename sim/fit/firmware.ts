// All that a fit takes from the project's firmware.
import { existsSync } from "node:fs"
import { join } from "node:path"
import { InputError } from "../../support/input-error"
import { CONFIG_FILE, loadProject } from "../../tools/project/project"

export interface Parts {
    sensors: { name: string; unit: string; max: number }[]
    /** `watts` is 0 where it is not declared. */
    outputs: { name: string; watts: number; hasLevels: boolean }[]
}

/** Undefined outside a project. Throws an InputError if the firmware does not compile or start. */
export async function partsOf(root: string): Promise<Parts | undefined> {
    if (!existsSync(join(root, CONFIG_FILE))) return undefined
    const { compileFirmware, draftFirmware } = await import("../trial/firmware")
    const { Session } = await import("../session/session")
    const project = loadProject(root)
    const draft = draftFirmware(project)
    const drafted = draft && (await Session.describe(draft))
    // A draft is enough for the names, unless it is too large to start.
    const { sensors, outputs, derived, failure } =
        drafted && !drafted.failure ? drafted : await Session.describe(compileFirmware(project))
    if (failure) throw new InputError(`the firmware's parts are not known, as ${failure}`)
    return {
        sensors: sensors.filter(({ name }) => !derived.has(name)),
        outputs: outputs.map(({ name, watts, kind }) => ({ name, watts, hasLevels: kind === "dimmer" })),
    }
}
