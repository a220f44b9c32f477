// The rules for a comfort band.
import type { Amount } from "../parts/amount"
import type { Need } from "./need"

/** A side that the need does not have is null. */
export type KeptBand = [low: number | null, high: number | null]

export function isFinite(value: unknown): boolean {
    return typeof value === "number" && value > -Infinity && value < Infinity
}

/** Whether a bound or a target follows something, and is not a plain number. */
export function isMoving(goal: Amount | undefined): boolean {
    return goal !== undefined && typeof goal !== "number"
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
