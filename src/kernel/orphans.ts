// Work that a crashed actor has left running. Nobody can stop it any more, so it is not trusted with outputs.
import * as ds from "@devicescript/core"
import type { Process } from "./process"

let orphans: Process[]

/** The process that is running now, if the actor that started it has crashed since. */
export function callingOrphan(): Process | undefined {
    if (orphans) for (const orphan of orphans) if (orphan._fiber === ds.Fiber.self()) return orphan
    return undefined
}
