// A static supervisor with the rules of Erlang/OTP 25's `supervisor` module.
import { demand, describeReason, isClean, StartError } from "../kernel/errors"
import { enqueue } from "../kernel/mailbox"
import { Process } from "../kernel/process"
import { MessageTimer } from "../kernel/timer"
import { giveWay } from "../kernel/wait"
import { Child, DEFAULT_SHUTDOWN_MS, nextDelayMs } from "./child"
import { tolerateRestart } from "./tolerance"

/** Who restarts with a child: nobody, all its siblings, or those that started after it. */
export type Strategy = "oneForOne" | "oneForAll" | "restForOne"
/** Whether the supervisor ends when one, or all, of its significant children have. */
export type AutoShutdown = "never" | "anySignificant" | "allSignificant"

/** A kill takes three nested calls for each level, and the VM allows 100. */
const DEEPEST = 20

/** @devsWhenUsed */
export class Supervisor extends Process {
    _children: Child[]
    _maxRestarts: number
    _periodSeconds: number
    _autoShutdown: AutoShutdown
    /** Pairs of a time and how many restarts were counted then. Undefined until one is. */
    _recentRestarts: number[]
    /** The child whose restarts made it give up. The exit reason does not say: as in OTP, it is "shutdown". */
    _gaveUpOn: Child

    constructor(readonly _strategy: Strategy) {
        super()
        // The mailbox needs no bound of its own: it holds little more than one exit for each child.
        // Set on the prototype, where all supervisors share the two fields.
        Supervisor.prototype.mailbox = Supervisor.prototype.initTimeoutMs = Infinity
        this._children = []
        this.restartTolerance(1, 5)
    }

    /** Gives up, stopping all its children and itself, at more than `restarts` within `seconds`. Default 1 in 5. */
    restartTolerance(restarts: number, seconds: number): this {
        this._maxRestarts = restarts
        this._periodSeconds = seconds
        return this
    }

    /** Default "never". */
    autoShutdown(autoShutdown: AutoShutdown): this {
        this._autoShutdown = autoShutdown
        return this
    }

    /** Children start in the order added, and stop in reverse. */
    add(child: Child): this {
        demand(!this._fiber, child.id, "added to a running supervisor")
        this._children.push(child)
        return this
    }

    /** Shuts the tree down and waits for its end. */
    async stop(): Promise<void> {
        await this._shutDown(Infinity)
    }

    /** In start order. Do not change the list. @internal */
    childList(): Child[] {
        return this._children
    }

    /** @internal */
    override async init(): Promise<void> {
        // A tree is checked whole, at its root.
        if (!this._child) check(this, this._name(), 0)
        delete this._recentRestarts
        delete this._gaveUpOn
        const failed = await startChildren(this, 0, this._children.length)
        if (!failed) return
        const error = startFailure(failed)
        await this.terminate()
        throw error
    }

    /** @internal */
    override async handle(_: unknown, child: Child): Promise<void> {
        await handleExit(this, child)
    }

    /** @internal */
    override async terminate(): Promise<void> {
        await stopChildren(this, 0, this._children.length)
    }

    override _name(): string {
        return this._child?.id ?? "root"
    }

    override _killChildren(): void {
        killChildren(this)
    }
}

export function supervisor(strategy: Strategy): Supervisor {
    return new Supervisor(strategy)
}

/** Refuses a tree that makes no sense before any of it starts. */
export function check(tree: Supervisor, name: string, depth: number): void {
    const strategy = tree._strategy
    const autoShutdown = tree._autoShutdown ?? "never"
    const restarts = tree._maxRestarts
    const ids: Record<string, boolean> = {}
    demand(depth < DEEPEST, name, "inside itself, or too deep")
    demand(strategy === "oneForOne" || strategy === "oneForAll" || strategy === "restForOne", name, "unknown strategy")
    demand(restarts >= 0 && tree._periodSeconds > 0, name, "a tolerance needs restarts >= 0, seconds > 0")
    const isKnown = autoShutdown === "never" || autoShutdown === "anySignificant" || autoShutdown === "allSignificant"
    demand(isKnown, name, "unknown autoShutdown")
    for (const child of tree._children) {
        demand(ids[child.id] !== true, child.id, "two children have this id")
        ids[child.id] = true
        checkChild(tree, child)
        if (child._process instanceof Supervisor) check(child._process, child.id, depth + 1)
    }
}

