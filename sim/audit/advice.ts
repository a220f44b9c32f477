// What to add to a device when a fault takes a value past its critical one.
import type { Firmware } from "../session/firmware-view"
import type { Mishap } from "./mishaps"

export const REMEDIES = {
    "a guard relay":
        "a second relay or valve in series, declared with `guards`, which opens when the first is stuck on",
    "a mechanical limit": "a thermal fuse, a thermostat, a float valve or an overflow, which needs no program",
    "a spare": "a second heater, pump or fan on its own relay, or a person who can come in time",
    "a stronger supply": "a supply of its own for the board, or a stronger one",
    "a timed override": "give an override a duration, so that it ends by itself",
    "a second probe": "a second sensor for the same reading, declared with `agreeing`",
    "an alarm": "a critical value on a need, or an `alarm`, so that a person is called",
    "a check of the wiring":
        "switch each output and touch each probe once, with a person watching, before the first run",
    "a person": "no output can make up for this, so see that an alert reaches someone in time",
}

export type Remedy = keyof typeof REMEDIES

export function remedyFor(
    { part, fault, action, isMiswired }: Mishap,
    { guards, derived }: Firmware,
    isTold: boolean,
): Remedy {
    if (isMiswired) return "a check of the wiring"
    const isProbe = action.step === "fault" && !["dead", "stuck-on", "weak-supply"].includes(fault)
    if (isProbe) {
        const isPaired = [...derived.values()].some(({ isAgreeing, sources }) => isAgreeing && sources.includes(part))
        return isPaired ? "a mechanical limit" : "a second probe"
    }
    // The sensors are sound, so the firmware could have seen it.
    if (!isTold) return "an alarm"
    if (fault === "stuck-on") return [...guards.values()].flat().includes(part) ? "a mechanical limit" : "a guard relay"
    if (fault === "weak-supply") return "a stronger supply"
    if (fault === "dead") return "a spare"
    return fault === "broken" ? "a person" : "a timed override"
}
