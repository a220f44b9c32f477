// Each way in which each part of a device can fail.
import type { Action, Fault } from "../session/action"
import { type Firmware, probesOf, type SensorPart } from "../session/firmware-view"
import { isContact, usualDrift, usualStep } from "../session/sensors"
import type { AuditFault } from "./kinds"

export interface Mishap {
    part: string
    fault: AuditFault
    /** For a person: "drifts -1.2 °C a day". */
    label: string
    action: Action
    /** It is how the part was made, and not something that befalls it. */
    isFromStart?: boolean
}

export function mishapsOf(firmware: Firmware, breakable: readonly string[]): Mishap[] {
    const outputs = firmware.outputs.filter(({ index }) => index >= 0).map(({ name }) => name)
    return [
        ...outputs.flatMap(outputMishaps),
        ...probesOf(firmware).flatMap(sensorMishaps),
        ...breakable
            .filter(name => !outputs.includes(name))
            .map((name): Mishap => ({ part: name, fault: "broken", label: "broken", action: { step: "break", name } })),
    ]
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
