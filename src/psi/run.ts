// One run of an action, from its start until it is no longer wanted, or has been judged and is over.
import * as ds from "@devicescript/core"
import type { Process } from "../kernel/process"
import { startLinked, unlink } from "../otp/link"
import { Task } from "../otp/task"
import type { Action } from "./action"
import type { Effect } from "./effect"
import { hasJudging } from "./features"

/** A change under this share of an effect's size may be the sensor's noise. */
export const NOISE = 0.17

/** A lease is renewed when this share of it has passed, and at most so often. */
const RENEWAL_SHARE = 0.75
const SHORTEST_RENEWAL_MS = 100

/** @devsWhenUsed */
export class Run {
    /** Whether it has shown any of its effects, so that the part is known to work. */
    isProved: boolean
    /** Whether the dose has been given or the function has returned, and it only waits for the effect. */
    isSettling: boolean
    /** Whether it began as its need drifted over the line, so that to stand still is to hold the need back. */
    readonly isHolding: boolean
    /** The start of the period that is being judged. */
    sinceMs: number
    private hasBeenOn: boolean
    private _task: Task<void> | undefined
    private _loop: Process

    constructor(
        private readonly action: Action,
        /** What it is chosen for. */
        public effect: Effect,
    ) {
        this.isSettling = false
        if (!hasJudging()) return
        this.isHolding = !effect.need.isPressing(-NOISE * effect.size())
        // An output that is on already, by a person's word or for its minimum time, has no onset to show.
        this.isProved = !!action.output?.isOn()
        this.hasBeenOn = !action.isSteady
        this.beginPeriod(true)
    }

    /** Runs the action's function as a task, whose end the loop hears of. */
    async startTask(loop: Process): Promise<void> {
        this._loop = loop
        this._task = new Task(this.action.options.run, `action ${this.action.name}`)
        await startLinked(loop, this._task)
    }

    isTask(process: Process): boolean {
        return this._task === process
    }

    /**
     * Asks for the output, for one lease, so that it falls back by itself when the loop hangs. Gives the time until it
     * must be called again, and 0 when the dose has been given.
     */
    drive(): number {
        const { action, effect } = this
        const options = action.options
        // A dose counts from the end of its companion's lead.
        const isLeading =
            !!action.output.declaration().runsWith && !action.isSteady && action.output.blockedBy() === "lead"
        if (isLeading) this.sinceMs = ds.millis()
        const leftMs = options.runMs === undefined ? Infinity : this.sinceMs + options.runMs - ds.millis()
        if (leftMs <= 0) return 0
        const leaseMs = action.output.leaseMs()
        const share = effect.lever() ? effect.need.levelFor(effect) : 1
        action.output.command(share * action.level(), Math.min(leftMs, leaseMs))
        return Math.min(leftMs, Math.max(isLeading ? 0 : RENEWAL_SHARE * leaseMs, SHORTEST_RENEWAL_MS))
    }

    /** Keeps it going, maybe for another need. An output that is held back is not to blame, so its period waits. */
    goOn(effect: Effect, elapsedMs: number): void {
        const action = this.action
        this.effect = effect
        if (!hasJudging()) return
        if (!action.isSteady || action.output.isOn()) this.hasBeenOn = true
        else if (this.hasBeenOn) this.sinceMs += elapsedMs
        else this.beginPeriod(true)
    }

    settle(): void {
        this.isSettling = true
    }

    stopWork(): void {
        const task = this._task
        if (task) {
            unlink(this._loop, task)
            task.cancel()
            this._task = undefined
        }
        this.sinceMs = ds.millis()
        // A lease of no time leaves the output in its safe state.
        this.action.output?.command(0, 0)
    }

    canBeJudged(): boolean {
        return this.hasBeenOn && !this.effect.lever()
    }

    beginPeriod(isOnset: boolean): void {
        this.sinceMs = ds.millis()
        for (const effect of this.action.options.effects) {
            if (isOnset && isOpposedByLeftover(effect)) effect.need.forgetTrend()
            effect.markPeriod(isOnset)
        }
    }
}

/** Whether an opposite output is still on for its minimum time, and so makes a trend that will end by itself. */
function isOpposedByLeftover(effect: Effect): boolean {
    for (const other of effect.need.effects) {
        const action = other.action
        if (other.sign !== effect.sign && action.isSteady && !action.run && action.output.isOn()) return true
    }
    return false
}
