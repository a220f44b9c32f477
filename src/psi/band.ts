// The rules for a comfort band, and where a person's changes to one are kept.
import { Stored, stored } from "../store/stored"
import type { Need } from "./need"

/** A side that the need does not have is null. */
export type KeptBand = [low: number | null, high: number | null]

/** What a person has changed about a need. */
export interface Kept {
    band?: KeptBand
    target?: number
    isOff?: boolean
}

/** Earlier releases kept all bands in this one record, by the need's name. It is only read. */
let earlierBands: Stored<Record<string, KeptBand>>

/** Each need has a record of its own, so that there is room for any number of them. */
export function declareKept(name: string): Stored<Kept> {
    if (!earlierBands) earlierBands = stored<Record<string, KeptBand>>("bands", { version: 1, initial: {} })
    return stored<Kept>(`|${name}`, { version: 1, initial: {} })
}

export function earlierBand(name: string): KeptBand | undefined {
    return earlierBands.value[name]
}

export function isFinite(value: unknown): boolean {
    return typeof value === "number" && value > -Infinity && value < Infinity
}

export function isPositive(value: number): boolean {
    return isFinite(value) && value > 0
}

/** What is wrong with this band for this need, if anything. */
export function bandProblem(need: Need, low: number, high: number): string | undefined {
    const hasLow = need.options.low !== undefined
    const hasHigh = need.options.high !== undefined
    if (hasLow ? !isFinite(low) : low !== undefined) return hasLow ? "low must be a number" : "has no low bound"
    if (hasHigh ? !isFinite(high) : high !== undefined) return hasHigh ? "high must be a number" : "has no high bound"
    if (low >= high) return `low (${low}) must be under high (${high})`
    if (hasLow && !(isFinite(need.criticalLow) && low > need.criticalLow)) {
        return `low (${low}) must be over criticalLow (${need.criticalLow})`
    }
    if (hasHigh && !(isFinite(need.criticalHigh) && high < need.criticalHigh)) {
        return `high (${high}) must be under criticalHigh (${need.criticalHigh})`
    }
    // Or the end of one motive would be the start of its opposite.
    const narrowest = need.hysteresis + need.margin
    return hasLow && hasHigh && high - low <= narrowest
        ? `the band must be wider than ${narrowest}, its hysteresis and margin`
        : undefined
}
