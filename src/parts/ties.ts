// What an actuator is tied to: the sensors that it needs, the outputs that it excludes, and its limits.
import { remove } from "../kernel/scheduler"
import type { Actuator } from "./actuator"
import type { Limit } from "./limits"
import type { Sensor } from "./sensor"

/** Stands for each list that an actuator does not have. */
let none: never[]
let isAnyInterlocked: boolean

/** In a firmware that never calls `interlock`, the build knows the answer, and drops what depends on it. */
export function hasInterlocks(): boolean {
    return !!isAnyInterlocked
}

/**
 * A list is replaced and never changed: a declared one may be another output's too, and the actor may be waiting in the
 * middle of one.
 */
function plus<T>(list: T[], item: T): T[] {
    const longer = list.slice()
    if (!list.includes(item)) longer.push(item)
    return longer
}

export class Ties {
    private _partners: Actuator[]
    private _limits: Limit[]

    constructor(private _required: Sensor[] | undefined) {
        if (!none) none = []
    }

    /** The sensors without whose readings it is safe. */
    required(): Sensor[] {
        return this._required ?? none
    }

    addRequired(sensor: Sensor): void {
        this._required = plus(this.required(), sensor)
    }

    /** Those that it is interlocked with. */
    partners(): Actuator[] {
        return this._partners ?? none
    }

    addPartner(other: Actuator): void {
        this._partners = plus(this.partners(), other)
    }

    limits(): Limit[] {
        return this._limits ?? none
    }

    addLimit(limit: Limit): void {
        this._limits = plus(this.limits(), limit)
    }

    removeLimit(limit: Limit): void {
        this._limits = this.limits().slice()
        remove(this._limits, limit)
    }
}

/** At most one of these is ever on. */
export function interlock(...outputs: Actuator[]): void {
    isAnyInterlocked = true
    for (const output of outputs) for (const other of outputs) if (other !== output) output.ties.addPartner(other)
}
