// The format of plants.json, which plant.mjs makes a world of.
import { readFileSync } from "node:fs"

export type Link = [a: string, b: string, wattsPerK: number]

export interface Output {
    into: string
    watts: number
    minOnSeconds?: number
    minOffSeconds?: number
    levels?: boolean
}

export interface Score {
    /** The true distance from the target, summed from `scoredFromHours`. */
    errorKh: number
    /** The furthest past the target before the first upset. */
    overshootK: number
    switchings: number
}

export interface Rivals {
    autotunedPid: Score
    bestPid: Score
}

export interface Plant {
    name: string
    hours: number
    start: number
    target: number
    tolerance: number
    /** A daily sine about the mean. */
    room: { mean: number; swing?: number }
    /** J/K by name. */
    masses: Record<string, number>
    links: Link[]
    heater?: Output
    cooler?: Output
    probe: { in: string; lagSeconds: number; delaySeconds?: number; step: number; periodSeconds: number }
    upsets?: { atHours: number; forMinutes: number; into?: string; watts?: number; link?: Link }[]
    /** When full power would first have reached the target. */
    scoredFromHours: number
    rivals?: Rivals
}

export function namedPlants(): Plant[] {
    return JSON.parse(readFileSync(new URL("plants.json", import.meta.url), "utf8")) as Plant[]
}
