// What an actuator may do now. No decision, however wrong, gets past these rules.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import { Actuator } from "./actuator"
import { Sensor } from "./sensor"

export interface ActuatorOptions {
    /** Takes levels from 0 to 1. Without it, any level over 0 is on. */
    levels?: boolean
    /** The level at boot, after a crash, and when nobody asks for another. Default 0. */
    safe?: number
    /** How long a command holds unless it is renewed. Default 60,000. */
    leaseMs?: number
    /** A turn-off for safety does not wait for it. */
    minOnMs?: number
    minOffMs?: number
    /** The longest run. 0 means not at all. */
    maxRunMs?: number
    /** The most running time in any 24 hours. 0 means not at all. */
    dailyBudgetMs?: number
    /** It is in its safe state whenever one of these has no reading. */
    requires?: Sensor[]
    /** Its power at level 1, for energy figures and power budgets. */
    watts?: number
}

/** Why an actuator would not turn on now. */
export type Block = "override" | "sensor" | "interlock" | "rest" | "budget" | "down"

/** After a panic an output stays driven until the program is back, 5.2 s later. Runs end early to allow for it. */
const RESTART_ALLOWANCE_MS = 7000
/** A run shorter than this is not worth a start. */
export const SHORTEST_RUN_MS = 2000

let isHalted: boolean

/** Holds every output in its safe state for the rest of the program's life. */
export function haltOutputs(): void {
    isHalted = true
}

/** How long a run may go on under a limit. One too short to allow for a restart is halved. */
export function usableMs(limitMs: number): number {
    return Math.max(limitMs - RESTART_ALLOWANCE_MS, limitMs / 2)
}

/** The same for a part of the daily budget. */
export function usableBudgetMs(output: Actuator, partMs: number): number {
    const totalMs = output._options.dailyBudgetMs
    return partMs - (totalMs - usableMs(totalMs))
}

/** What holds it back whether it is on or off. */
export function overruledBy(output: Actuator): Block | undefined {
    if (output.overridden() === "off") return "override"
    if (isHalted || !output._fiber || output._level === undefined) return "down"
    const required = output._options.requires
    if (required) for (const sensor of required) if (sensor.value() === undefined) return "sensor"
    return undefined
}

/** A person's "on" for one side of an interlock goes before the firmware's wish for the other. */
export function yieldsToPerson(output: Actuator): boolean {
    if (!output._excluded || output.overridden() === "on") return false
    for (const other of output._excluded) if (other.overridden() === "on" && !overruledBy(other)) return true
    return false
}

/** What keeps it from starting a run. */
export function startBlockedBy(output: Actuator): Block | undefined {
    if (output._options.maxRunMs === 0) return "budget"
    if (output._budget) {
        const neededMs = Math.max(output._options.minOnMs ?? 0, SHORTEST_RUN_MS)
        if (usableBudgetMs(output, output._budget.leftMs()) < neededMs) return "budget"
    }
    // A partner whose state is not known yet may be on.
    if (output._excluded) for (const other of output._excluded) if (other._level !== 0) return "interlock"
    return ds.millis() < output._holdUntilMs ? "rest" : undefined
}

export function checkDeclaration(output: Actuator): void {
    const name = output.name
    const options = output._options
    const safe = options.safe ?? 0
    demand(output._driver, name, "not wired; call wire() in the board's file")
    for (const key of ["leaseMs", "minOnMs", "minOffMs", "maxRunMs", "dailyBudgetMs", "watts", "safe"] as const) {
        const value = options[key] ?? 0
        demand(value >= 0 && value < Infinity, name, `${key} must be a number, 0 or more`)
    }
    demand(safe === 0 || safe === 1 || (options.levels && safe < 1), name, "safe must be a level that it takes")
    const isLimited =
        output._excluded || options.minOffMs > 0 || (options.maxRunMs ?? options.dailyBudgetMs) !== undefined
    demand(!(safe > 0 && isLimited), name, "an output that is on when safe cannot be kept off by limits")
    for (const limitMs of [options.maxRunMs, options.dailyBudgetMs]) {
        demand(
            !(limitMs > 0) || (options.minOnMs ?? 0) <= usableMs(limitMs),
            name,
            "minOnMs does not fit its other limits",
        )
    }
}
