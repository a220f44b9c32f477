import { expect, test } from "vitest"
import { meanLevel, MINUTE_MS, near, passes } from "./rig"

/** Full power gives 2.8 °C a minute, and 180 W of the 800 hold 56 °C. */
const world = {
    masses: { element: 2000, water: 15_000 },
    links: [["element", "water", 25], ["water", "room", 5]], // prettier-ignore
    outputs: { heater: { into: "element", watts: 800 } },
    sensors: { water: { in: "water", lag: "15s", step: 0.0625 } },
    breaks: { lid: { link: ["water", "room", 30] } },
}
const held = { water: near(56, 0.5) }
const neverOver = { between: { water: { max: 56.5 } } }
const pot = (scenario: object) => passes("pot", { world, ...scenario })

test("a relay holds a target from the first warm-up, within its minimum times, and says what it has learned", async () => {
    const run = await pot({
        duration: "1h",
        always: { ...neverOver, minOn: { heater: "10s" }, minOff: { heater: "15s" } },
        steps: [{ at: "22m", expect: held, for: "38m" }],
    })
    expect(run.of("alert")).toEqual([])
    expect(run.of("decision").map(({ text }) => text)).toEqual([expect.stringMatching(/^heat on: warmth .* under 56$/)])
    const said = /^(.+) °C a minute, (\d+) s late, (\d+) % holds 56$/.exec(run.of("learned").at(-1).text)!
    expect(Math.abs(Number(said[1]) - 2.8)).toBeLessThan(0.5)
    expect(Math.abs(Number(said[2]) - 90)).toBeLessThan(30)
    expect(Math.abs(Number(said[3]) - 22.5)).toBeLessThan(3)
})

test("the second start is better than the first, on a warm-up that is too short to learn from", async () => {
    const highest = async (damage: object) => {
        const run = await pot({ duration: "1h", steps: [{ at: "40m", ...damage, power: "off", for: "3m" }] })
        return run.summary.sensors.water.max
    }
    expect(await highest({})).toBeLessThan(56.5)
    expect(await highest({ store: "erased" })).toBeGreaterThan(56.5)
})

test("a first start with no warm-up learns from the swings of a thermostat", async () => {
    // This heater is so slight that the reading hardly coasts.
    const outputs = { heater: { into: "water", watts: 300 } }
    const steps = [{ at: "40m", expect: { water: near(56, 0.25) }, for: "20m" }]
    const run = await pot({ duration: "1h", world: { ...world, start: 56, outputs }, steps })
    expect(run.of("learned").at(-1).text).toContain("holds 56")
})

test.each([
    ["the probe is absent", { fault: { water: "absent" } }],
    ["a person holds the heater off", { override: { heater: "off" } }],
    ["the need is off", { mode: { warmth: "off" } }],
    ["the lid is open", { break: "lid" }],
])("nothing winds up while %s", async (_, upset) => {
    const steps = [
        { at: "30m", ...upset, for: "15m" },
        { at: "45m", expect: { water: { max: 52 } } },
        { at: "60m", expect: held, for: "10m" },
    ]
    const run = await pot({ duration: "70m", always: { between: { water: { max: 57 } } }, steps })
    expect(run.of("alert").filter(({ name }) => name !== "water")).toEqual([])
})

test("a probe that falls out calls a person and rations the heater, until it is put back", async () => {
    const run = await pot({
        duration: "3h",
        steps: [
            { at: "1h", fault: { water: "displaced" }, for: "1h" },
            { at: "170m", expect: { ...held, noAlert: true }, for: "10m" },
        ],
    })
    const rates = run.of("learned").map(({ text }) => parseFloat(text))
    expect(Math.min(...rates)).toBeGreaterThan(2)
    expect(run.of("alert")[0].t / MINUTE_MS - 60).toBeLessThan(18)
    expect(meanLevel(run, "heater", 80, 120)).toBeLessThan(0.3)
    expect(run.summary.sensors.water.max).toBeLessThan(80)
})

test.each([
    ["a heater that dies", { heater: "dead" }, "heater has no effect"],
    ["a relay that welds", { heater: "stuck-on" }, "heater may be stuck on"],
    ["a probe that freezes", { water: "frozen" }, "water"],
])("%s is named", async (_, fault, text) => {
    const run = await pot({ duration: "100m", steps: [{ at: "40m", fault }] })
    expect(run.of("alert").map(alert => alert.text)).toContainEqual(expect.stringContaining(text))
})

test("no reason says that a heater is on for water that is too hot", async () => {
    const run = await pot({ duration: "40m", steps: [{ at: "30m", target: { warmth: 35 } }] })
    expect(run.of("decision").at(-1).text).toMatch(/^heat off: warmth [\d.]+ °C is over 35$/)
    expect(run.of("decision").at(-1).t).toBeLessThan(31 * MINUTE_MS)
})

test("a changed target is stored, and a long wait for the water to cool is no fault", async () => {
    const steps = [
        { at: "30m", target: { warmth: 35 } },
        { at: "30m10s", power: "cycle" },
        { at: "31m", expect: { heater: "off", targets: { warmth: 35 } }, for: "35m" },
        { at: "85m", expect: { water: near(35, 0.5) }, for: "15m" },
    ]
    expect((await pot({ duration: "100m", steps })).of("alert")).toEqual([])
})

test.each([0.0625, 0.5])(
    "a quiet probe with steps of %s °C holds the target, and is not taken for stuck",
    async step => {
        const steps = [
            { at: "0s", fault: { water: { coarse: step } } },
            { at: "25m", expect: held, for: "155m" },
        ]
        const run = await pot({
            duration: "3h",
            world: { ...world, sensors: { water: { in: "water", lag: "15s" } } },
            steps,
        })
        expect(run.of("alert")).toEqual([])
    },
)
