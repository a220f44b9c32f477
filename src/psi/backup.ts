// Outputs that move one reading the same way back each other up, and each hides what the others do.
import type { Effect } from "./effect"

export function backupsOf(effect: Effect): Effect[] {
    return effect.need.effects.filter(other => other !== effect && other.isMajor && other.sign === effect.sign)
}

/**
 * Whether its output has switched since then, or so shortly before that the reading was still to show it. Doses do not
 * count, as they are never steady.
 */
export function hasSwitched(effect: Effect, sinceMs: number): boolean {
    const { action, model } = effect
    return action.isSteady && !model?.isBlind() && action.output.switchedMs() + (model?.lateMs() ?? 0) > sinceMs
}

/** A pause tells little unless all keep to what they do. So what runs goes on while it or a backup is tested. */
export function staysForTest(effect: Effect): boolean {
    if (!effect.action.run) return false
    for (const each of effect.need.effects) if (each.sign === effect.sign && each.watch?.isTested()) return true
    return false
}

/** The rest sit out the test and the wait for it, unless the need is well outside its band and they could help. */
export function sitsOutTest(effect: Effect): boolean {
    const need = effect.need
    if (effect.action.run) return false
    for (const other of need.effects) {
        const watch = other !== effect && other.sign === effect.sign && other.watch
        if (!watch || !(watch.isTested() || watch.awaitsTest())) continue
        return !!effect.model?.isBlind() || !need.isPressing(-need.hysteresis)
    }
    return false
}
