/** Anything that has a value now: a sensor, a setting, a schedule. Undefined means that it is not known. */
export interface Source<T = number> {
    value(): T | undefined
}

/** A number, or something that gives one and may change while the firmware runs. */
export type Amount = number | Source

export function valueOf(amount: Amount): number | undefined {
    return typeof amount === "number" ? amount : amount.value()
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
