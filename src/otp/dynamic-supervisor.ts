// A supervisor whose children are all of one kind and come and go, as Elixir's DynamicSupervisor.
import * as ds from "@devicescript/core"
import { demand, RefusedError } from "../kernel/errors"
import { Process } from "../kernel/process"
import { remove } from "../kernel/scheduler"
import { giveWay } from "../kernel/wait"
import { Child, childOf } from "./child"
import { adopt, dismiss } from "./children"
import { killAll, Supervisor } from "./supervisor"
import { visit } from "./visit"

/**
 * A supervisor whose children are all of one kind, and are started while it runs.
 * @devsWhenUsed
 */
export class DynamicSupervisor<Args, Started extends Process> extends Supervisor {
    private _maxChildren: number
    private configure: (child: Child) => void
    private serial: number

    constructor(private readonly make: (args: Args) => Started) {
        super("oneForOne")
        this._maxChildren = Infinity
        this.serial = 0
    }

    /** `startChild` throws RefusedError when there are this many. Default no limit. */
    maxChildren(count: number): this {
        demand(count >= 1, this.label(), "maxChildren must be 1 or more")
        this._maxChildren = count
        return this
    }

    /** Sets each child's restart kind, shutdown timeout and back-off: `child => child.restart("transient")`. */
    eachChild(configure: (child: Child) => void): this {
        const sample = new Child(this.label(), new Supervisor("oneForOne"))
        configure(sample)
        demand(!sample.isSignificant(), sample.id, "a dynamic child cannot be significant")
        this.checkChild(sample, 0)
        this.configure = configure
        return this
    }

    /** Starts a child and gives its address. Throws StartError, RefusedError or DownError. */
    async startChild(args: Args, id?: string): Promise<Started> {
        const tree = this
        return await visit(this, async () => await tree.spawn(args, id), Infinity)
    }

    /** Shuts a child down and forgets it; false if it is not a child, or no longer. */
    async terminateChild(process: Started): Promise<boolean> {
        const tree = this
        const errand = async (): Promise<boolean> => {
            const child = childOf(process)
            if (!tree.childList().includes(child)) return false
            await dismiss(tree, child)
            return true
        }
        return await visit(this, errand, Infinity)
    }

    /** The children's addresses, oldest first. */
    children(): Started[] {
        return this.childList().map(child => child.process as Started)
    }

    count(): number {
        return this.childList().length
    }

    /** Refused: use `startChild`. */
    override add(child: Child): this {
        demand(false, child.id, "a dynamic supervisor takes children by startChild")
        return this
    }

    /** Runs in the supervisor's fiber. */
    protected async spawn(args: Args, id?: string): Promise<Started> {
        if (this.childList().length >= this._maxChildren) {
            throw new RefusedError(`${this.label()} has its ${this._maxChildren} children`)
        }
        const process = this.make(args)
        const child = new Child(id ?? `${this.label()}-${++this.serial}`, process)
        if (process instanceof Supervisor) child.timeout(Infinity)
        this.configure?.(child)
        await adopt(this, child)
        return process
    }

    /** @internal */
    override async handle(_: unknown, child: Child): Promise<void> {
        await this.lookAfter(child)
        if (child.isAtRest()) remove(this.childList(), child)
    }

    /**
     * Children have no order, so all are told at once and their timeouts run together.
     * @internal
     */
    override async terminate(): Promise<void> {
        const sinceMs = ds.millis()
        for (const child of this.childList()) {
            child.markStopped()
            if (child.shutdownMs() === 0) await child.process.shutDown(0)
            else child.process.askToEnd("shutdown")
            await giveWay()
        }
        for (const child of this.childList()) {
            await child.process.shutDown(sinceMs + child.shutdownMs() - ds.millis())
            await giveWay()
        }
    }

    protected override killChildren(): void {
        const children = this.childList()
        killAll(children)
        children.insert(0, -children.length)
    }
}

/**
 * Makes a supervisor with no children yet. `make` builds a child, not yet started, from the arguments of `startChild`.
 * A restart reuses what it built.
 */
export function dynamicSupervisor<Args, Started extends Process>(
    make: (args: Args) => Started,
): DynamicSupervisor<Args, Started> {
    return new DynamicSupervisor(make)
}
