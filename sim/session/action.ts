// What can be done to a running board. A scenario's steps, chaos and the dashboard all come down to these.
import type { StoreDamage } from "../targets/target"

/** A number is a false reading of exactly that value. */
export type SensorFault = "nan" | "silent" | "stuck" | "clear" | number
export type Override = "on" | "off" | "auto"

export type Action =
    /** "auto" hands the sensor back to its replay, world or first value. With `overMs` the value moves in a line. */
    | { step: "set"; name: string; value: number | "auto"; overMs?: number }
    | { step: "fault"; name: string; value: SensorFault }
    | { step: "override"; name: string; value: Override }
    | { step: "crash" | "break" | "repair"; name: string }
    | { step: "panic" }
    | { step: "power"; value: "off" | "on" | "cycle" }
    /** Happens while the power is off, so it cycles the power if that is on. */
    | { step: "store"; value: StoreDamage }

/** `fault temperature nan` */
export function describeAction(action: Action): string {
    return [action.step, "name" in action && action.name, "value" in action && action.value]
        .filter(word => word !== false)
        .join(" ")
}
