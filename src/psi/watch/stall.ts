// An output that works, and for long gains nothing on a need that suffers, is not enough.
import * as ds from "@devicescript/core"
import { fixNeedOf } from "../fix"
import { SERIOUS_URGE } from "../motive"
import type { Influence } from "./influence"

/** That takes this many periods, and this long for a serious need. */
const SOONEST_PERIODS = 6
const SERIOUS_MS = 1_800_000
/** A target can be far from any critical value, and lost all the same: this many tolerances off, for this long. */
const FAR_TOLERANCES = 6
const FAR_MS = 7_200_000

/** Since when a need has gained nothing, and the most that it has lacked in that time. */
export interface Stall {
    readonly sinceMs: number
    mostLack: number
}

/** Gives the stall that goes on or begins in this step, if any; and calls a person if that has lasted. */
export function followStall(subject: Influence, stall: Stall | undefined, isWorking: boolean): Stall | undefined {
    const effect = subject.effect
    const need = effect.need
    if (!effect.isWanted() || need.isComfortable()) return undefined
    const lack = effect.lack()
    if (!stall || lack < stall.mostLack - 2 * subject.estimate.floor) return { sinceMs: ds.millis(), mostLack: lack }
    stall.mostLack = Math.max(stall.mostLack, lack)
    const isFar = !!effect.lever() && lack > FAR_TOLERANCES * need.hysteresis
    const longestMs = need.urge() >= SERIOUS_URGE ? SERIOUS_MS : isFar ? FAR_MS : Infinity
    const hasLasted = ds.millis() - stall.sinceMs > Math.max(longestMs, SOONEST_PERIODS * subject.periodMs)
    if (isWorking && hasLasted) fixNeedOf(effect.action).noteOutmatched(effect)
    return stall
}
