// A fixed number of workers that take jobs from one queue, so that a slow job holds up no other.
import { withDeadline } from "../kernel/deadline"
import { demand, RefusedError } from "../kernel/errors"
import { DEFAULT_MAILBOX } from "../kernel/mailbox"
import { Process } from "../kernel/process"
import { remove } from "../kernel/scheduler"
import { Wait } from "../kernel/wait"
import { DynamicSupervisor } from "./dynamic-supervisor"
import { requireRunning } from "./tie"

/** The workers of a pool and their job, for `workerPool`. */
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
        ticket.watched = this
        this.post(ticket)
    }

    private takeNext(): void {
        this.isFree = true
        while (this.isFree && this.inbox.isOpen() && this.tickets.length) {
            const ticket = this.tickets.shift()
            if (ticket.isPending()) this.accept(ticket)
        }
    }
}

/**
 * Workers that share a queue of jobs. One that crashes is restarted.
 * @devsWhenUsed
 */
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
        else this.queueUp(ticket)
        return (await ticket.answer(timeoutMs)) as Result
    }

    /** @internal */
    override async init(): Promise<void> {
        this.beginRun()
        checkSpec(this.spec)
        // A throw ends the pool, and with it the workers that have started.
        for (let index = 0; index < this.spec.size; index++) await this.spawn(index, `${this.label()}-${index}`)
    }

    private queueUp(ticket: Ticket): void {
        const tickets = this.tickets
        const places = this.spec.queue ?? DEFAULT_MAILBOX
        // Callers that have given up, or were ended, hold no place.
        if (tickets.length >= places) for (const old of tickets.slice()) if (!old.isPending()) remove(tickets, old)
        if (tickets.length >= places)
            throw new RefusedError(`${this.label()}: all workers are busy and the queue is full`)
        tickets.push(ticket)
    }

    private freeWorker(): Worker {
        for (const child of this.childList()) {
            const worker = child.process as Worker
            if (worker.isFree && worker.inbox.isOpen()) return worker
        }
        return undefined
    }
}

/** @manifest */
function checkSpec(spec: AnyPoolSpec): void {
    demand(spec.size >= 1 && spec.size < Infinity, "size", "must be 1 or more")
    demand((spec.queue ?? 0) >= 0, "queue", "must be 0 or more")
    demand((spec.deadlineMs ?? 1) > 0, "deadlineMs", "must be positive")
}

/** Makes a fixed number of workers that share a queue of jobs. */
export function workerPool<Job, Result, State = undefined>(
    spec: PoolSpec<Job, Result, State>,
): WorkerPool<Job, Result> {
    return new WorkerPool<Job, Result>(spec as AnyPoolSpec, [])
}
