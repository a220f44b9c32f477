import { Actuator } from "../parts/actuator"
import { Process } from "../kernel/process"
import { Effect } from "./effect"

export interface ActionOptions {
    /** The output to switch on. Give this or `run`. */
    output?: Actuator
    /** For an output with levels. Default 1. */
    level?: number
    /** Makes a dose: the output is on for this long, and the rest of `withinMs` is left for the effect to show. */
    runMs?: number
    /** Work of your own, run as a task. A throw is a failure. It is cancelled, with no `finally`, when not wanted. */
    run?: () => void | Promise<void>
    /** All that it does to needs, wanted or not. */
    effects: Effect[]
    /** How long its effects take to show. Default 5 minutes. */
    withinMs?: number
    /** Relative to that of other actions for the same need. Default 1. */
    cost?: number
    /** For the power budget. Default: the output's. */
    watts?: number
    /** Actions that cannot run with it. Interlocked outputs need no mention. */
    excludes?: Action[]
    /**
     * Its effects hang on something that the device cannot sense, as a fan's do on the air outside. A failure then proves
     * little: it is never given up, and is named only while its need is outside the band.
     */
    conditional?: boolean
    /** Ends its alert: what a person should look at. */
    advice?: string
}

/** Something the device can do about its needs. */
export interface Action {
    readonly name: string
    readonly _options: ActionOptions
    _output: Actuator
    /** The output, if it is held on for as long as it is wanted, and not for a dose. */
    _steady: Actuator
    _effects: Effect[]
    _withinMs: number
    _watts: number
    _bit?: number
    /** The actions that it cannot run with. */
    _rivals: number
    /** The wishes that it grants, and those that it works against. */
    _helps: number
    _harms: number
    /** The effect that it was last chosen for. */
    _chosenFor?: Effect
    /** A dose's run lasts until it has been judged. */
    _isRunning?: boolean
    /** Whether the run began as its need drifted over the line, so that to stand still is to hold it back. */
    _isHolding?: boolean
    _task?: Process
    /** Whether the task is over, and the run only waits for its effect. */
    _isSettling?: boolean
    /** The start of the period that is being judged, and whether the output has been on in the run. */
    _sinceMs?: number
    _hasBeenOn?: boolean
    /** Whether the latest run has shown any of its effects, so that the part is known to work. */
    _isProved?: boolean
    /** Why the latest decision passed it over. */
    _obstacle?: string
    /** What was last said of it: "on", why it waits, or undefined for off. */
    _told?: string
    /** After a crash: the error, and when it may run again. */
    _error?: string
    _restUntilMs?: number
    /** The effect that keeps failing, and the need to have that fixed, from 0 to 1. */
    _failing?: Effect
    _fix?: number
    /** Whether its alert says that it works but is not enough; and until when it will not say so again. */
    _wasOutmatched?: boolean
    _hushedUntilMs?: number
}

export function action(name: string, options: ActionOptions): Action {
    return {
        name,
        _options: options,
        _output: options.output,
        _steady: options.runMs === undefined ? options.output : undefined,
        _effects: options.effects,
        _withinMs: options.withinMs ?? 300_000,
        _watts: options.watts ?? (options.output?.watts ?? 0) * (options.level ?? 1),
        _rivals: 0,
        _helps: 0,
        _harms: 0,
    }
}
