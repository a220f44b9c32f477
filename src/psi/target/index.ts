import type { Regulator } from "../regulator"
import { Holder } from "./holder"

/** The controller for a need with a target. Call it at the top level, as it declares what it stores. */
export function regulator(needName: string): Regulator {
    return new Holder(needName)
}

export { Programme, programme } from "./programme"
export type { ProgrammeOptions, ProgrammeStep } from "./programme"
