// What the need loop and the controller of a target know of each other.
import type { Actuator } from "../parts/actuator"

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
    /** Whether this rate would account for what the reading does now. One that does not is a fit to the weather. */
    believes(ratePerMs: number): boolean
}