export function checkChild(tree: Supervisor, child: Child): void {
    const id = child.id
    const restart = child._restart ?? "permanent"
    const isPermanent = restart === "permanent"
    demand(isPermanent || restart === "transient" || restart === "temporary", id, "unknown restart kind")
    if (child._isSignificant) {
        demand((tree._autoShutdown ?? "never") !== "never", id, 'significant under autoShutdown "never"')
        demand(!isPermanent, id, "a permanent child cannot be significant")
    }
    demand((child._shutdownMs ?? 0) >= 0, id, "the timeout must be 0 or more")
    demand(child._firstDelayMs !== null, id, "a back-off needs 0 < first <= longest")
    demand(!child._process._fiber, id, "already running")
}

export async function handleExit(tree: Supervisor, child: Child): Promise<void> {
    const status = child._status
    // A restart of its group has dealt with it meanwhile.
    if (!status || status === "running" || status === "removed") return
    if (child._restart === "temporary" || (child._restart === "transient" && isClean(status))) retire(tree, child)
    else await restart(tree, child)
}

export function killChildren(tree: Supervisor): void {
    // Only a killed supervisor still has children, and none may outlive it.
    for (let index = tree._children.length - 1; index >= 0; index--) {
        const child = tree._children[index]
        child._status = undefined
        if (child._process._child === child) child._process._end("killed")
    }
}

function retire(tree: Supervisor, child: Child): void {
    markStopped(child)
    if (!child._isSignificant) return
    if (tree._autoShutdown === "allSignificant") {
        for (const other of tree._children) {
            if (other._isSignificant && other._status && other._status !== "removed") return
        }
    }
    tree._signal("shutdown")
}

async function restart(tree: Supervisor, child: Child): Promise<void> {
    const backsOff = child._firstDelayMs > 0
    // A restart that waited for its back-off was counted when the wait began.
    const hasWaited = child._status === "restarting" && backsOff
    if (!hasWaited && !countRestart(tree, child)) return
    let from = 0
    let to = tree._children.length
    if (tree._strategy !== "oneForAll") while (tree._children[from] !== child) from++
    if (tree._strategy === "oneForOne") to = from + 1

    await stopChildren(tree, from, to)
    const failed = backsOff && !hasWaited ? child : await startChildren(tree, from, to)
    if (!failed) return
    failed._status = "restarting"
    // A failed restart is tried again through the mailbox, so that a stop or another child's exit gets its turn.
    if (failed._firstDelayMs === undefined) enqueue(tree, failed)
    else if ((failed === child && !hasWaited) || countRestart(tree, failed)) {
        failed._backOffTimer = new MessageTimer(tree, failed, nextDelayMs(failed), 0)
    }
}

function countRestart(tree: Supervisor, child: Child): boolean {
    if (tolerateRestart(tree)) {
        child._restarts = (child._restarts ?? 0) + 1
        return true
    }
    tree._gaveUpOn = child
    tree._signal("shutdown")
    return false
}

/** Gives the child that failed to start, if one did; those after it are not started. */
export async function startChildren(tree: Supervisor, from: number, to: number): Promise<Child> {
    for (let index = from; index < to; index++) {
        const child = tree._children[index]
        const process = child._process
        if (child._status === "removed") continue
        child._parent = tree
        // An actor that runs elsewhere keeps its place there, and its start fails here.
        if (!process._fiber) process._child = child
        try {
            await process.start()
        } catch (error) {
            if (!(error as StartError).reason) process._lastExit = error as StartError
            return child
        }
        child._status = "running"
        // It may have ended between its `init` and this fiber's next turn.
        if (!process._fiber) child._exited(process._lastExit)
    }
    return undefined
}

export function startFailure(child: Child): StartError {
    const reason = child._process._lastExit
    return new StartError(`${child.id}: ${describeReason(reason)}`, reason)
}

export async function stopChildren(tree: Supervisor, from: number, to: number): Promise<void> {
    for (let index = to - 1; index >= from; index--) {
        const child = tree._children[index]
        const wasRunning = child._status === "running"
        markStopped(child)
        if (wasRunning) await child._process._shutDown(child._shutdownMs ?? DEFAULT_SHUTDOWN_MS)
        await giveWay()
    }
}

export function markStopped(child: Child): void {
    child._backOffTimer?.cancel()
    delete child._backOffTimer
    child._status = child._restart === "temporary" ? "removed" : undefined
}
