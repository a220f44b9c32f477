import { DEFAULT_CALL_TIMEOUT_MS } from "../kernel/actor"
import { describeReason, DownError, ExitReason, TimeoutError } from "../kernel/errors"
import { enqueue } from "../kernel/mailbox"
import { Process } from "../kernel/process"
import { Wait } from "../kernel/wait"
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
        let reason = this._lastExit
        if (this._fiber) {
            reason = (await new Wait(this).until(timeoutMs ?? DEFAULT_CALL_TIMEOUT_MS)) as ExitReason
            if (!reason) throw new TimeoutError(`${this._name()} did not finish in time`)
        }
        if (reason === "normal") return this.value
        if (!reason) throw new DownError(`${this._name()} was not started`)
        throw new DownError(`${this._name()} ended: ${describeReason(reason)}`, reason)
    }

    /** Ends it at once with the reason "shutdown", wherever it is waiting. No `finally` runs. */
    cancel(): void {
        this._end("shutdown")
    }

    /** @internal */
    override init(): void {
        enqueue(this, undefined)
    }

    /** @internal */
    override async handle(): Promise<void> {
        this.value = await this.work()
        this._end("normal")
    }

    override _name(): string {
        return this._child?.id ?? this.name ?? "task"
    }

    /** The work reads no mailbox, so asking it to stop would only wait for the timeout. */
    override async _shutDown(): Promise<void> {
        this.cancel()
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

    _cut(): void {
        untie(this.owner, this)
        untie(this.owned, this)
        this.owned._end("shutdown")
    }
}

/** A task that has not started: for `workerChild`, `startLinked` or its own `start`. */
export function task<Result>(work: () => Result | Promise<Result>): Task<Result> {
    return new Task(work)
}

/** Starts a task. It is cancelled when `owner` ends, but its crash does not end the owner. */
export async function runTask<Result>(work: () => Result | Promise<Result>, owner?: Process): Promise<Task<Result>> {
    const started = new Task(work)
    if (owner) {
        requireRunning(owner)
        new Ownership(owner, started)
    }
    await started.start()
    return started
}
