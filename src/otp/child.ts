import * as ds from "@devicescript/core"
import { ExitReason } from "../kernel/errors"
import { enqueue } from "../kernel/mailbox"
import { Process, Supervision } from "../kernel/process"
import { Timer } from "../kernel/timer"
import { Supervisor } from "./supervisor"

/** When a child is restarted: always, only after a crash or a kill, or never. */
export type Restart = "permanent" | "transient" | "temporary"

export const DEFAULT_SHUTDOWN_MS = 5000

/**
 * A child's place in a tree, and the rules for its restart.
 * @devsWhenUsed
 */
export class Child implements Supervision {
    _parent: Supervisor
    /**
     * What the supervisor believes, which lags behind the process: "running", "restarting", "removed" (a temporary
     * child that is done), an exit that it has yet to handle, or undefined for a stopped child.
     */
    _status: "running" | "restarting" | "removed" | ExitReason
    _restart: Restart
    _isSignificant: boolean
    _shutdownMs: number
    _restarts: number
    /** Undefined without a back-off, and null for one that makes no sense. */
    _firstDelayMs: number
    _longestDelayMs: number
    /** The latest wait before a restart. */
    _delayMs: number
    /** A restart after this time waits the first delay again. */
    _calmAtMs: number
    _backOffTimer: Timer

    constructor(
        readonly id: string,
        readonly _process: Process,
    ) {}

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
        this._firstDelayMs = firstMs > 0 && longestMs >= firstMs ? firstMs : null
        this._longestDelayMs = longestMs
        delete this._calmAtMs
        return this
    }

    _exited(reason: ExitReason): void {
        if (this._status !== "running") return
        this._status = reason
        enqueue(this._parent, this)
    }
}

/** How long a child with a back-off waits before the restart that is now due. */
export function nextDelayMs(child: Child): number {
    const longestMs = child._longestDelayMs
    const delayMs = ds.millis() > (child._calmAtMs ?? 0) ? child._firstDelayMs : Math.min(2 * child._delayMs, longestMs)
    child._delayMs = delayMs
    child._calmAtMs = ds.millis() + delayMs + longestMs
    return delayMs
}

export function workerChild(id: string, worker: Process): Child {
    return new Child(id, worker)
}

export function supervisorChild(id: string, tree: Supervisor): Child {
    return new Child(id, tree).timeout(Infinity)
}
