// A fixed number of workers that take jobs from one queue, so that a slow job holds up no other.
import { DEFAULT_CALL_TIMEOUT_MS } from "../kernel/actor"
import { withDeadline } from "../kernel/deadline"
import { demand, describeReason, DownError, ExitReason, RefusedError, TimeoutError } from "../kernel/errors"
import { DEFAULT_MAILBOX, enqueue } from "../kernel/mailbox"
import { Process } from "../kernel/process"
import { alarms, remove } from "../kernel/scheduler"
import { Wait } from "../kernel/wait"
import { DynamicSupervisor } from "./dynamic-supervisor"
import { check } from "./supervisor"
import { requireRunning } from "./tie"

export interface PoolSpec<Job, Result, State> {
    /** How many workers. */
    size: number
    /** Gives a worker's own state, such as a connection, at each of its starts. `index` counts from 0. */
    init?: (index: number) => State | Promise<State>
    /** A throw crashes the worker, and fails this job alone. */
    work: (job: Job, state: State) => Result | Promise<Result>
    /** How many jobs may wait for a worker. Default 16. */
    queue?: number
    /** A worker is killed and restarted when one job takes longer. */
    deadlineMs?: number
}

type AnyPoolSpec = PoolSpec<unknown, unknown, unknown>

class Ticket extends Wait<unknown> {
    constructor(
        pool: Process,
        readonly job: unknown,
    ) {
        super(pool)
    }
}

class Worker extends Process {
    isFree: boolean

    constructor(
        private readonly spec: AnyPoolSpec,
        private readonly tickets: Ticket[],
        private readonly index: number,
    ) {
        super()
        const process: Process = this
        if (spec.deadlineMs > 0) process.handle = withDeadline(this, spec.deadlineMs, process.handle)
    }

    override async init(): Promise<unknown> {
        this.isFree = false
        const state = await this.spec.init?.(this.index)
        this.takeNext()
        return state
    }

    override async handle(state: unknown, ticket: Ticket): Promise<unknown> {
        ticket.send(await this.spec.work(ticket.job, state))
        this.takeNext()
        return state
    }

    /** From now on the job's caller shares this worker's fate. */
    accept(ticket: Ticket): void {
        this.isFree = false
        ticket._watched = this
        enqueue(this, ticket)
    }

    private takeNext(): void {
        this.isFree = true
        while (this.isFree && !this._stopReason && this.tickets.length) {
            const ticket = this.tickets.shift()
            // Its caller may have been killed.
            if (alarms.includes(ticket)) this.accept(ticket)
        }
    }
}

/** @devsWhenUsed */
export class WorkerPool<Job, Result> extends DynamicSupervisor<number, Process> {
    constructor(
        private readonly spec: AnyPoolSpec,
        private readonly tickets: Ticket[],
    ) {
        super(index => new Worker(spec, tickets, index))
    }

    /**
     * Has a worker do the job. The timeout, 5 s by default, includes the wait for one. Throws TimeoutError, DownError
     * or RefusedError. A job whose caller has given up is not begun.
     */
    async run(job: Job, timeoutMs?: number): Promise<Result> {
        requireRunning(this)
        const ticket = new Ticket(this, job)
        const worker = this.freeWorker()
        if (worker) worker.accept(ticket)
        else if (this.tickets.length < (this.spec.queue ?? DEFAULT_MAILBOX)) this.tickets.push(ticket)
        else throw new RefusedError(`${this._name()}: all workers are busy and the queue is full`)
        const answer = await ticket.until(timeoutMs ?? DEFAULT_CALL_TIMEOUT_MS)
        if (ticket.isAnswered) return answer as Result
        remove(this.tickets, ticket)
        if (!answer) throw new TimeoutError(`${this._name()} did not answer in time`)
        const reason = answer as ExitReason
        throw new DownError(`${(ticket._watched as Process)._name()} ended: ${describeReason(reason)}`, reason)
    }

    /** @internal */
    override async init(): Promise<void> {
        const { size, queue, deadlineMs } = this.spec
        const name = this._name()
        if (!this._child) check(this, name, 0)
        demand(size >= 1 && size < Infinity, "size", "must be 1 or more")
        demand((queue ?? 0) >= 0, "queue", "must be 0 or more")
        demand((deadlineMs ?? 1) > 0, "deadlineMs", "must be positive")
        delete this._recentRestarts
        delete this._gaveUpOn
        // A throw ends the pool, and with it the workers that have started.
        for (let index = 0; index < size; index++) await this._spawn(index, `${name}-${index}`)
    }

    private freeWorker(): Worker {
        for (const child of this._children) {
            const worker = child._process as Worker
            if (worker.isFree && worker._fiber && !worker._stopReason) return worker
        }
        return undefined
    }
}

export function workerPool<Job, Result, State = undefined>(
    spec: PoolSpec<Job, Result, State>,
): WorkerPool<Job, Result> {
    return new WorkerPool<Job, Result>(spec as AnyPoolSpec, [])
}
