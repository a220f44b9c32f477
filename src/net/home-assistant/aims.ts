// The numbers that a person sets on a need: the sides of its band, or its target.
import type { Setting } from "../../parts/setting"
import type { Need } from "../../psi/index"
import { hasSettings } from "./declared"
import { scaleFor } from "./values"

export type Aim = "low" | "high" | "target"

export interface NumberLimits {
    min: number
    max: number
    step: number
}

export const AIMS: Aim[] = ["low", "high", "target"]

/** By a need on a daily sum. */
const HOURS_SUMMED = 24
const STEPS_OF_A_BAND = 200
/** Home Assistant refuses a step under 0.001. */
const FINEST_SCALE = 1000
/** A limit that lies on a step must not come out a hair to either side of it. */
const ROUNDING = 1e-6

export function aimOf(need: Need, aim: Aim): number | undefined {
    return aim === "target" ? need.target() : aim === "low" ? need.low : need.high
}

/** The range of the setting that it follows, or else of what the need can read. */
function rangeOf(need: Need, aim: Aim): readonly number[] {
    const declared = need.options[aim]
    if (hasSettings() && typeof declared === "object") return (declared as Setting<number>).declaration().range
    const range = need.sensor.range()
    return need.isDirect() ? range : [HOURS_SUMMED * range[0], HOURS_SUMMED * range[1]]
}

/** The first and the last step that the need would accept now. Undefined if a person cannot set it. */
export function numberLimits(need: Need, aim: Aim): NumberLimits | undefined {
    const limits = need.limitsOf(aim)
    if (!limits) return undefined
    const range = need.sensor.range()
    const span = Math.abs((need.criticalHigh ?? range[1]) - (need.criticalLow ?? range[0]))
    const scale = Math.min(scaleFor(span, STEPS_OF_A_BAND), FINEST_SCALE)
    let min = (Math.floor(limits[0] * scale + ROUNDING) + 1) / scale
    let max = (Math.ceil(limits[1] * scale - ROUNDING) - 1) / scale
    // Unlike a critical value, the end of a range may itself be chosen.
    const ends = rangeOf(need, aim)
    if (ends[0] === limits[0] && ends[0] !== need.criticalLow) min = ends[0]
    if (ends[1] === limits[1] && ends[1] !== need.criticalHigh) max = ends[1]
    // Home Assistant refuses a state outside the limits.
    const present = aimOf(need, aim) ?? min
    return { min: Math.min(min, present), max: Math.max(max, present), step: 1 / scale }
}
