// What can only be said of the declarations as a whole, once the mind has added its own cut-offs.
import { Actuator, allActuators } from "./actuator"
import { CutOff } from "./cut-off"
import { report } from "./report"

/** @manifest */
export function warnOfUnstoppable(): void {
    for (const output of allActuators()) {
        if (hasStop(output)) continue
        const remedy = "give it offAbove, offBelow, maxRunMs or dailyBudgetMs, or unlimited: true if that does no harm"
        report("warning", `nothing would stop the ${output.name} if it were left on: ${remedy}`)
    }
}

function hasStop(output: Actuator): boolean {
    const options = output.declaration()
    if (options.unlimited || options.guards || output.safeLevel() > 0) return true
    if ((options.maxRunMs ?? options.dailyBudgetMs) !== undefined) return true
    if (options.onlyWhile || options.delivers?.dailyLimit !== undefined) return true
    if (output.ties.limits().some(limit => limit instanceof CutOff || limit.block === "travel")) return true
    return allActuators().some(
        guard =>
            !!guard.declaration().guards?.includes(output) &&
            guard.ties.limits().some(limit => limit instanceof CutOff),
    )
}
