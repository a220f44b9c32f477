import { expect, test } from "vitest"
import { contest, controller } from "../../bench/mind/contest"
import { floor } from "../../bench/mind/floor"

test.each([
    ["winter", "door"],
    ["desert", "fan"],
] as const)("the floor is under the greenhouse, and near it: %s, with a broken %s", async (climate, broken) => {
    const trial = { world: { climate }, hours: 10, broken }
    const [least, real] = [floor(trial), await contest(controller("."), trial)]
    expect(least.degreeHours).toBeLessThanOrEqual(real.degreeHours)
    // The floor may heat ahead of the fault, which in so short a run is worth a quarter.
    expect(least.degreeHours).toBeGreaterThan(0.7 * real.degreeHours)
    expect(least.energyKwh).toBeLessThanOrEqual(real.energyKwh)
})
