import * as ds from "@devicescript/core"
import { demand, ExitReason, isClean, StartError } from "../kernel/errors"
import { Place, Process } from "../kernel/process"
import { Timer } from "../kernel/timer"
import type { Supervisor } from "./supervisor"

/** When a child is restarted: always, only after a crash or a kill, or never. */
export type Restart = "permanent" | "transient" | "temporary"

/**
 * What the supervisor believes of a child, which lags behind the process. "failed" and "finished" are exits that it
 * has yet to handle, with and without a restart to come. "removed" is a temporary child that has stopped.
 */
export type ChildState = "stopped" | "running" | "failed" | "finished" | "restarting" | "removed"

const DEFAULT_SHUTDOWN_MS = 5000

/**
 * A child's place in a tree, and the rules for its restart.
 * @devsWhenUsed
 */
export class Child implements Place {
    private _parent: Supervisor
    private _state: ChildState
    private _restart: Restart
    private _isSignificant: boolean
    private _shutdownMs: number
    private _restarts: number
    // A back-off, as fields: an object of its own would take 84 bytes of heap for nearly every child of a firmware.
    private _firstDelayMs: number
    private _longestDelayMs: number
    private _latestDelayMs: number
    /** A restart after this time waits the first delay again. */
    private _calmAtMs: number
    private _restartTimer: Timer
    /** Why the latest start was refused before `init` could run. */
    private _refusal: StartError

    constructor(
        readonly id: string,
        /** @internal */
        readonly process: Process,
    ) {
        this._state = "stopped"
    }

    /** Default "permanent". */
    restart(restart: Restart): Child {
        this._restart = restart
        return this
    }

    /** Whether its end counts toward the supervisor's auto-shutdown. */
    significant(isSignificant: boolean): Child {
        this._isSignificant = isSignificant
        return this
    }

    /** How long it has to shut down before it is killed; 0 kills at once. Default 5,000, for a supervisor Infinity. */
    timeout(shutdownMs: number): Child {
        this._shutdownMs = shutdownMs
        return this
    }

    /** Waits before a restart, twice as long each time up to `longestMs`. A run of that length starts it afresh. */
    backoff(firstMs: number, longestMs: number): Child {
        this._firstDelayMs = firstMs
        this._longestDelayMs = longestMs
        return this
    }

    /**
     * False if it did not start; `failure` then says why.
     * @internal
     */
    async startUnder(parent: Supervisor): Promise<boolean> {
        const process = this.process
        this._parent = parent
        delete this._refusal
        // An actor that runs elsewhere keeps its place there, and its start fails here.
        if (!process.isRunning()) process.takePlace(this)
        try {
            await process.start()
        } catch (error) {
            if (!(error as StartError).reason) this._refusal = error as StartError
            return false
        }
        this._state = "running"
        // It may have ended between its `init` and this fiber's next turn.
        if (!process.isRunning()) this.noteExit(process.lastExit())
        return true
    }

    /** @internal */
    noteExit(reason: ExitReason): void {
        if (this._state !== "running") return
        const isFinished = this._restart === "temporary" || (this._restart === "transient" && isClean(reason))
        this._state = isFinished ? "finished" : "failed"
        this._parent.post(this)
    }

    /**
     * Comes back through the supervisor's mailbox, so that a stop or another child's exit gets its turn first.
     * @internal
     */
    startSoon(parent: Supervisor): void {
        this._state = "restarting"
        parent.post(this)
    }

    /** @internal */
    startAfterBackOff(parent: Supervisor): void {
        this._state = "restarting"
        this._restartTimer = parent.postAfter(this.nextDelayMs(), this)
    }

    private nextDelayMs(): number {
        const isCalm = ds.millis() >= (this._calmAtMs ?? 0)
        this._latestDelayMs = isCalm ? this._firstDelayMs : Math.min(2 * this._latestDelayMs, this._longestDelayMs)
        this._calmAtMs = ds.millis() + this._latestDelayMs + this._longestDelayMs
        return this._latestDelayMs
    }

    /** @internal */
    async shutDown(): Promise<void> {
        const wasRunning = this._state === "running"
        this.markStopped()
        if (wasRunning) await this.process.shutDown(this.shutdownMs())
    }

    /**
     * From now on its exit is no news.
     * @internal
     */
    markStopped(): void {
        this._restartTimer?.cancel()
        delete this._restartTimer
        this._state = this._restart === "temporary" ? "removed" : "stopped"
    }

    /**
     * As if it had never run, for its supervisor's next life.
     * @internal
     */
    reset(): void {
        this._state = "stopped"
    }

    /** @internal */
    state(): ChildState {
        return this._state
    }

    /**
     * True if it neither runs nor has anything to come.
     * @internal
     */
    isAtRest(): boolean {
        return this._state === "stopped" || this._state === "removed"
    }

    /** @internal */
    parent(): Supervisor {
        return this._parent
    }

    /**
     * Why it last ended, or did not start.
     * @internal
     */
    failure(): ExitReason {
        return this._refusal ?? this.process.lastExit()
    }

    /** @internal */
    backsOff(): boolean {
        return this._firstDelayMs !== undefined
    }

    /** @internal */
    isSignificant(): boolean {
        return !!this._isSignificant
    }

    /** @internal */
    shutdownMs(): number {
        return this._shutdownMs ?? DEFAULT_SHUTDOWN_MS
    }

    /** @internal */
    terminateLimitMs(): number {
        return Math.max(this.shutdownMs(), DEFAULT_SHUTDOWN_MS)
    }

    /** @internal */
    countRestart(): void {
        this._restarts = this.restartCount() + 1
    }

    /** @internal */
    restartCount(): number {
        return this._restarts ?? 0
    }

    /**
     * Refuses rules that make no sense.
     * @internal
     */
    check(canShutParentDown: boolean): void {
        const id = this.id
        const restart = this._restart ?? "permanent"
        const isPermanent = restart === "permanent"
        demand(isPermanent || restart === "transient" || restart === "temporary", id, "unknown restart kind")
        if (this._isSignificant) {
            demand(canShutParentDown, id, 'significant under autoShutdown "never"')
            demand(!isPermanent, id, "a permanent child cannot be significant")
        }
        demand(this.shutdownMs() >= 0, id, "the timeout must be 0 or more")
        const isOrdered = this._firstDelayMs > 0 && this._longestDelayMs >= this._firstDelayMs
        demand(!this.backsOff() || isOrdered, id, "a back-off needs 0 < first <= longest")
        demand(!this.process.isRunning(), id, "already running")
    }
}

/** The place of a process under its supervisor, if it has one. */
export function childOf(process: Process): Child | undefined {
    return process.place() as Child
}

/** Makes an actor or a task the child of a supervisor, for `add`. `id` names it in reports. */
export function workerChild(id: string, worker: Process): Child {
    return new Child(id, worker)
}

/** Makes a supervisor the child of another, for `add`. It gets as long as it needs to shut down. */
export function supervisorChild(id: string, tree: Supervisor): Child {
    return new Child(id, tree).timeout(Infinity)
}
