import { join } from "node:path"
import { expect, test } from "vitest"
import { checkScenario } from "../../../sim/scenario/run"
import { loadScenario, scenarioFrom } from "../../../sim/scenario/scenario"
import { makeWorld } from "../../../sim/scenario/setting"
import { kilnRig, play, scratch } from "../kiln"

const worldOf = world => makeWorld(scenarioFrom({ duration: "1h", world }))
const after = (world, seconds, outputs = {}) => (world.step(seconds, outputs), world.read())

const bath = {
    masses: { water: 30_000 },
    links: [["water", "room", 5]],
    outputs: { heater: { into: "water", watts: 200 } },
    sensors: { water: { in: "water" } },
}

test("a heated mass follows its equation, however the time is cut up", async () => {
    const exact = 20 + 40 * (1 - Math.exp(-3600 / 6000))
    expect(after(await worldOf(bath), 3600, { heater: 1 }).water).toBeCloseTo(exact, 1)
    const world = await worldOf(bath)
    for (let step = 0; step < 12_000; step++) world.step(0.3, { heater: 1 })
    expect(world.read().water).toBeCloseTo(exact, 1)
})

test("a tiny mass on a strong link stays stable, and heat is conserved", async () => {
    const world = await worldOf({
        masses: { wire: { joulesPerKelvin: 0.01, start: 1000 }, block: { joulesPerKelvin: 0.99, start: 0 } },
        links: [["wire", "block", 5000]],
        sensors: { wire: { in: "wire" } },
    })
    expect(after(world, 10).wire).toBeCloseTo(10, 6)
})

test("a probe is late, slow and coarse as it is described", async () => {
    const world = await worldOf({
        masses: { water: 100 },
        upsets: [{ for: "1s", into: "water", watts: 1000 }],
        sensors: {
            late: { in: "water", delay: "30s" },
            slow: { in: "water", lag: "60s" },
            coarse: { in: "water", step: 4 },
        },
    })
    expect(after(world, 28)).toMatchObject({ late: 20, coarse: 32 })
    const { late, slow } = after(world, 32)
    expect(late).toBeCloseTo(30)
    expect(slow).toBeCloseTo(26.3, 0)
})

test("a sump fills by its upsets, a pump empties it, and a float and a meter tell", async () => {
    const world = await worldOf({
        tanks: { pit: { litres: 100, start: 0 }, butt: { litres: 20, start: 0 } },
        outputs: { pump: { from: "pit", into: "butt", litresPerMinute: 30 } },
        upsets: [{ at: "10m", for: "10m", every: "1h", into: "pit", litresPerMinute: 3 }],
        breaks: { burst: { into: "pit", litresPerMinute: 1 } },
        sensors: {
            gap: { levelIn: "pit", empty: 80, full: 30 },
            float: { levelIn: "pit", above: 50 },
            flow: { flowOf: "pump" },
        },
    })
    expect(after(world, 3600)).toEqual({ gap: expect.closeTo(65), float: 0, flow: 0 })
    expect(after(world, 3600)).toEqual({ gap: expect.closeTo(50), float: 1, flow: 0 })
    expect(after(world, 60, { pump: 1 })).toEqual({ gap: expect.closeTo(65), float: 0, flow: expect.closeTo(30) })
    expect(after(world, 120, { pump: 1 })).toEqual({ gap: 80, float: 0, flow: 0 })
    expect(world.summary().buttSpiltLitres.value).toBe(40)
    world.breakPart("burst")
    expect(after(world, 120).gap).toBeCloseTo(79)
})

test("one meter reads the flow of several outputs", async () => {
    const world = await worldOf({
        outputs: { beds: { litresPerMinute: 3 }, pots: { litresPerMinute: 2 } },
        sensors: { flow: { flowOf: ["beds", "pots"] } },
    })
    expect(after(world, 60, { pots: 1 }).flow).toBeCloseTo(2)
    expect(after(world, 60, { beds: 1, pots: 1 }).flow).toBeCloseTo(5)
})

