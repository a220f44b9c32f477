// What the simulator must know of a firmware, and a board never reports.
import { allButtons } from "../drivers/button"
import { allActuators } from "../parts/actuator"
import { allAlarms } from "../parts/alarm"
import { isCompanionLast } from "../parts/companion"
import { allCovers } from "../parts/cover"
import type { Derived } from "../parts/derived"
import { report } from "../parts/report"
import { allSensors, Sensor } from "../parts/sensor"
import { allNeeds } from "../psi/mind"

function namesOf(parts: { name: string }[]): string[] {
    return parts.map(part => part.name)
}

export function reportDeclarations(): void {
    for (const output of allActuators()) {
        const guarded = output.declaration().guards
        if (guarded) report("guards", output.name, namesOf(guarded))
        const runsWith = output.declaration().runsWith
        if (runsWith && !isCompanionLast(runsWith)) report("companion", output.name, runsWith.output.name)
    }
    for (const cover of allCovers()) report("cover", cover.name, namesOf(cover.relays()))
    for (const part of allSensors()) {
        if (part.isDerived()) report("derived", part.name, namesOf(part.sources()), (part as Derived).isAgreeing())
    }
    for (const button of allButtons()) report("button", button.name)
    for (const alarm of allAlarms()) {
        // A bound that holds only at times is not a value that the world must never reach.
        if (!alarm.options.while) report("critical", alarm.options.sensor.name, alarm.side, alarm.bound())
    }
    for (const need of allNeeds()) {
        if (need.unit !== need.sensor?.unit) continue
        report("critical", need.sensor.name, "below", need.criticalLow)
        report("critical", need.sensor.name, "above", need.criticalHigh)
    }
}

/** Works out each derived sensor from the true values of the others, given in the order of their declaration. */
export function reportTruth(values: (number | null)[]): void {
    const sensors = allSensors()
    for (let place = 0; place < sensors.length; place++) {
        const part = sensors[place] as Derived
        if (!part.isDerived() || part.isAgreeing()) continue
        const sources = valuesOf(part.sources(), values)
        values[place] = sources.includes(null) ? null : (part.computeFrom(sources) ?? null)
        report("truth", part.name, values[place])
    }
}

function valuesOf(parts: Sensor[], values: (number | null)[]): number[] {
    return parts.map(part => values[allSensors().indexOf(part)])
}
