import { demand } from "../kernel/errors"
import type { Actuator } from "./actuator"
import { checkRunsWith, RunsWithOptions } from "./companion"
import { checkConditions, Condition } from "./condition"
import { checkCutOff, CutOffOptions } from "./cut-off"
import { checkDelivers, DeliversOptions } from "./dispenser"
import { usableMs } from "./limits"
import type { Sensor } from "./sensor"

/**
 * An output's limits, and how it depends on sensors and other outputs.
 * @manifest
 */
export interface ActuatorOptions {
    /** Takes levels from 0 to 1. Without it, any level over 0 is on. */
    levels?: boolean
    /** The level at boot, after a crash, and when nobody asks for another. Default 0. */
    safe?: number
    /** How long a command holds unless it is renewed. Default 60,000. */
    leaseMs?: number
    /** The shortest run. A turn-off for safety does not wait for it. Default 0. */
    minOnMs?: number
    /** The shortest rest between two runs, as a compressor needs. Default 0. */
    minOffMs?: number
    /** The longest run. 0 means not at all. */
    maxRunMs?: number
    /** The most running time in any 24 hours. 0 means not at all. */
    dailyBudgetMs?: number
    /** It is in its safe state whenever one of these has no reading. */
    requires?: Sensor[]
    /** It is off from this reading up, whoever asks. It requires the sensor too. */
    offAbove?: CutOffOptions
    /** It is off from this reading down, whoever asks. It requires the sensor too. */
    offBelow?: CutOffOptions
    /** It is on only with this companion, which it starts and keeps running, whoever asks. */
    runsWith?: RunsWithOptions
    /** It is off while this is false or not known, whoever asks. */
    onlyWhile?: Condition
    /** How much it moves in a minute, so that it can be dosed and limited by volume. */
    delivers?: DeliversOptions
    /** It is a relay in series with these: on while they are sound, and open once one is stuck on. */
    guards?: Actuator[]
    /** It does no harm if it runs for ever, so the build need not warn that nothing would stop it. */
    unlimited?: boolean
    /** Its power at level 1, for energy figures and power budgets. */
    watts?: number
}

/** @manifest */
export function checkActuator(output: Actuator): void {
    const name = output.name
    const options = output.declaration()
    const safe = output.safeLevel()
    demand(output.driver(), name, "not wired; call wire() in the board's file")
    for (const key of ["leaseMs", "minOnMs", "minOffMs", "maxRunMs", "dailyBudgetMs", "watts", "safe"] as const) {
        const value = options[key] ?? 0
        demand(value >= 0 && value < Infinity, name, `${key} must be a number, 0 or more`)
    }
    demand(safe === 0 || safe === 1 || (options.levels && safe < 1), name, "safe must be a level that it takes")
    const isTimed = options.minOffMs > 0 || (options.maxRunMs ?? options.dailyBudgetMs) !== undefined
    const isLimited =
        isTimed ||
        output.ties.partners().length > 0 ||
        !!(options.guards ?? options.runsWith ?? options.onlyWhile ?? options.delivers)
    demand(!(safe > 0 && isLimited), name, "an output that is on when safe cannot be kept off by limits")
    for (const limitMs of [options.maxRunMs, options.dailyBudgetMs]) {
        const isFitting = !(limitMs > 0) || output.minOnMs() <= usableMs(limitMs)
        demand(isFitting, name, "minOnMs does not fit its other limits")
    }
    if (options.offAbove) checkCutOff(name, "offAbove", options.offAbove)
    if (options.offBelow) checkCutOff(name, "offBelow", options.offBelow)
    const above = options.offAbove
    const below = options.offBelow
    if (above && below && above.sensor === below.sensor && typeof above.value === "number") {
        demand(
            !(typeof below.value === "number" && below.value >= above.value),
            name,
            "offBelow must be under offAbove, or it could never run",
        )
    }
    for (const guarded of options.guards ?? []) {
        demand(!output.excludes(guarded), name, `cannot guard the ${guarded.name} and be interlocked with it`)
    }
}

/**
 * The other parts that its options name are needed at once, and are undefined if they are declared further down.
 * @manifest
 */
export function checkNamedParts(name: string, options: ActuatorOptions): void {
    for (const cutOff of [options.offAbove, options.offBelow]) {
        demand(!cutOff || cutOff.sensor, name, "a cut-off needs a sensor that is declared before this output")
    }
    if (Object.keys(options).includes("runsWith")) checkRunsWith(name, options.runsWith)
    checkConditions(name, options, ["onlyWhile"])
    if (options.delivers) checkDelivers(name, options.delivers)
    for (const guarded of options.guards ?? []) {
        demand(guarded, name, "guards needs outputs that are declared before this one")
        demand(
            !guarded.ties.limits().some(limit => limit.block === "guard"),
            name,
            `the ${guarded.name} has a guard, or is one`,
        )
    }
}
