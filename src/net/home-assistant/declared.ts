// What the firmware declares. The build knows the answers, and leaves out the code for all that is not there.
import { allButtons } from "../../drivers/button"
import { allActuators } from "../../parts/actuator"
import { allCovers } from "../../parts/cover"
import { allSettings } from "../../parts/setting"
import { allNeeds } from "../../psi/index"
import { isThermostat } from "./thermostat"

/** @manifest */
export function hasMeters(): boolean {
    return allActuators().some(output => output.watts > 0)
}

/** @manifest */
export function hasSettings(): boolean {
    return allSettings().length > 0
}

/** @manifest */
export function hasButtons(): boolean {
    return allButtons().length > 0
}

/** @manifest */
export function hasCovers(): boolean {
    return allCovers().length > 0
}

/** @manifest */
export function hasNeeds(): boolean {
    return allNeeds().length > 0
}

/** @manifest */
export function hasBands(): boolean {
    return allNeeds().some(need => need.has("low") || need.has("high"))
}

/**
 * Whether a band has two sides, each of which limits the other.
 * @manifest
 */
export function hasMovingLimits(): boolean {
    return allNeeds().some(need => need.has("low") && need.has("high"))
}

/** @manifest */
export function hasTargets(): boolean {
    return allNeeds().some(need => need.has("target"))
}

/** @manifest */
export function hasThermostats(): boolean {
    return allNeeds().some(isThermostat)
}
