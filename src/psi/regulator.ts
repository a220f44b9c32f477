// What the need loop and the controller of a target know of each other.
import type { Actuator } from "../parts/actuator"
import type { Sensor } from "../parts/sensor"

/** What an output is known to do to a reading. Each is undefined until it has been learned. The loop stores them. */
export interface Response {
    /** How much faster the reading moves the effect's way at level 1 than at 0, at its steepest. */
    ratePerMs: number | undefined
    /** The dead time and the lags before that slope shows. */
    lateMs: number | undefined
}

/** An action that holds an output on, and moves the reading one way. */
export interface Lever {
    readonly name: string
    /** 1 if it raises the reading, -1 if it lowers it. */
    readonly sign: number
    readonly output: Actuator
    readonly response: Response
    /** False while the reading is thought not to follow this output. Nothing should be learned then. */
    isTrusted(): boolean
}

/** A need with a target. */
export interface Regulated {
    readonly name: string
    readonly unit: string
    readonly sensor: Sensor
    readonly tolerance: number
    readonly levers: Lever[]
}

/** Says how hard each lever should work to hold a target. The loop says which of them may. */
export interface Regulator {
    /** Called once, after the store has been read. */
    begin(need: Regulated): void
    /** Looks, learns and plans. Gives the milliseconds until it should be called again. */
    update(reading: number | undefined, target: number): number
    /** The side whose levers it wants: 1, -1 or 0. It stays so through the off part of a duty cycle. */
    direction(): number
    /** From 0 to 1; for a relay, 0 or 1. */
    level(lever: Lever): number
    /** What it has learned, in the user's terms. */
    describe(lever: Lever): string | undefined
}
