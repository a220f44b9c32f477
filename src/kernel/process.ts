// The life of an actor, a supervisor or a task: one fiber, from `init` to its exit.
import * as ds from "@devicescript/core"
import { Deadline } from "./deadline"
import { demand, describeReason, ExitReason, isClean, RefusedError, StartError, toError } from "./errors"
import { Mailbox } from "./mailbox"
import { sweepAlarms } from "./scheduler"
import { MessageTimer, Timer } from "./timer"
import { giveWay, Wait } from "./wait"

/** "starting" lasts while `init` runs, and "stopping" from the decision to end until the exit. */
export type Phase = "down" | "starting" | "running" | "stopping"

/** What a process knows of its place under a supervisor. */
export interface Place {
    readonly id: string
    /** How long `terminate` may take when the supervisor has not asked for the exit, and so does not time it. */
    terminateLimitMs(): number
    noteExit(reason: ExitReason): void
}

/**
 * Hears of every start (no reason) and every exit, failed starts too. It must not wait. `message` is the one that the
 * process had in hand.
 */
export type Observer = (process: Process, reason?: ExitReason, message?: unknown) => void

const DEFAULT_INIT_TIMEOUT_MS = 30_000

const observers: Observer[] = []
/** One exit can cause others. This counts those that are under way. */
let exitDepth = 0
/** The running fiber, if one of those exits is its own. Ending it at once would leave the others half done. */
let doomedFiber: ds.Fiber

export function observe(observer: Observer): void {
    observers.push(observer)
}

// Each field costs 16 bytes in every actor, so most are set only when needed.
/**
 * Anything that can be started and supervised: an actor, a task or a supervisor.
 * @devsWhenUsed
 */
export abstract class Process {
    /** @internal */
    readonly inbox: Mailbox
    private _phase: Phase
    private _place: Place
    /** Why it is stopping, or else why its latest run ended. */
    private _exitReason: ExitReason
    private _lastError: ExitReason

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

    constructor() {
        this.inbox = new Mailbox()
        this._phase = "down"
    }

    /** Runs `init`, and throws StartError if that throws or takes too long. */
    async start(): Promise<void> {
        demand(!this.isRunning(), this.label(), "already running")
        checkLimits(this)
        this._phase = "starting"
        const started = new Wait<void>(this)
        this.inbox.open(this.live.start(started), this.mailbox)
        let reason = (await started.until(this.initTimeoutMs ?? DEFAULT_INIT_TIMEOUT_MS)) as ExitReason
        if (started.isAnswered) return await giveWay()
        if (!reason) {
            reason = new Error("init took too long")
            this.endNow(reason)
        }
        throw new StartError(`${this.label()}: ${describeReason(reason)}`, reason)
    }

    /** What its fiber runs. */
    private async live(started: Wait<void> | undefined): Promise<void> {
        const inbox = this.inbox
        let state: unknown
        try {
            state = await this.init(this)
            if (this._phase === "starting") this._phase = "running"
            notify(this)
            started.send()
            started = undefined
            const handle = this.handle
            while (await inbox.receive(state)) state = await handle(state, inbox.message, this)
        } catch (thrown) {
            this.beginStopping(toError(thrown))
        }
        if (!started && this.terminate) await this.runTerminate(state)
        this.endNow(this._exitReason)
    }

    private beginStopping(reason: ExitReason): void {
        this._phase = "stopping"
        this._exitReason = reason
        this.inbox.close()
    }

    private async runTerminate(state: unknown): Promise<void> {
        const reason = this._exitReason
        // Or a `terminate` that hangs would keep its supervisor from ever hearing of the exit.
        if (this._place && reason !== "shutdown") {
            new Deadline(this, this._place.terminateLimitMs(), isClean(reason) ? "killed" : reason)
        }
        try {
            await this.terminate(state, reason, this)
        } catch (thrown) {
            if (typeof reason === "string") this._exitReason = toError(thrown)
        }
    }

