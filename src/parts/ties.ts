// What an actuator is tied to: the sensors that it needs, the outputs that it excludes, and its limits.
import { demand } from "../kernel/errors"
import { remove } from "../kernel/scheduler"
import type { Actuator } from "./actuator"
import type { Bond, Limit } from "./limits"
import { Output } from "./output"
import type { Sensor } from "./sensor"

/** May follow the outputs that are given to `interlock`. */
export interface InterlockOptions {
    /** How long all are off between one and the next. Default 100. */
    deadMs: number
}

/** Long enough for a relay's contacts to open, and for its arc to die. */
const DEFAULT_DEAD_MS = 100

/** Stands for each list that an actuator does not have. */
let none: never[]
let isAnyInterlocked: boolean
let isAnyBonded: boolean

/** In a firmware that never calls `interlock`, the build knows the answer, and drops what depends on it. */
export function hasInterlocks(): boolean {
    return !!isAnyInterlocked
}

/** The same for bonds. */
export function hasBonds(): boolean {
    return !!isAnyBonded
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
    private _bonds: Bond[]
    private _deadMs: number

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

    /** How long a partner must have been off before it starts. */
    deadMs(): number {
        return this._deadMs ?? DEFAULT_DEAD_MS
    }

    /** Of several that are given, the longest counts. */
    keepDeadFor(deadMs: number): void {
        this._deadMs = Math.max(this._deadMs ?? 0, deadMs)
    }

    bonds(): Bond[] {
        return this._bonds ?? none
    }

    addBond(bond: Bond): void {
        isAnyBonded = true
        this._bonds = plus(this.bonds(), bond)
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

/** @manifest */
function checkInterlock(given: (Actuator | InterlockOptions)[]): void {
    for (const each of given) {
        if (each instanceof Output) continue
        demand(each && each === given[given.length - 1], "interlock", "needs outputs that are declared before it")
        demand(each.deadMs >= 0 && each.deadMs < Infinity, "interlock", "deadMs must be a number, 0 or more")
    }
}

/** At most one of these is ever on, with a pause between one and the next. Options may follow the last output. */
export function interlock(...given: (Actuator | InterlockOptions)[]): void {
    checkInterlock(given)
    isAnyInterlocked = true
    const options = given[given.length - 1] instanceof Output ? undefined : (given.pop() as InterlockOptions)
    for (const output of given as Actuator[]) {
        if (options) output.ties.keepDeadFor(options.deadMs)
        for (const other of given as Actuator[]) if (other !== output) output.ties.addPartner(other)
    }
}
