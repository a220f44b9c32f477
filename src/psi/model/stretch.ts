import * as ds from "@devicescript/core"
import type { Effect } from "../effect"

/** A reading, counted in the direction of an effect, and the time for which its output has been on, at one moment. */
export interface Mark {
    readonly atMs: number
    readonly height: number
    readonly onMs: number
}

/** What a reading and an output did between two marks. "Rises" always means "goes where the output would push it". */
export interface Stretch {
    readonly lengthMs: number
    readonly rise: number
    readonly slope: number
    /** The output's mean level. */
    readonly share: number
}

export function markOf(effect: Effect): Mark {
    return { atMs: ds.millis(), height: effect.height(), onMs: effect.action.output.onMs() }
}

export function stretchSince(from: Mark, effect: Effect): Stretch {
    const lengthMs = Math.max(1, ds.millis() - from.atMs)
    const rise = effect.height() - from.height
    return { lengthMs, rise, slope: rise / lengthMs, share: (effect.action.output.onMs() - from.onMs) / lengthMs }
}