    /**
     * Every exit passes through here. It does not return if the caller is the process itself.
     * @internal
     */
    endNow(reason: ExitReason): void {
        if (!this.isRunning()) return
        const fiber = this.fiber()
        this._phase = "down"
        this.inbox.close()
        const message = this.inbox.empty()
        exitDepth++
        this.killChildren()
        this._exitReason = reason
        if (!isClean(reason)) this._lastError = reason
        // Its supervisor hears of it before the exits that it causes.
        this._place?.noteExit(reason)
        notify(this, reason, message)
        if (fiber === ds.Fiber.self()) doomedFiber = fiber
        else fiber.terminate()
        if (--exitDepth === 0) finishExits()
    }

    /** Only a supervisor has any. */
    protected killChildren(): void {}

    /** Ends it at once, wherever it is waiting. Neither `terminate` nor any `finally` runs. */
    kill(): void {
        this.endNow("killed")
    }

    /**
     * Asks for an orderly exit after the present message. It overtakes the mailbox.
     * @internal
     */
    askToEnd(reason: ExitReason): void {
        if (this.inbox.isOpen()) this.beginStopping(reason)
    }

    /**
     * Asks for an exit, and kills when it has not come in time.
     * @internal
     */
    async shutDown(timeoutMs: number): Promise<void> {
        if (!this.isRunning()) return
        const fiber = this.fiber()
        if (timeoutMs > 0) {
            this.askToEnd("shutdown")
            await new Wait(this).until(timeoutMs)
        }
        if (this.fiber() === fiber) this.kill()
    }

    /** True from the start of `init` until the exit. */
    isRunning(): boolean {
        return this._phase !== "down"
    }

    /** Waits for the exit and gives its reason; at once, the latest exit's reason if it is not running. */
    async exited(): Promise<ExitReason> {
        if (this.isRunning()) return (await new Wait(this).until(Infinity)) as ExitReason
        return this._exitReason ?? "normal"
    }

    /**
     * `send`, for a process with no public messages.
     * @internal
     */
    post(message?: unknown): boolean {
        return this.inbox.put(message)
    }

    /**
     * `sendAfter`, or with a period `sendEvery`, for a process with no public messages.
     * @internal
     */
    postAfter(delayMs: number, message?: unknown, periodMs?: number): Timer {
        return new MessageTimer(this.inbox, message, delayMs, periodMs)
    }

    /**
     * False for a task, whose whole life is one message.
     * @internal
     */
    takesMessages(): boolean {
        return true
    }

    /** @internal */
    waitingCount(): number {
        return this.inbox.waitingCount()
    }

    /**
     * A process that waited for its own answer would wait in vain.
     * @internal
     */
    refuseOwnCall(): void {
        if (this.fiber() === ds.Fiber.self()) throw new RefusedError(`${this.label()} called itself`)
    }

    /**
     * The fiber of its latest run, which tells one run from another.
     * @internal
     */
    fiber(): ds.Fiber {
        return this.inbox.receiver
    }

    /**
     * What errors and reports call it.
     * @internal
     */
    label(): string {
        return this.childId() ?? (this as { name?: string }).name ?? "actor"
    }

    /** @internal */
    place(): Place | undefined {
        return this._place
    }

    /** @internal */
    takePlace(place: Place): void {
        this._place = place
    }

    /** @internal */
    childId(): string | undefined {
        return this._place?.id
    }

    /**
     * Why it has ended, for a process that is down; undefined if it has never run.
     * @internal
     */
    lastExit(): ExitReason | undefined {
        return this._exitReason
    }

    /**
     * The latest exit by a crash or a kill.
     * @internal
     */
    lastError(): ExitReason | undefined {
        return this._lastError
    }
}

/** Once for a whole cascade of exits: a sweep for each would take a large tree past the VM's opcode limit. */
function finishExits(): void {
    const doomed = doomedFiber
    doomedFiber = undefined
    sweepAlarms(doomed)
    doomed?.terminate()
}

function notify(process: Process, reason?: ExitReason, message?: unknown): void {
    for (const observer of observers) {
        try {
            observer(process, reason, message)
        } catch {
            // An observer's fault must not break another actor's start or exit.
        }
    }
}

/** @manifest */
function checkLimits(process: Process): void {
    const isSound = (process.mailbox ?? 1) >= 1 && (process.initTimeoutMs ?? 1) > 0
    demand(isSound, process.label(), "mailbox and initTimeoutMs must be positive")
}
