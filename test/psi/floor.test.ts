import { expect, test } from "vitest"
import { contest, controller } from "../../bench/mind/contest"
import { floor, KWH_PER_DEGREE_HOUR } from "../../bench/mind/floor"

test.each([
    ["winter", "door"],
    ["desert", "fan"],
] as const)("the floor is under the greenhouse, and near it: %s, with a broken %s", async (climate, broken) => {
    const trial = { world: { climate }, hours: 10, broken }
    const [least, real] = [floor(trial), await contest(controller("."), trial)]
    expect(least.degreeHours).toBeLessThanOrEqual(real.degreeHours)
    // The floor may heat ahead of the fault, which in so short a run is worth a quarter.
    expect(least.degreeHours).toBeGreaterThan(0.7 * real.degreeHours)
    // A colder house loses less, which the benchmark allows for too.
    const savedKwh = KWH_PER_DEGREE_HOUR * (real.degreeHours - least.degreeHours)
    expect(least.energyKwh - savedKwh).toBeLessThanOrEqual(real.energyKwh)
})
