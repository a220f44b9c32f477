// Outputs that move one reading the same way back each other up, and each hides what the others do.
import type { Effect } from "./effect"

export function backupsOf(effect: Effect): Effect[] {
    return effect.need.effects.filter(other => other !== effect && other.isMajor && other.sign === effect.sign)
}

/** A pause tells little unless all keep to what they do. So what runs goes on while it or a backup is to be tested. */
export function staysForTest({ action, need, sign }: Effect): boolean {
    if (!action.run) return false
    for (const each of need.estimate.influences)
        if (each.effect.sign === sign && each.watch.needsSteadiness()) return true
    return false
}

/** The rest sit out the test, unless the need is well outside its band and they could help. */
export function sitsOutTest(effect: Effect): boolean {
    const { action, need } = effect
    if (action.run) return false
    for (const other of need.estimate.influences) {
        if (other.effect === effect || other.effect.sign !== effect.sign || !other.watch.isTested()) continue
        return !!action.watch?.hasFailed() || !need.isPressing(-need.hysteresis)
    }
    return false
}