test("warm air is dry until it is moistened, and a vent dries it again", async () => {
    const world = await worldOf({
        room: { mean: 20, humidity: 50 },
        masses: { box: { start: 37.5 } },
        air: { box: { m3: 0.1, m3PerHour: 0.2 } },
        outputs: { mister: { into: "box", gramsPerHour: 4 }, vent: { into: "box", m3PerHour: 5 } },
        sensors: { humidity: { humidityIn: "box" } },
    })
    // 8.6 g/m³ of the 45 that it can hold, and then 20 more.
    expect(after(world, 20_000).humidity).toBeCloseTo(19.2, 0)
    expect(after(world, 20_000, { mister: 1 }).humidity).toBeCloseTo(63.9, 0)
    expect(after(world, 1000, { mister: 1, vent: 1 }).humidity).toBeLessThan(22)
    expect(world.surroundings().humidity).toBeCloseTo(50)
})

test("the sun warms a collector by day only", async () => {
    const world = await worldOf({
        climate: "summer",
        startHour: 0,
        masses: { collector: 5000 },
        links: [["collector", "outdoors", 10]],
        upsets: [{ into: "collector", watts: 1000, bySun: true }],
        sensors: { collector: { in: "collector" }, outside: { in: "outdoors" } },
    })
    const lead = ({ collector, outside }) => collector - outside
    expect(lead(after(world, 3 * 3600))).toBeCloseTo(0, 0)
    expect(lead(after(world, 9 * 3600))).toBeCloseTo(85, -0.5)
})

test("a light sensor follows a lamp or the sun, in its own unit", async () => {
    const sensors = { inside: { follows: "lamp", empty: 5, full: 405 }, outside: { sun: true, full: 100_000 } }
    const world = await worldOf({ climate: "summer", startHour: 12, sensors })
    expect(world.read()).toEqual({ inside: 5, outside: 85_000 })
    expect(after(world, 1, { lamp: 0.5 }).inside).toBe(205)
})

test("a number in quotes is that number", async () => {
    const quoted = JSON.parse(JSON.stringify(bath), (_, value) => (typeof value === "number" ? String(value) : value))
    expect(after(await worldOf(quoted), 600, { heater: 1 })).toEqual(after(await worldOf(bath), 600, { heater: 1 }))
})

const KILN = `masses: { bricks: 20000 }
links: [[bricks, room, 2]]
outputs:
  burner: { into: bricks, watts: 3600 }
sensors:
  heat: { in: bricks }
`

test("a world's file closes the loop, and the keys beside it replace its own", async () => {
    const folder = scratch({ "w.yaml": KILN, "s.yaml": "duration: 20m\nworld: { file: w.yaml, start: 380 }" })
    const { summary } = await play(loadScenario(join(folder, "s.yaml")))
    expect(summary.sensors.heat).toMatchObject({ min: expect.closeTo(380, -1), max: expect.closeTo(400, -0.5) })
})

test.each([
    ["burner:", "burnr:", 'w.yaml:4: no output "burnr"; did you mean "burner"?'],
    ["heat:", "haet:", 'w.yaml:6: no sensor "haet"; did you mean "heat"?'],
    ["in: bricks", "in: brick", 'w.yaml:6: the world has no mass "brick"; did you mean "bricks"?'],
    ["[bricks, room", "[bricks, rom", 'w.yaml:2: the world has no mass "rom"; did you mean "room"?'],
    ["into: bricks, ", "", 'w.yaml:4: "watts" needs "into"'],
    ["in: bricks", "follows: vnt", 'w.yaml:6: no output "vnt"; did you mean "vent"?'],
    ["watts:", "wats:", 'w.yaml:4: no key "wats"; did you mean "watts"?'],
    ["20000", "0", 'w.yaml:1: "bricks" must be above 0'],
    ["into: bricks", "into: room", 'w.yaml:4: "room" keeps its temperature'],
])("a world with %s written as %s is refused at its line", async (right, wrong, message) => {
    const folder = scratch({ "w.yaml": KILN.replace(right, wrong), "s.yaml": "duration: 1m\nworld: { file: w.yaml }" })
    await expect(checkScenario(loadScenario(join(folder, "s.yaml")), kilnRig())).rejects.toThrow(message)
})
