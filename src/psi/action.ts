import * as ds from "@devicescript/core"
import type { Actuator } from "../parts/actuator"
import { noteDeclaration } from "../parts/manifest"
import type { Effect } from "./effect"
import type { FixNeed } from "./fix"
import type { Run } from "./run"
import type { Watch } from "./watch/watch"

/**
 * What an action switches or runs, and what that does to the needs.
 * @manifest
 */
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
     * Its effects depend on something that the device cannot sense, as a fan's do on the air outside. So it is never
     * held back for failing. You are called only if its need is outside the band and no reading notices a pause in its
     * work.
     */
    conditional?: boolean
    /** Ends its alert: what a person should look at. */
    advice?: string
}

const DEFAULT_WITHIN_MS = 300_000

/**
 * Something the device can do about its needs.
 * @devsWhenUsed
 */
export class Action {
    /** @internal */
    readonly output: Actuator | undefined
    /** Whether it holds an output on for as long as it is wanted, and not for a dose. @internal */
    readonly isSteady: boolean
    /** @internal */
    readonly withinMs: number
    /** The actions that it cannot run with. @internal */
    readonly rivals: Action[]
    /** Its place among the mind's actions. Set when the mind starts. @internal */
    index: number
    /** Its latest run, which may be over. @internal */
    latest: Run | undefined
    /** The same, while it lasts. A dose's run lasts until it has been judged. @internal */
    run: Run | undefined
    /** Made at its first failure. @internal */
    fix: FixNeed | undefined
    /** For an output with a major effect on a sensor's reading. @internal */
    watch: Watch | undefined
    private restUntilMs: number
    private restReason: string

    /** @internal */
    constructor(
        readonly name: string,
        /** @internal */
        readonly options: ActionOptions,
    ) {
        this.output = options.output
        this.isSteady = options.output !== undefined && options.runMs === undefined
        this.withinMs = options.withinMs ?? DEFAULT_WITHIN_MS
        this.rivals = []
    }

    /** Takes its place in the mind, and its effects theirs in their needs. @internal */
    join(index: number): void {
        this.index = index
        for (const effect of this.options.effects) {
            effect.action = this
            effect.need.addEffect(effect)
        }
    }

    /** @internal */
    findRivals(actions: Action[]): void {
        const output = this.output
        for (const other of actions) {
            const isShared = output && (output === other.output || output.excludes(other.output))
            const isExcluded = this.options.excludes?.includes(other) || other.options.excludes?.includes(this)
            if (other !== this && (isShared || isExcluded)) this.rivals.push(other)
        }
    }

    /** On a person's word too. @internal */
    hasWorkedSince(timeMs: number): boolean {
        const output = this.output
        if (this.options.run) return !!this.run || this.latest?.sinceMs > timeMs
        return output.isOn() || output.switchedMs() > timeMs
    }

    /** @internal */
    level(): number {
        return this.options.level ?? 1
    }

    /** @internal */
    watts(): number {
        return this.options.watts ?? (this.output?.watts ?? 0) * this.level()
    }

    /** Whether its latest run has shown any of its effects, so that the part is known to work. @internal */
    isProved(): boolean {
        return !!this.latest?.isProved
    }

    /** @internal */
    beginRun(run: Run): void {
        this.run = this.latest = run
        this.watch?.noteStart()
    }

    /** @internal */
    endRun(): void {
        this.run?.stopWork()
        this.run = undefined
    }

    /** Keeps it from being chosen for a while. @internal */
    rest(untilMs: number, reason: string): void {
        this.restUntilMs = untilMs
        this.restReason = reason
    }

    /** Why it rests, if it does. @internal */
    whyResting(): string | undefined {
        return ds.millis() < this.restUntilMs ? this.restReason : undefined
    }

    /** Something has changed its appeal, to every need that it bears on. @internal */
    reconsider(): void {
        for (const effect of this.options.effects) effect.need.motive?.forgetOrder()
    }
}

/** Declares something that the device can do about its needs, such as running a heater. List it in `mind`. */
export function action(name: string, options: ActionOptions): Action {
    noteDeclaration(name, options)
    return new Action(name, options)
}
