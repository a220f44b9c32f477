// Plants from seeds, across and beyond the speeds, lags and probes of the named ones.
import { seededRandom } from "../../support/random"
import type { Link, Output, Plant } from "./plant"
import { hoursToReach } from "./quick-run"

const KINDS = ["heater", "heater", "cooler", "both", "levels"] as const
const PROBE_STEPS = [0.01, 0.0625, 0.1, 0.25, 0.5]
const PROBE_PERIODS_SECONDS = [1, 2, 5, 10, 30]
/** The mass that the probe is in. Its size only scales the watts. */
const LOAD_J_PER_K = 10_000

const largestUpTo = (choices: number[], most: number): number => choices.findLast(each => each <= most) ?? choices[0]

/** The same seed gives the same plant. Seeds take turns at the kinds of output. */
export function generatedPlant(seed: number): Plant {
    const random = seededRandom(Math.floor(seededRandom(seed)() * 2 ** 32))
    const kind = KINDS[seed % KINDS.length]
    for (;;) {
        const plant = draw(`${kind}-${seed}`, kind, random)
        plant.scoredFromHours = hoursToReach(plant)
        if (plant.scoredFromHours < plant.upsets![0].atHours / 2) return plant
    }
}

function draw(name: string, kind: (typeof KINDS)[number], random: () => number): Plant {
    const between = (low: number, high: number): number => low * (high / low) ** random()
    const side = kind === "cooler" || (kind === "both" && random() < 0.5) ? -1 : 1
    const lagSeconds = kind === "levels" ? between(8, 400) : between(25, 5000)
    const gapK = side > 0 && kind !== "both" ? between(5, lagSeconds < 100 ? 150 : 50) : between(4, 18)
    const warmUpSeconds = lagSeconds * between(2.5, 30)
    const holdingShare = kind === "both" ? between(0.03, 0.2) : between(0.08, 0.6)
    const start = 18 + 6 * random()
    const target = Math.round(2 * (start + side * gapK)) / 2
    const roomGapK = kind === "both" ? between(1, 4) : gapK * between(0.9, lagSeconds > 1000 ? 3 : 1.2)

    const masses: Record<string, number> = { load: LOAD_J_PER_K }
    const links: Link[] = []
    /** Hangs a mass on another, so that it follows with this time constant. */
    const hang = (mass: string, on: string, share: number, seconds: number): void => {
        masses[mass] = share * LOAD_J_PER_K
        links.push([mass, on, masses[mass] / (1 + share) / seconds])
    }
    const hasWall = random() < 0.5
    if (hasWall) hang("wall", "load", between(0.05, 3), lagSeconds * 0.7)
    hang("element", hasWall ? "wall" : "load", between(0.02, 0.2), lagSeconds * (hasWall ? between(0.08, 0.4) : 0.8))
    if (random() < 0.3) hang("contents", "load", between(0.5, 3), lagSeconds * between(1, 5))
    const watts = (Object.values(masses).reduce((sum, each) => sum + each) * gapK) / warmUpSeconds
    const lossWattsPerK = (holdingShare * watts) / roomGapK
    links.push([hasWall && random() < 0.5 ? "wall" : "load", "room", lossWattsPerK])

    // What a thermostat would coast by; people ask for a tolerance, and buy a probe, to suit.
    const coastK = (gapK * lagSeconds) / warmUpSeconds
    const tolerance = Math.max(0.2, Math.round(10 * coastK * between(0.05, 0.25)) / 10, Math.round(target / 15) / 10)
    const minimumSeconds = Math.ceil(lagSeconds * between(0.015, 0.15))
    const output = (into: string, outputWatts: number): Output => {
        if (kind === "levels") return { into, watts: outputWatts, levels: true }
        const minOnSeconds = outputWatts > 0 ? minimumSeconds : Math.ceil(1.5 * minimumSeconds)
        return { into, watts: outputWatts, minOnSeconds, minOffSeconds: minimumSeconds * (outputWatts > 0 ? 1 : 3) }
    }
    const first = output("element", side * watts)
    const second = kind === "both" ? output(hasWall ? "wall" : "element", -side * watts * between(0.4, 2)) : undefined

    const hours = Math.min(150, (3 * warmUpSeconds + lagSeconds * between(50, 120)) / 3600)
    const when = { atHours: hours * 0.55, forMinutes: (lagSeconds * between(0.7, 20)) / 60 }
    const upsetWatts = (kind === "both" ? side : -side) * watts * between(0.08, 0.4)
    const lid: Link = ["load", "room", lossWattsPerK * between(0.5, 4)]
    return {
        name,
        hours,
        start,
        target,
        tolerance,
        room: { mean: target - side * roomGapK, swing: kind === "both" ? 4 : Math.min(4, 0.3 * roomGapK) * random() },
        masses,
        links,
        heater: side > 0 ? first : second,
        cooler: side > 0 ? second : first,
        probe: {
            in: "load",
            lagSeconds: lagSeconds * between(0.03, 0.35),
            delaySeconds: random() < 0.5 ? 0 : lagSeconds * between(0.02, 0.3),
            step: largestUpTo(PROBE_STEPS, tolerance * between(0.15, 0.5)),
            periodSeconds: largestUpTo(PROBE_PERIODS_SECONDS, lagSeconds * between(0.005, 0.06)),
        },
        upsets: [
            kind === "both" || random() < 0.5
                ? { ...when, into: "load", watts: upsetWatts }
                : { ...when, forMinutes: (lagSeconds * between(0.3, 3)) / 60, link: lid },
        ],
        scoredFromHours: 0,
    }
}
