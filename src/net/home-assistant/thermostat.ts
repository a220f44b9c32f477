// What a need on a temperature has beside its band or target, to be a thermostat.
import type { Actuator } from "../../parts/actuator"
import type { Effect, Need } from "../../psi/index"

const BOOST_MS = 30 * 60_000

export function isThermostat(need: Need): boolean {
    return need.isDirect() && (need.unit === "°C" || need.unit === "°F")
}

export function actionOf(need: Need): string {
    const activity = need.activity()
    return activity === "raising" ? "heating" : activity === "lowering" ? "cooling" : activity
}

/** The first heater, or else the first cooler. A lamp that warms a little is neither. */
export function boostedOutput(need: Need): Actuator | undefined {
    let found: Effect
    for (const effect of need.effects) {
        if (effect.isMajor && effect.action.isSteady && (!found || effect.sign > found.sign)) found = effect
    }
    return found?.action.output
}

/** An override with no end is no boost, which a person expects to end by itself. */
export function isBoosted(need: Need): boolean {
    const output = boostedOutput(need)
    return output?.overridden() === "on" && output.overrideLeftMs() > 0
}

/** A timed override, so the output's limits hold, and it ends with or without the network. Gives the reason if it refuses. */
export function boost(need: Need): string | undefined {
    const output = boostedOutput(need)
    if (!output || output.overridden() === "off" || need.mode() === "off") {
        return `${need.name}: no boost while the thermostat or its output is switched off`
    }
    output.override("on", BOOST_MS)
    return undefined
}

export function endForcedOn(need: Need): void {
    const output = boostedOutput(need)
    if (output?.overridden() === "on") output.override("auto")
}
