import { expect, test } from "vitest"
import { meanLevel, near, passes } from "./rig"

/** 20 W of the 100 hold 40 °C. */
const cabinet = {
    masses: { element: 300, air: 2000 },
    links: [["element", "air", 3], ["air", "room", 1]], // prettier-ignore
    outputs: { heater: { into: "element", watts: 100 } },
    sensors: { air: { in: "air", lag: "20s" } },
}

test("an output with levels is set to the level that holds, and never over its action's", async () => {
    const steps = [{ at: "25m", expect: { air: near(40, 0.15), heater: { min: 0.01, max: 0.45 } }, for: "10m" }]
    const run = await passes("cabinet", { duration: "35m", world: cabinet, steps })
    expect(Math.max(...run.of("output", "heater").map(({ value }) => value))).toBeCloseTo(0.8)
    expect(meanLevel(run, "heater", 25, 35)).toBeCloseTo(0.2, 1)
})

test("a target follows its setting, but not past a critical value", async () => {
    await passes("cabinet", {
        duration: "50m",
        world: cabinet,
        steps: [
            { at: "20m", target: { warmth: 45 } },
            { at: "21m", power: "cycle" },
            { at: "35m", expect: { settings: { goal: 45 }, air: near(45, 0.5), noAlert: true } },
            { at: "36m", setting: { goal: 80 } },
            { at: "37m", expect: { alert: "warmth", targets: { warmth: 45 }, air: near(45, 0.5) }, for: "10m" },
        ],
    })
})

test("a target gives way to a more urgent need across an interlock, says so, and comes back", async () => {
    await passes("cabinet", {
        duration: "50m",
        world: cabinet,
        always: { neverTogether: ["heater", "fan"], between: { air: { max: 40.5 } } },
        steps: [
            { at: "25m", set: { fumes: 300 } },
            { at: "26m", expect: { fan: "on", decision: "heat waits (interlock)" } },
            { at: "30m", set: { fumes: 100 } },
            { at: "42m", expect: { air: near(40, 0.5), noAlert: true }, for: "8m" },
        ],
    })
})

/** The room is at 20 °C, so the programme needs the cooler first, and the heater in the end. */
const chamber = {
    masses: { coil: 1000, air: 2000, beer: 20_000 },
    links: [["coil", "air", 8], ["air", "beer", 8], ["air", "room", 2]], // prettier-ignore
    outputs: { heater: { into: "air", watts: 60 }, cooler: { into: "coil", watts: -80 } },
    sensors: { beer: { in: "beer", lag: "1m", step: 0.0625 } },
}

test("a compressor and a heater follow a ramp without undoing each other, and go on after a power cut", async () => {
    const run = await passes("chamber", {
        duration: "15h",
        world: chamber,
        always: { neverTogether: ["heater", "cooler"], minOn: { cooler: "3m" }, minOff: { cooler: "5m" } },
        steps: [
            // The hold of four hours began only when the beer had come down.
            { at: "2h", expect: { beer: near(12, 0.4), targets: { warmth: 12 } }, for: "2h30m" },
            { at: "7h50m", expect: { beer: near(18, 0.4) } },
            { at: "8h", power: "off", for: "1h" },
            { at: "9h50m", expect: { beer: near(19.7, 0.7) } },
            { at: "13h", expect: { beer: near(24, 0.4), targets: { warmth: 24 } }, for: "2h" },
        ],
    })
    expect(run.of("alert")).toEqual([])
    // The heater may brake the end of the first approach, but has no part in holding the cold.
    expect(meanLevel(run, "heater", 0, 90)).toBeLessThan(0.05)
    expect(meanLevel(run, "heater", 90, 4.5 * 60)).toBe(0)
    expect(meanLevel(run, "cooler", 10 * 60, 15 * 60)).toBe(0)
})

const tank = {
    start: 27,
    masses: { element: 3000, water: 40_000 },
    links: [["element", "water", 25], ["water", "room", 8]], // prettier-ignore
    outputs: {
        cheap: { into: "element", watts: 300 },
        dear: { into: "element", watts: 300 },
        tap: { into: "water", watts: -800 },
    },
    sensors: { water: { in: "water", lag: "20s" } },
    breaks: { frost: { into: "water", watts: -350 }, sun: { into: "water", watts: 150 } },
}

test("the cheapest action holds a target; another backs it up, and a dose serves the side that has no other", async () => {
    const run = await passes("tank", {
        duration: "4h",
        world: tank,
        steps: [
            { at: "30m", expect: { water: near(30, 0.5), dear: "off", tap: "off" }, for: "30m" },
            { at: "1h", break: "frost", for: "1h" },
            { at: "160m", expect: { water: near(30, 0.5), dear: "off", tap: "off" }, for: "20m" },
            { at: "3h", break: "sun" },
        ],
    })
    expect(meanLevel(run, "dear", 60, 120)).toBeGreaterThan(0.2)
    expect(meanLevel(run, "tap", 180, 240)).toBeGreaterThan(0.03)
    expect(run.summary.sensors.water.max).toBeLessThan(32)
    expect(run.of("alert")).toEqual([])
})

test("a probe that falls out at the cooler's pace still gets the heater rationed", async () => {
    const steps = [{ at: "57m", fault: { water: "displaced" } }]
    const run = await passes("tank", { seed: 2, duration: "2h", world: tank, steps })
    const alerts = run.of("alert").map(({ text }) => text)
    // The backup takes over, and the probe cannot follow that one either.
    expect(alerts).toEqual(["cheap", "dear"].map(name => expect.stringContaining(`${name} has no effect`)))
    expect(meanLevel(run, "cheap", 90, 120)).toBeLessThan(0.4)
})
