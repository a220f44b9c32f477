// What the limits on an output have in common. Each kind has a file: budget, cut-off, ration, guard, resets.
import type { Actuator } from "./actuator"

/** Why an actuator would not turn on now. */
export type Block =
    | "override"
    | "sensor"
    | "interlock"
    | "rest"
    | "budget"
    | "down"
    | "cut-off"
    | "blind"
    | "guard"
    | "resets"
    | "lead"
    | "companion"
    | "condition"
    | "travel"
    | "test"

/** Whether a mind should go on asking for the output. A lead does not even begin until it does. */
export function passesByItself(block: Block): boolean {
    return block === "rest" || block === "interlock" || block === "lead" || block === "condition"
}

/** Something that can hold an output off, whoever asks for it and whatever its minimum on time. */
export interface Limit {
    readonly block: Block
    /** How much longer the output may be on. 0 or less holds it off; Infinity is no end in sight. */
    allowedMs(): number
    /** Why it holds the output off, to follow "the heater is held off: ". */
    describe(): string
    /** Does what must come before the output is on, or stays on, such as a write to flash. */
    prepare?(): Promise<void>
    /** A person has seen to the output. */
    release?(): void
}

/**
 * Ties outputs to each other or to a condition: it may ask for one, or make one wait. Each output that it is added to
 * calls `look` after every decision.
 */
export interface Bond {
    look(): void
    asksFor(output: Actuator): boolean
    /** It holds the output off as a limit does, but leaves it free to ask for a companion. */
    blockOn(output: Actuator): Block | undefined
    /** Why, to follow "the heater is held off: ". */
    describe(output: Actuator): string
    /** When an answer could next change with no word from anyone. A time that has passed means never. */
    dueMs(): number
}

/** After a panic an output stays driven until the program is back, 5.2 s later. Runs end early to allow for it. */
const RESTART_ALLOWANCE_MS = 7000
/** A run shorter than this is not worth a start. */
export const SHORTEST_RUN_MS = 2000

/** How long a run may go on under a limit. One too short to allow for a restart is halved. */
export function usableMs(limitMs: number): number {
    return Math.max(limitMs - RESTART_ALLOWANCE_MS, limitMs / 2)
}

let isHalted: boolean

/** Holds every output in its safe state for the rest of the program's life. */
export function haltOutputs(): void {
    isHalted = true
}

export function areOutputsHalted(): boolean {
    return !!isHalted
}
