import { demand } from "../kernel/errors"
import { Actuator } from "./actuator"
import { checkConditions, Condition } from "./condition"
import { Sensor } from "./sensor"

/**
 * A cover's two relays, its end switches and its times.
 * @manifest
 */
export interface CoverOptions {
    /** The relay that drives it open. */
    open: Actuator
    /** The relay that drives it closed. */
    close: Actuator
    /** An end switch that reads 1 when it is fully open. */
    opened?: Sensor
    /** An end switch that reads 1 when it is fully closed. */
    closed?: Sensor
    /** How long it takes from one end to the other. */
    travelMs: number
    /** The pause before the motor reverses. Default 500. */
    reverseMs?: number
    /** It does not close while this is true or not known. */
    obstacle?: Condition
    /** Where it goes while its rule cannot tell, from 0 to 1. Default: it stays where it is. */
    safe?: number
}

/** @manifest */
export function checkCover(name: string, options: CoverOptions): void {
    const { open, close, travelMs } = options
    const arePair = open instanceof Actuator && close instanceof Actuator && open !== close
    demand(arePair, name, "open and close need two different outputs that are declared before it")
    for (const relay of [open, close]) {
        demand(relay.safeLevel() === 0, name, `the ${relay.name} must be off when safe`)
        demand(relay.minOnMs() === 0, name, `the ${relay.name} must be able to stop at once, so cannot have minOnMs`)
        const isTaken = relay.ties.limits().some(limit => limit.block === "travel")
        demand(!isTaken, name, `the ${relay.name} drives another cover already`)
    }
    for (const key of ["opened", "closed"] as const) {
        const isGiven = Object.keys(options).includes(key)
        demand(!isGiven || options[key] instanceof Sensor, name, `${key} needs a sensor that is declared before it`)
    }
    demand(!options.opened || options.opened !== options.closed, name, "opened and closed need a switch each")
    demand(travelMs >= 500 && travelMs < Infinity, name, "travelMs is in milliseconds, and must be 500 or more")
    const reverseMs = options.reverseMs ?? 0
    demand(reverseMs >= 0 && reverseMs < Infinity, name, "reverseMs must be a number, 0 or more")
    demand((options.safe ?? 0) >= 0 && (options.safe ?? 0) <= 1, name, "safe is a position from 0 to 1")
    checkConditions(name, options, ["obstacle"])
}
