// Hands a need's critical values to `parts`, where they hold whatever becomes of the mind.
import type { Actuator } from "../parts/actuator"
import { alarm } from "../parts/alarm"
import type { Source } from "../parts/amount"
import { addCutOff } from "../parts/cut-off"
import { isOpenLoop } from "../parts/open-loop"
import type { Effect } from "./effect"
import { DIRE_URGE } from "./motive"
import type { Need } from "./need"

export function setLimits(need: Need): void {
    const sensor = need.sensor
    const raisedBy: Actuator[] = []
    const loweredBy: Actuator[] = []
    let withinMs = 0
    for (const effect of need.effects) {
        const output = effect.action.output
        if (!output) continue
        const critical = need.criticalOn(effect.sign)
        if (critical !== undefined) {
            const value = isOpenLoop(sensor) ? new PinnedCutOff(effect, critical) : critical
            addCutOff(output, effect.sign > 0 ? "above" : "below", { sensor, value })
        }
        if (!effect.isMajor) continue
        const remedies = effect.sign > 0 ? raisedBy : loweredBy
        remedies.push(output)
        withinMs = Math.max(withinMs, 2 * (effect.model?.periodMs() ?? effect.action.withinMs))
    }
    alarm(need.name, { sensor, below: need.criticalLow, above: need.criticalHigh, raisedBy, loweredBy, withinMs })
}

/**
 * A reading that a scenario pins cannot come back, so a cut-off at it would starve the output's other needs for ever.
 * There, and never on a board, it gives way to one that is dire.
 * @devsWhenUsed
 */
class PinnedCutOff implements Source {
    constructor(
        private readonly effect: Effect,
        private readonly critical: number,
    ) {}

    value(): number {
        const effect = this.effect
        const isOwed = effect.action.options.effects.some(
            other => other !== effect && other.isWanted() && other.need.urge() >= DIRE_URGE,
        )
        return isOwed && isOpenLoop(effect.need.sensor) ? effect.sign * Infinity : this.critical
    }
}
