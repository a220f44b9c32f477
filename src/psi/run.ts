// The life of an action's run: a task linked to the need loop, which traps its exit.
import * as ds from "@devicescript/core"
import { Process } from "../kernel/process"
import { startLinked, unlink } from "../otp/link"
import { Action } from "./action"
import { beginPeriod, NOISE } from "./judge"
import { isPressing } from "./motives"

const DEFAULT_LEASE_MS = 60_000

/** Runs an action's function, or holds its output on. */
class ActionTask extends Process {
    private readonly endMs: number

    constructor(private readonly action: Action) {
        super()
        this.endMs = ds.millis() + (action._options.runMs ?? Infinity)
    }

    override init(): void {
        this.post()
    }

    override async handle(): Promise<void> {
        const options = this.action._options
        const leftMs = this.endMs - ds.millis()
        if (options.run) await options.run()
        if (options.run || leftMs <= 0) return this.endNow("normal")
        // The lease is renewed, so that the output falls back by itself when the task dies.
        const leaseMs = options.output._options.leaseMs ?? DEFAULT_LEASE_MS
        options.output.command(options.level ?? 1, Math.min(leftMs, leaseMs))
        this.postAfter(Math.min(leftMs, Math.max(0.75 * leaseMs, 100)))
    }

    override label(): string {
        return `action ${this.action.name}`
    }
}

export async function startRun(loop: Process, action: Action): Promise<void> {
    if (!action._isRunning) {
        const effect = action._chosenFor
        action._isRunning = true
        action._isHolding = !isPressing(effect._need, -NOISE * effect._size)
        action._hasBeenOn = false
        // An output that is on already, by a person's word or for its minimum time, has no onset to show.
        action._isProved = action._output?.level() > 0
        beginPeriod(action, true)
    }
    await startLinked(loop, (action._task = new ActionTask(action)))
}

export function endRun(loop: Process, action: Action): void {
    const task = action._task
    action._task = undefined
    action._isRunning = false
    delete action._isSettling
    if (task) {
        unlink(loop, task)
        task.endNow("shutdown")
    }
    // A lease of no time leaves the output in its safe state.
    action._output?.command(0, 0)
}
