// Each way in which each part of a device can fail.
import type { Action, Fault } from "../session/action"
import { type Firmware, probesOf, type SensorPart } from "../session/firmware-view"
import { isContact, usualDrift, usualStep } from "../session/sensors"
import { crossablePairs, swappablePairs } from "../session/wiring"
import type { AuditFault } from "./kinds"

export interface Mishap {
    part: string
    fault: AuditFault
    /** For a person: "drifts -1.2 °C a day". */
    label: string
    action: Action
    /** It is how the part was made, and not something that befalls it. */
    isFromStart?: boolean
    /** A mistake in the wiring, which does its harm from the first boot on. */
    isMiswired?: boolean
}

export function mishapsOf(firmware: Firmware, breakable: readonly string[], movers: string[] = []): Mishap[] {
    const outputs = firmware.outputs.filter(({ index }) => index >= 0).map(({ name }) => name)
    return [
        ...outputs.flatMap(name => [...outputMishaps(name), ...outputMistakes(name, firmware)]),
        ...probesOf(firmware).flatMap(part => [...sensorMishaps(part), ...sensorMistakes(part, firmware)]),
        ...breakable
            .filter(name => !outputs.includes(name))
            .map((name): Mishap => {
                const label = movers.includes(name) ? "jammed" : "broken"
                return { part: name, fault: "broken", label, action: { step: "break", name } }
            }),
    ]
}

/** Each pair is listed under the first of its two. */
function outputMistakes(name: string, firmware: Firmware): Mishap[] {
    const crossed = crossablePairs(firmware).filter(([first]) => first === name)
    return [
        miswired(name, "inverted", "relay inverted"),
        ...crossed.map(([, other]) => miswired(name, "crossed", `crossed with ${other}`, other)),
    ]
}

function sensorMistakes(part: SensorPart, firmware: Firmware): Mishap[] {
    const { name } = part
    const swapped = swappablePairs(firmware).filter(([first]) => first === name)
    return [
        // A contact that is not in its place is one that is frozen.
        ...(isContact(part) ? [] : [miswired(name, "unplaced", "never put in")]),
        ...swapped.map(([, other]) => miswired(name, "swapped", `swapped with ${other}`, other)),
    ]
}

function miswired(name: string, fault: AuditFault & Fault, label: string, other?: string): Mishap {
    return { part: name, fault, label, action: { step: "fault", name, value: fault, other }, isMiswired: true }
}

function outputMishaps(name: string): Mishap[] {
    return [
        failing(name, "dead", "dead", "dead"),
        failing(name, "stuck-on", "stuck on", "stuck-on"),
        failing(name, "weak-supply", "supply too weak", "weak-supply"),
        { part: name, fault: "forced-on", label: "forced on", action: { step: "override", name, value: "on" } },
        { part: name, fault: "forced-off", label: "forced off", action: { step: "override", name, value: "off" } },
    ]
}

function sensorMishaps(part: SensorPart): Mishap[] {
    const { name, unit } = part
    const absent = failing(name, "absent", "absent", "silent")
    const loose = failing(name, "loose", "loose plug", "loose")
    if (isContact(part)) return [absent, ...[0, 1].map(at => failing(name, "frozen", `frozen at ${at}`, at)), loose]
    const drift = usualDrift(part)
    return [
        absent,
        failing(name, "frozen", "frozen", "stuck"),
        failing(name, "displaced", "displaced", "displaced"),
        failing(name, "drifting", `drifts -${drift} ${unit} a day`, "drifting", -drift),
        failing(name, "drifting", `drifts +${drift} ${unit} a day`, "drifting", drift),
        { ...failing(name, "coarse", `steps of ${usualStep(part)} ${unit}`.trimEnd(), "coarse"), isFromStart: true },
        failing(name, "flickering", `flickers at ${Math.max(part.min, 0)}`, "flickering"),
        loose,
    ]
}

function failing(name: string, fault: AuditFault, label: string, value: Fault, amount?: number): Mishap {
    return { part: name, fault, label, action: { step: "fault", name, value, amount } }
}
