// What can be done to a running board. A scenario's steps, chaos, the audit and the dashboard all come down to these.
import { formatDuration } from "../../support/duration"
import type { StoreDamage } from "../targets/target"

export const SENSOR_FAULTS = [
    "nan",
    "silent",
    "stuck",
    "displaced",
    "drifting",
    "coarse",
    "flickering",
    "loose",
    "unplaced",
] as const
export const OUTPUT_FAULTS = ["dead", "stuck-on", "weak-supply", "inverted"] as const
/** The plugs of two outputs, or of two sensors, are exchanged. */
export const PAIR_FAULTS = ["crossed", "swapped"] as const

/** A number is a false reading of exactly that value. */
export type SensorFault = (typeof SENSOR_FAULTS)[number] | "clear" | number
export type OutputFault = (typeof OUTPUT_FAULTS)[number] | "clear"
export type PairFault = (typeof PAIR_FAULTS)[number]
export type Fault = SensorFault | OutputFault | PairFault
/** The source of the time gives none, is right again, or is off by a duration with its sign, such as "-2h". */
export type ClockFault = "lost" | "right" | `${"+" | "-"}${string}`
export type Override = "on" | "off" | "auto"
/** A need that is off asks for nothing. */
export type NeedMode = "off" | "auto"
export type SettingValue = number | string | boolean

export type Action =
    /** "auto" hands the sensor back to its replay, world or first value. With `overMs` the value moves in a line. */
    | { step: "set"; name: string; value: number | "auto"; overMs?: number }
    /** `amount` is what a displaced sensor reads, a day's drift, or the size of a coarse step. `other` is the second of a pair. */
    | { step: "fault"; name: string; value: Fault; amount?: number; other?: string }
    /** With `forMs` the firmware itself lifts it. */
    | { step: "override"; name: string; value: Override; forMs?: number }
    | { step: "setting"; name: string; value: SettingValue }
    | { step: "band"; name: string; low?: number; high?: number }
    | { step: "target"; name: string; value: number }
    | { step: "mode"; name: string; value: NeedMode }
    | { step: "press"; name: string; value: "short" | "long" }
    | { step: "crash" | "break" | "repair" | "release"; name: string }
    | { step: "panic" }
    | { step: "clock"; value: ClockFault }
    | { step: "power"; value: "off" | "on" | "cycle" }
    /** Happens while the power is off, so it cycles the power if that is on. */
    | { step: "store"; value: StoreDamage }

export function isOutputFault(fault: Fault): fault is (typeof OUTPUT_FAULTS)[number] {
    return OUTPUT_FAULTS.some(each => each === fault)
}

export function isPairFault(fault: Fault): fault is PairFault {
    return PAIR_FAULTS.some(each => each === fault)
}

/** `fault temperature nan` */
export function describeAction(action: Action): string {
    const words: unknown[] = [action.step]
    if ("name" in action) words.push(action.name)
    if ("value" in action) words.push(action.value)
    if (action.step === "fault" && action.amount !== undefined) words.push(action.amount)
    if (action.step === "fault" && action.other !== undefined) words.push("with", action.other)
    if (action.step === "override" && action.forMs !== undefined) words.push("for", formatDuration(action.forMs))
    if (action.step === "band" && action.low !== undefined) words.push("from", action.low)
    if (action.step === "band" && action.high !== undefined) words.push("to", action.high)
    return words.join(" ")
}
