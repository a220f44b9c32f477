// The rules for a comfort band, and a person's changes to one.
import { Stored, stored } from "../store/stored"
import { turn } from "./motives"
import { Need } from "./need"

/** Only the bands that a person has changed, by the need's name. */
type Bands = Record<string, [low: number | null, high: number | null]>

const LONGEST_JSON = 200

let bands: Stored<Bands>

export function declareBands(): void {
    bands = stored<Bands>("bands", { version: 1, initial: {} })
}

export function isFinite(value: unknown): boolean {
    return typeof value === "number" && value > -Infinity && value < Infinity
}

export function isPositive(value: number): boolean {
    return isFinite(value) && value > 0
}

/** What is wrong with this band for this need, if anything. */
export function bandProblem(need: Need, low: number, high: number): string | undefined {
    const hasLow = need.low !== undefined
    const hasHigh = need.high !== undefined
    if (!hasLow && !hasHigh) return "needs a low or a high bound"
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
    const narrowest = need._hysteresis + need._margin
    return hasLow && hasHigh && high - low <= narrowest
        ? `the band must be wider than ${narrowest}, its hysteresis and margin`
        : undefined
}

export function changeBand(need: Need, low: number, high: number): string | undefined {
    let problem = need.sensor && need._bit ? bandProblem(need, low, high) : "has no band to change"
    if (!problem) {
        const changed: Bands = {}
        Object.assign(changed, bands.value)
        changed[need.name] = [low ?? null, high ?? null]
        if (Buffer.from(JSON.stringify(changed)).length <= LONGEST_JSON) bands.value = changed
        else problem = "no room to store another band"
    }
    if (problem) return `${need.name}: ${problem}`
    need.low = low
    need.high = high
    // The goal of a motive moves with its bound.
    turn(need, need._direction)
    bands.saveSoon()
    return undefined
}

/** A stored band that today's firmware would refuse is dropped. */
export function loadBands(needs: Need[]): void {
    const kept: Bands = {}
    for (const need of needs) {
        const band = bands.value[need.name]
        if (!Array.isArray(band) || bandProblem(need, band[0] ?? undefined, band[1] ?? undefined)) continue
        kept[need.name] = band
        need.low = band[0] ?? undefined
        need.high = band[1] ?? undefined
    }
    bands.value = kept
}
