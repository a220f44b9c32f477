// Hands a need's critical values to `parts`, where they hold whatever becomes of the mind.
import type { Actuator } from "../parts/actuator"
import { alarm } from "../parts/alarm"
import { addCutOff } from "../parts/cut-off"
import { criticalCutOff } from "../parts/open-loop"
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
            const value = criticalCutOff(sensor, critical, effect)
            addCutOff(output, effect.sign > 0 ? "above" : "below", { sensor, value })
        }
        if (!effect.isMajor) continue
        const remedies = effect.sign > 0 ? raisedBy : loweredBy
        remedies.push(output)
        withinMs = Math.max(withinMs, 2 * (effect.influence?.periodMs ?? effect.action.withinMs))
    }
    alarm(need.name, { sensor, below: need.criticalLow, above: need.criticalHigh, raisedBy, loweredBy, withinMs })
}
