// A seeded sample of `npm run bench -- watch`, on two of its firmwares.
import { describe, expect, test } from "vitest"
import { type Device, generatedCase, runCase } from "../../bench/plants/mishaps"

const DEVICES: Device[] = [
    { setup: "both", speed: "middling", aim: "band" },
    { setup: "cooler", speed: "middling", aim: "target" },
]

describe.each(DEVICES)("a generated plant ($setup, $aim)", device => {
    // The slower ones would take too long here.
    const plants = Array.from({ length: 40 }, (_, seed) => generatedCase(seed + 1, device))
        .filter(({ lagSeconds, faultAtSeconds }) => lagSeconds < 150 && faultAtSeconds > 0)
        .slice(0, 4)

    test.each(plants)("raises no alert while all is well, and is not silent when: $fault (seed $seed)", async plant => {
        expect((await runCase(plant, false)).alerts).toEqual([])
        const { isSilent, isNamed, criticalAtMs } = await runCase(plant, true)
        expect(isSilent).toBe(false)
        if (plant.fault !== "stuck on" || criticalAtMs !== undefined) expect(isNamed).toBe(true)
    })
})
