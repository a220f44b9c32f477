import * as ds from "@devicescript/core"
import { backupsOf } from "../backup"
import type { Effect } from "../effect"
import { hasBackups } from "../features"

/** A reading, counted in the direction of an effect, and the time for which its output has been on, at one moment. */
export interface Mark {
    readonly atMs: number
    readonly height: number
    readonly onMs: number
    /** The same time for each of its backups. */
    backupsOnMs?: number[]
}

/** What a reading and an output did between two marks. "Rises" always means "goes where the output would push it". */
export interface Stretch {
    readonly lengthMs: number
    /** Less what its backups should have done. */
    readonly rise: number
    readonly slope: number
    /** The output's mean level. */
    readonly share: number
}

export function markOf(effect: Effect): Mark {
    const mark: Mark = { atMs: ds.millis(), height: effect.height(), onMs: effect.action.output.onMs() }
    if (hasBackups()) mark.backupsOnMs = backupsOf(effect).map(backup => backup.action.output?.onMs())
    return mark
}

export function stretchSince(from: Mark, effect: Effect): Stretch {
    const lengthMs = Math.max(1, ds.millis() - from.atMs)
    const rise = effect.height() - from.height - (hasBackups() ? helpSince(from, effect) : 0)
    return { lengthMs, rise, slope: rise / lengthMs, share: (effect.action.output.onMs() - from.onMs) / lengthMs }
}

function helpSince(from: Mark, effect: Effect): number {
    let help = 0
    backupsOf(effect).forEach(({ action, model }, index) => {
        if (!model || model.isBlind()) return
        help += (model.ratePerMs() / model.fullShare()) * (action.output.onMs() - from.backupsOnMs[index])
    })
    return help
}
