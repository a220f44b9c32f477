// An actor that is always in one of a few named states, as OTP's gen_statem.
import { Actor } from "../kernel/actor"
import { demand, ExitReason } from "../kernel/errors"
import { Timer } from "../kernel/timer"

type Later<Value> = Value | Promise<Value>

/** Gives the state to go to, or nothing to stay. */
export type Transition<Name extends string, Event, Data> = (
    event: Event,
    data: Data,
    self: StateMachine<Name, Event, Data>,
) => Later<Name | void>

/** What a machine does in one state. */
export interface StateSpec<Name extends string, Event, Data> {
    /** Runs on coming into the state. */
    enter?: (data: Data, self: StateMachine<Name, Event, Data>) => Later<void>
    /** Runs on leaving the state, and when the machine stops or crashes in it; not after a kill. */
    exit?: (data: Data, self: StateMachine<Name, Event, Data>) => Later<void>
    /** Naming the present state is the same as staying: the timeout runs on. */
    on?: Transition<Name, Event, Data>
    /** An event for which this is true is kept, and comes again in the next state. */
    postpone?: (event: Event, data: Data) => boolean
    /** How long the state lasts at most, from the end of `enter`. */
    timeoutMs?: number | ((data: Data) => number)
    /** Where to go then. Naming the present state enters it again. */
    onTimeout?: Name | ((data: Data, self: StateMachine<Name, Event, Data>) => Later<Name | void>)
}

/** The states of a machine and what it does in each, for `stateMachine`. */
export interface MachineSpec<Name extends string, Event, Data> {
    /** The state that it is in at every start. */
    initial: Name
    /** Gives the data, which the callbacks change in place, at every start. */
    init?: (self: StateMachine<Name, Event, Data>) => Later<Data>
    states: { [State in Name]: StateSpec<Name, Event, Data> }
    /** In every state, sees each event first, such as an emergency stop. If it names a state, the event is used up. */
    on?: Transition<Name, Event, Data>
    /** Runs when the machine stops or crashes, but not after a kill. */
    terminate?: (data: Data, reason: ExitReason) => Later<void>
    /** How many events may wait, and how many may be postponed. Default 16. */
    mailbox?: number
}

class StateTimeout {
    constructor(readonly timeoutOf: string) {}
}

/**
 * An actor with named states. Give it an event with `send`.
 * @devsWhenUsed
 */
export class StateMachine<Name extends string, Event, Data> extends Actor<Data, Event> {
    private present: Name
    private isInside: boolean
    private timeout: Timer
    private postponed: Event[]

    constructor(private readonly spec: MachineSpec<Name, Event, Data>) {
        super()
        this.mailbox = spec.mailbox
    }

    /** The present state's name; undefined when the machine is down. */
    state(): Name | undefined {
        return this.isRunning() ? this.present : undefined
    }

    /** @internal */
    override async init(): Promise<Data> {
        const spec = this.spec
        this.present = undefined
        this.isInside = false
        this.postponed = []
        this.checkStates()
        const data = await spec.init?.(this)
        await this.enter(spec.initial, data)
        return data
    }

    /** @internal */
    override async handle(data: Data, event: Event): Promise<Data> {
        const hasMoved = event instanceof StateTimeout ? await this.timeOut(data) : await this.react(event, data)
        // After each move, the postponed events come again, oldest first and before any new one.
        for (let index = 0; hasMoved && index < this.postponed.length && this.inbox.isOpen(); index++) {
            const again = this.postponed[index]
            if (this.spec.states[this.present].postpone?.(again, data)) continue
            this.postponed.insert(index--, -1)
            if (await this.move(await this.spec.states[this.present].on?.(again, data, this), data)) index = -1
        }
        return data
    }

    /** @internal */
    override async terminate(data: Data, reason: ExitReason): Promise<void> {
        try {
            await this.leave(data)
        } finally {
            await this.spec.terminate?.(data, reason)
        }
    }

    /** @manifest */
    private checkStates(): void {
        const states = this.spec.states
        this.require(this.spec.initial)
        for (const name of Object.keys(states)) {
            const { timeoutMs, onTimeout } = states[name as Name]
            demand((timeoutMs === undefined) === !onTimeout, name, "timeoutMs and onTimeout go together")
            demand(typeof timeoutMs !== "number" || timeoutMs >= 0, name, "timeoutMs must be 0 or more")
            if (typeof onTimeout === "string") this.require(onTimeout)
        }
    }

    private require(name: Name): void {
        if (!Object.keys(this.spec.states).includes(name)) throw new RangeError(`no state "${name}"`)
    }

    private async timeOut(data: Data): Promise<boolean> {
        const onTimeout = this.spec.states[this.present].onTimeout
        const next = typeof onTimeout === "string" ? onTimeout : await onTimeout(data, this)
        if (next) await this.enter(next, data)
        return !!next
    }

    private async react(event: Event, data: Data): Promise<boolean> {
        const state = this.spec.states[this.present]
        const forced = await this.spec.on?.(event, data, this)
        if (forced) return await this.move(forced, data)
        if (!state.postpone?.(event, data)) return await this.move(await state.on?.(event, data, this), data)
        if (this.postponed.length < this.inbox.capacity()) this.postponed.push(event)
        else this.inbox.countDropped(1)
        return false
    }

    private async move(next: Name | void, data: Data): Promise<boolean> {
        if (!next || next === this.present) return false
        await this.enter(next, data)
        return true
    }

    private async enter(name: Name, data: Data): Promise<void> {
        this.require(name)
        await this.leave(data)
        const state = this.spec.states[name]
        this.present = name
        this.isInside = true
        await state.enter?.(data, this)
        const timeoutMs = typeof state.timeoutMs === "function" ? state.timeoutMs(data) : state.timeoutMs
        if (timeoutMs !== undefined) this.timeout = this.postAfter(timeoutMs, new StateTimeout(name))
    }

    private async leave(data: Data): Promise<void> {
        if (!this.isInside) return
        // Cleared first, so that an `exit` that throws is not run again by `terminate`.
        this.isInside = false
        this.timeout?.cancel()
        await this.spec.states[this.present].exit?.(data, this)
    }
}

/** Makes an actor that is always in one of some named states, and moves between them on events and timeouts. */
export function stateMachine<Name extends string, Event, Data = undefined>(
    spec: MachineSpec<Name, Event, Data>,
): StateMachine<Name, Event, Data> {
    return new StateMachine(spec)
}
