// The life of an actor or a supervisor: one fiber, from `init` to its exit.
import * as ds from "@devicescript/core"
import { demand, describeReason, ExitReason, isClean, StartError } from "./errors"
import { live, Sender } from "./live"
import { enqueue, Urgent } from "./mailbox"
import { MessageTimer, Timer } from "./timer"
import { alarms, unpark } from "./scheduler"
import { giveWay, Wait } from "./wait"

/** What a process knows of its place under a supervisor. */
export interface Supervision {
    readonly id: string
    _exited(reason: ExitReason): void
}

/**
 * Hears of every start (no reason) and every exit, failed starts too. It must not wait. `message` is the last one that
 * the process took, unless it was idle.
 */
export type Observer = (process: Process, reason?: ExitReason, message?: unknown) => void

const DEFAULT_INIT_TIMEOUT_MS = 30_000

const observers: Observer[] = []
let exitDepth = 0
let doomedFiber: ds.Fiber

export function observe(observer: Observer): void {
    observers.push(observer)
}

/**
 * Members that start with an underscore or are marked internal are weensy's own. Each field costs 16 bytes in every
 * actor, so most are set only when needed.
 * @devsWhenUsed
 */
export abstract class Process {
    /**
     * Makes the actor leave its hot path and look at its queues and its stop signal. An idle actor takes `timer`
     * at once, and only then is the result truthy. Without a timer, the result is the message being handled.
     */
    _nudge: (timer?: Urgent) => unknown
    /** Set from the start of `init` to the exit. */
    _fiber: ds.Fiber
    _child: Supervision
    _stopReason: ExitReason
    _lastExit: ExitReason
    /** The latest exit by a crash or a kill. */
    _lastError: ExitReason
    _queue: unknown[]
    /** Takes messages out of a full mailbox; without it, the newcomer is refused. */
    _makeRoom: (queue: unknown[], process: Process) => void
    _dropped: number
    _urgent: Urgent[]
    _wasUrgent: boolean
    _isParked: boolean
    /** Set by `trapExits`, for the present run: makes a message of a linked process's exit. */
    _trap: (exit: { from: Process; reason: ExitReason }) => unknown

    /** @internal */
    mailbox?: number
    /** @internal */
    initTimeoutMs?: number

    /** @internal */
    init?(self: Process): unknown
    /** @internal */
    handle?(state: unknown, message: unknown, self: Process): unknown
    /** @internal */
    terminate?(state: unknown, reason: ExitReason, self: Process): unknown

    /** Runs `init`, and throws StartError if that throws or takes too long. */
    async start(): Promise<void> {
        const name = this._name()
        const timeoutMs = this.initTimeoutMs ?? DEFAULT_INIT_TIMEOUT_MS
        demand(!this._fiber, name, "already running")
        demand((this.mailbox ?? 1) >= 1 && timeoutMs > 0, name, "mailbox and initTimeoutMs must be positive")
        const started = new Wait<void>(this)
        this._fiber = live.start(this, started)
        let reason = (await started.until(timeoutMs)) as ExitReason
        if (started.isAnswered) return await giveWay()
        if (!reason) this._end((reason = new Error("init took too long")))
        throw new StartError(`${name}: ${describeReason(reason)}`, reason)
    }

    /** True from the start of `init` until the exit. */
    isRunning(): boolean {
        return !!this._fiber
    }

    /** Waits for the exit and gives its reason; at once, the latest exit's reason if it is not running. */
    async exited(): Promise<ExitReason> {
        return this._fiber ? ((await new Wait(this).until(Infinity)) as ExitReason) : (this._lastExit ?? "normal")
    }

    /** Ends it at once, wherever it is waiting. Neither `terminate` nor any `finally` runs. */
    kill(): void {
        this._end("killed")
    }

    /** What errors and reports call it. @internal */
    label(): string {
        return this._name()
    }

    /** Its id under a supervisor, if it has one. @internal */
    childId(): string | undefined {
        return this._child?.id
    }

    /** Why its latest run ended; undefined until one has. @internal */
    lastExit(): ExitReason | undefined {
        return this._lastExit
    }

    /** `send`, for a process with no public messages. @internal */
    post(message?: unknown): boolean {
        return enqueue(this, message)
    }

    /** `sendAfter`, or with a period `sendEvery`, for a process with no public messages. @internal */
    postAfter(delayMs: number, message?: unknown, periodMs?: number): Timer {
        return new MessageTimer(this, message, delayMs, periodMs ?? 0)
    }

    /** How many messages wait in its mailbox. @internal */
    waitingCount(): number {
        return this._queue?.length ?? 0
    }

    /** Asks for an orderly exit after the present message. @internal */
    askToEnd(reason: ExitReason): void {
        this._signal(reason)
    }

    /** Ends it at once. @internal */
    endNow(reason: ExitReason): void {
        this._end(reason)
    }

    _name(): string {
        return this._child?.id ?? (this as { name?: string }).name ?? "actor"
    }

    /** Asks for an orderly exit after the present message. It overtakes the mailbox. */
    _signal(reason: ExitReason): void {
        if (!this._fiber || this._stopReason) return
        this._stopReason = reason
        this._nudge?.()
        unpark(this)
    }

    /** Asks for an exit, and kills when it has not come in time. */
    async _shutDown(timeoutMs: number): Promise<void> {
        const fiber = this._fiber
        if (!fiber) return
        if (timeoutMs > 0) {
            this._signal("shutdown")
            await new Wait(this).until(timeoutMs)
        }
        if (this._fiber === fiber) this._end("killed")
    }

    /** Only a supervisor has any. */
    _killChildren(): void {}

    /** Every exit passes through here. It does not return if the caller is the process itself. */
    _end(reason: ExitReason): void {
        const fiber = this._fiber
        if (!fiber) return
        // Also ends its idleness, as someone may still hold its `send`.
        const message = this._nudge?.()
        unpark(this)
        this._fiber = this._nudge = undefined
        exitDepth++
        this._killChildren()
        // Deleted, not cleared, so that an actor that never needed them does not grow.
        delete (this as Sender).send
        delete this._stopReason
        delete this._queue
        delete this._urgent
        delete this._isParked
        delete this._trap
        this._lastExit = reason
        if (!isClean(reason)) this._lastError = reason
        // Its supervisor hears of it before the exits that it causes.
        this._child?._exited(reason)
        notify(this, reason, message === fiber ? undefined : message)
        // One exit can cause others, and ending the running fiber would leave those around it half done.
        if (fiber === ds.Fiber.self()) doomedFiber = fiber
        else fiber.terminate()
        if (--exitDepth) return
        sweepAlarms()
        const doomed = doomedFiber
        doomedFiber = undefined
        doomed?.terminate()
    }
}

/** Once for a whole cascade of exits: a pass for each would take a large tree past the VM's opcode limit. */
function sweepAlarms(): void {
    for (let index = alarms.length - 1; index >= 0; index--) {
        const alarm = alarms[index]
        const owner = alarm._owner
        const watched = alarm._watched as Process
        let isOwned = true
        try {
            // Reading a terminated fiber throws, and nothing else tells of it.
            if (owner) isOwned = owner !== doomedFiber && !!owner.id
        } catch {
            isOwned = false
        }
        if (isOwned && (!watched || watched._fiber)) continue
        alarms.insert(index, -1)
        if (isOwned) alarm._ring(watched._lastExit)
    }
}

export function notify(process: Process, reason?: ExitReason, message?: unknown): void {
    for (const observer of observers) {
        try {
            observer(process, reason, message)
        } catch {
            // An observer's fault must not break another actor's start or exit.
        }
    }
}
