// One notion of a condition, for rules, alarms, timed runs, covers and `onlyWhile`.
import { demand, toError } from "../kernel/errors"
import type { Actuator } from "./actuator"
import { raiseAlert, settleAlert } from "./alerts"
import type { Source } from "./amount"
import { listenToChanges } from "./changes"
import { Output } from "./output"
import type { Sensor, Watcher } from "./sensor"

/**
 * A contact, a switch, a schedule, a countdown, a cycle, an output or a function. It is met while it is true or over 0,
 * and undefined means that it is not known.
 */
export type Condition = Source<number | boolean> | Actuator | (() => number | boolean | undefined)

/** True is 1, and NaN is as unknown as undefined. */
export function numberOf(condition: Condition): number | undefined {
    const value =
        typeof condition === "function"
            ? condition()
            : condition instanceof Output
              ? condition.level()
              : condition.value()
    if (typeof value === "boolean") return value ? 1 : 0
    return typeof value === "number" && !isNaN(value) ? value : undefined
}

/** For a limit, which any actor may ask about. None must crash for a user's function, so a throw means "not known". */
export function numberFor(part: string, condition: Condition): number | undefined {
    try {
        const value = numberOf(condition)
        settleAlert(part, "condition")
        return value
    } catch (thrown) {
        raiseAlert(part, `the ${part} is held back, as its condition fails (${toError(thrown).message})`, "condition")
        return undefined
    }
}

/** False too while it is not known. */
export function isMet(condition: Condition): boolean {
    return (numberOf(condition) ?? 0) > 0
}

export function nameOf(condition: Condition): string {
    return (typeof condition === "function" ? undefined : (condition as { name?: string }).name) ?? "its condition"
}

/** Whether it is a sensor or an output, which tell of each change. Any other must also be looked at now and then. */
export function isPart(condition: Condition): boolean {
    return condition instanceof Output || (typeof condition !== "function" && !!(condition as Sensor).farthest)
}

/** Has the watcher look as soon as the condition may have changed. */
export function follow(condition: Condition, watcher: Watcher): void {
    if (condition instanceof Output) condition.addFollower(watcher)
    else if (isPart(condition)) (condition as Sensor).watch(watcher)
    else listenToChanges(watcher)
}

/** @manifest */
export function checkCondition(name: string, key: string, condition: Condition): void {
    demand(
        typeof condition === "function" || condition instanceof Output || typeof condition?.value === "function",
        name,
        `${key} needs a sensor, a setting, a schedule or an output that is declared before it, or a function`,
    )
}

/**
 * An option that names a part which is declared further down is undefined, and would be left out in silence.
 * @manifest
 */
export function checkConditions(name: string, options: object, keys: string[]): void {
    for (const key of keys) {
        if (Object.keys(options).includes(key)) checkCondition(name, key, (options as Record<string, Condition>)[key])
    }
}
