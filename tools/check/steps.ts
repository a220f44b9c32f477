import { checkBuses } from "./buses"
import { checkCalibrations } from "./calibration"
import { checkInputs } from "./inputs"
import { checkOutputs } from "./outputs"
import type { Walk } from "./walk"

/** Each step leaves out the parts in which an earlier one has found a mistake. */
export async function walkThrough(walk: Walk): Promise<void> {
    for (const step of [checkBuses, checkInputs, checkOutputs, checkCalibrations]) await step(walk)
}
