// A static supervisor with the rules of Erlang/OTP 25's `supervisor` module.
import { demand, describeReason, StartError } from "../kernel/errors"
import { Process } from "../kernel/process"
import { giveWay } from "../kernel/wait"
import { Child } from "./child"
import { Tolerance, toleranceOf } from "./tolerance"

/** Who restarts with a child: nobody, all its siblings, or those that started after it. */
export type Strategy = "oneForOne" | "oneForAll" | "restForOne"
/** Whether the supervisor ends when one, or all, of its significant children have. */
export type AutoShutdown = "never" | "anySignificant" | "allSignificant"

/** A kill takes three nested calls for each level, and the VM allows 100. */
const DEEPEST = 20

/**
 * Starts its children in order, restarts those that crash, and gives up if they crash too often.
 * @devsWhenUsed
 */
export class Supervisor extends Process {
    private readonly _children: Child[]
    private _tolerance: Tolerance
    private _autoShutdown: AutoShutdown
    private _gaveUpOn: Child

    constructor(
        /** @internal */
        readonly strategy: Strategy,
    ) {
        super()
        // The mailbox needs no bound of its own: it holds little more than one exit for each child.
        this.mailbox = this.initTimeoutMs = Infinity
        this._children = []
        this.restartTolerance(1, 5)
    }

    /** Gives up, stopping all its children and itself, at more than `restarts` within `seconds`. Default 1 in 5. */
    restartTolerance(restarts: number, seconds: number): this {
        this._tolerance = toleranceOf(restarts, seconds)
        return this
    }

    /** Default "never". */
    autoShutdown(autoShutdown: AutoShutdown): this {
        this._autoShutdown = autoShutdown
        return this
    }

    /** Children start in the order added, and stop in reverse. */
    add(child: Child): this {
        demand(!this.isRunning(), child.id, "added to a running supervisor")
        this._children.push(child)
        return this
    }

    /** Shuts the tree down and waits for its end. */
    async stop(): Promise<void> {
        await this.shutDown(Infinity)
    }

    /** @internal */
    override async init(): Promise<void> {
        this.beginRun()
        const failed = await this.startChildren(this._children)
        if (!failed) return
        const error = startFailure(failed)
        await this.terminate()
        throw error
    }

    /** @internal */
    override async handle(_: unknown, child: Child): Promise<void> {
        await this.lookAfter(child)
    }

    /** @internal */
    override async terminate(): Promise<void> {
        await stopChildren(this._children)
    }

    protected beginRun(): void {
        checkRoot(this)
        this._tolerance.forget()
        delete this._gaveUpOn
    }

    /** A child in any other state has been dealt with meanwhile, by a restart of its group. */
    protected async lookAfter(child: Child): Promise<void> {
        const state = child.state()
        if (state === "finished") this.retire(child)
        // A restart that has waited for its back-off was counted when the wait began.
        else if (state === "restarting" && child.backsOff()) await this.restartGroupOf(child)
        else if (state === "failed" || state === "restarting") await this.answerFailure(child)
    }

    private retire(child: Child): void {
        child.markStopped()
        if (!child.isSignificant()) return
        if (this._autoShutdown === "allSignificant") {
            for (const other of this._children) if (other.isSignificant() && !other.isAtRest()) return
        }
        this.askToEnd("shutdown")
    }

    private async answerFailure(child: Child): Promise<void> {
        if (!this.tolerates(child)) return
        if (!child.backsOff()) return await this.restartGroupOf(child)
        await stopChildren(this.groupOf(child))
        child.startAfterBackOff(this)
    }

    private async restartGroupOf(child: Child): Promise<void> {
        const group = this.groupOf(child)
        await stopChildren(group)
        const failed = await this.startChildren(group)
        if (!failed) return
        if (!failed.backsOff()) failed.startSoon(this)
        else if (this.tolerates(failed)) failed.startAfterBackOff(this)
    }

    /** The child, and those that restart with it. */
    private groupOf(child: Child): Child[] {
        const children = this._children
        if (this.strategy === "oneForOne") return [child]
        return this.strategy === "oneForAll" ? children : children.slice(children.indexOf(child))
    }

    /** Counts a restart, and gives up if that makes too many. */
    private tolerates(child: Child): boolean {
        if (this._tolerance.allowsRestart()) {
            child.countRestart()
            return true
        }
        this._gaveUpOn = child
        this.askToEnd("shutdown")
        return false
    }

    /** Gives the child that failed to start, if one did; those after it are not started. */
    private async startChildren(children: Child[]): Promise<Child | undefined> {
        for (const child of children) if (child.state() !== "removed" && !(await child.startUnder(this))) return child
        return undefined
    }

    protected override killChildren(): void {
        killAll(this._children)
    }

    /** @internal */
    override label(): string {
        return this.childId() ?? "root"
    }

    /**
     * In start order. Only the supervisor's own fiber may change the list.
     * @internal
     */
    childList(): Child[] {
        return this._children
    }

    /** @internal */
    tolerance(): Tolerance {
        return this._tolerance
    }

    /**
     * The child whose restarts made it give up. The exit reason does not say: as in OTP, it is "shutdown".
     * @internal
     */
    gaveUpOn(): Child | undefined {
        return this._gaveUpOn
    }

    /**
     * Refuses a tree that makes no sense.
     * @internal
     */
    check(name: string, depth: number): void {
        const strategy = this.strategy
        const autoShutdown = this._autoShutdown ?? "never"
        const { restarts, periodSeconds } = this._tolerance
        const ids: Record<string, boolean> = {}
        demand(depth < DEEPEST, name, "inside itself, or too deep")
        demand(
            strategy === "oneForOne" || strategy === "oneForAll" || strategy === "restForOne",
            name,
            "unknown strategy",
        )
        demand(restarts >= 0 && periodSeconds > 0, name, "a tolerance needs restarts >= 0, seconds > 0")
        const isKnown =
            autoShutdown === "never" || autoShutdown === "anySignificant" || autoShutdown === "allSignificant"
        demand(isKnown, name, "unknown autoShutdown")
        for (const child of this._children) {
            demand(ids[child.id] !== true, child.id, "two children have this id")
            ids[child.id] = true
            this.checkChild(child, depth)
        }
    }

    /** @internal */
    checkChild(child: Child, depth: number): void {
        child.check((this._autoShutdown ?? "never") !== "never")
        if (child.process instanceof Supervisor) child.process.check(child.id, depth + 1)
    }
}

/** Makes a supervisor, which starts its children and restarts those that crash. Give it children with `add`. */
export function supervisor(strategy: Strategy): Supervisor {
    return new Supervisor(strategy)
}

/**
 * A tree is checked whole, at its root, before any of it starts.
 * @manifest
 */
function checkRoot(tree: Supervisor): void {
    if (!tree.place()) tree.check(tree.label(), 0)
}

export function startFailure(child: Child): StartError {
    return new StartError(`${child.id}: ${describeReason(child.failure())}`, child.failure())
}

async function stopChildren(children: Child[]): Promise<void> {
    for (let index = children.length - 1; index >= 0; index--) {
        await children[index].shutDown()
        await giveWay()
    }
}

/** Only a supervisor that is killed still has running children, and none may outlive it. */
export function killAll(children: Child[]): void {
    for (let index = children.length - 1; index >= 0; index--) {
        const child = children[index]
        child.reset()
        if (child.process.place() === child) child.process.endNow("killed")
    }
}
