// What the firmware declares. The build knows the answers, and leaves out the code for all that is not there.
import { allButtons } from "../../drivers/button"
import { allActuators } from "../../parts/actuator"
import { allSettings } from "../../parts/setting"
import { allNeeds } from "../../psi/index"
import { isThermostat } from "./thermostat"

/** @baked */
export function hasMeters(): boolean {
    return allActuators().some(output => output.watts > 0)
}

/** @baked */
export function hasSettings(): boolean {
    return allSettings().length > 0
}

/** @baked */
export function hasButtons(): boolean {
    return allButtons().length > 0
}

/** @baked */
export function hasNeeds(): boolean {
    return allNeeds().length > 0
}

/** @baked */
export function hasBands(): boolean {
    return allNeeds().some(need => need.has("low") || need.has("high"))
}

/**
 * Whether a band has two sides, each of which limits the other.
 * @baked
 */
export function hasMovingLimits(): boolean {
    return allNeeds().some(need => need.has("low") && need.has("high"))
}

/** @baked */
export function hasTargets(): boolean {
    return allNeeds().some(need => need.has("target"))
}

/** @baked */
export function hasThermostats(): boolean {
    return allNeeds().some(isThermostat)
}

/**
 * The build bakes only what it has seen asked, and some of these are asked only when a command comes.
 * @desktopOnly
 */
export function askAll(): void {
    for (const ask of [
        hasMeters,
        hasSettings,
        hasButtons,
        hasNeeds,
        hasBands,
        hasMovingLimits,
        hasTargets,
        hasThermostats,
    ])
        ask()
}
