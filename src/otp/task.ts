import * as ds from "@devicescript/core"
import { DownError, ExitReason, waitFailure } from "../kernel/errors"
import { noteStray } from "../kernel/orphans"
import { Process } from "../kernel/process"
import { DEFAULT_CALL_TIMEOUT_MS, Wait } from "../kernel/wait"
import { requireRunning, tie, Tie, untie } from "./tie"

/**
 * One piece of work in a process of its own, which exits normally when the work returns.
 * @devsWhenUsed
 */
export class Task<Result> extends Process {
    /** What the work returned, once it has. */
    value: Result
    private readonly name: string

    constructor(
        private readonly work: () => Result | Promise<Result>,
        name?: string,
    ) {
        super()
        if (name) this.name = name
    }

    /**
     * Waits for the work's result, as often as asked. Throws DownError if the task crashed or was cancelled, and
     * TimeoutError, after which the task goes on.
     */
    async result(timeoutMs?: number): Promise<Result> {
        let reason = this.lastExit()
        if (this.isRunning()) reason = (await new Wait(this).until(timeoutMs ?? DEFAULT_CALL_TIMEOUT_MS)) as ExitReason
        else if (!reason) throw new DownError(`${this.label()} was not started`)
        if (reason === "normal") return this.value
        throw waitFailure(this.label(), reason, "finish")
    }

    /** Ends it at once with the reason "shutdown", wherever it is waiting. No `finally` runs. */
    cancel(): void {
        this.endNow("shutdown")
    }

    /** @internal */
    override init(): void {
        this.post()
    }

    /** @internal */
    override async handle(): Promise<void> {
        this.value = await this.work()
        this.endNow("normal")
    }

    /** @internal */
    override takesMessages(): boolean {
        return false
    }

    /** @internal */
    override label(): string {
        return this.childId() ?? this.name ?? "task"
    }

    /**
     * The work reads no mailbox, so asking it to stop would only wait for the timeout.
     * @internal
     */
    override async shutDown(): Promise<void> {
        this.cancel()
    }
}

/**
 * A task with no owner, which can outlive the actor that made it.
 * @devsWhenUsed
 */
class LooseTask<Result> extends Task<Result> {
    private readonly maker: ds.Fiber

    constructor(work: () => Result | Promise<Result>) {
        super(work)
        this.maker = ds.Fiber.self()
    }

    override init(): void {
        if (!this.place()) noteStray(this, this.maker)
        this.post()
    }
}

class Ownership implements Tie {
    constructor(
        private readonly owner: Process,
        private readonly owned: Process,
    ) {
        tie(owner, this)
        tie(owned, this)
    }

    cut(): void {
        untie(this.owner, this)
        untie(this.owned, this)
        this.owned.endNow("shutdown")
    }
}

/** A task that has not started: for `workerChild`, `startLinked` or its own `start`. */
export function task<Result>(work: () => Result | Promise<Result>): Task<Result> {
    return new LooseTask(work)
}

/** Starts a task. It is cancelled when `owner` ends, but its crash does not end the owner. */
export async function runTask<Result>(work: () => Result | Promise<Result>, owner?: Process): Promise<Task<Result>> {
    const started = owner ? new Task(work) : task(work)
    if (owner) {
        requireRunning(owner)
        new Ownership(owner, started)
    }
    await started.start()
    return started
}
