import { demand } from "../kernel/errors"

/** Anything that has a value now: a sensor, a setting, a schedule. Undefined means that it is not known. */
export interface Source<T = number> {
    value(): T | undefined
}

/** A number, or something that gives one and may change while the firmware runs. */
export type Amount = number | Source | (() => number | undefined)

export function valueOf(amount: Amount): number | undefined {
    return typeof amount === "number" ? amount : typeof amount === "function" ? amount() : amount.value()
}

/**
 * For an amount that cannot be under 0, such as a time.
 * @manifest
 */
export function checkAmount(name: string, key: string, amount: Amount): void {
    const isSound =
        typeof amount === "number" ? amount >= 0 && amount < Infinity : typeof amount === "function" || !!amount?.value
    demand(isSound, name, `${key} must be 0 or more, a setting or a function`)
}

/** Which side of a bound is meant. */
export type Side = "above" | "below"

/** How far a reading lies past a bound; negative while it is short of it. */
export function excessOver(bound: number, side: Side, reading: number): number {
    return side === "above" ? reading - bound : bound - reading
}

/** For a person to read. */
export function rounded(value: number): number {
    return Math.round(value * 10) / 10
}

/** "21.5 °C", or the number alone where there is no unit. */
export function quantity(value: number, unit: string | undefined): string {
    return unit ? `${rounded(value)} ${unit}` : `${rounded(value)}`
}
