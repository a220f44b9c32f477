import { expect, test } from "vitest"
import { scenarioFrom, writtenAction } from "../../../sim/scenario/scenario"
import { Session } from "../../../sim/session/session"
import { kilnRig, play, scratch } from "../kiln"

const world = {
    masses: { bricks: 36_000 },
    start: 500,
    outputs: { burner: { into: "bricks", watts: 3600 } },
    sensors: { heat: { in: "bricks" } },
}
const cellar = () => kilnRig("cellar.ts")
const failures = run =>
    run.checks.filter(({ verdict }) => verdict !== "passed").map(({ text, detail }) => `${text}: ${detail}`)

test("a stuck output works on the world while it is told off, but not in a power cut", async () => {
    const run = await play({
        duration: "10m",
        world,
        steps: [
            { at: "1m", fault: { burner: "stuck-on" }, for: "5m" },
            { at: "2m", power: "off", for: "1m" },
        ],
    })
    expect(run.of("output")).toEqual([])
    expect(run.summary.sensors.heat.max).toBeCloseTo(524)
})

test("a dead output is switched and does nothing", async () => {
    const run = await play({
        duration: "3m",
        world: { ...world, start: 300 },
        steps: [{ at: "0s", fault: { burner: "dead" } }],
    })
    expect(run.of("output", "burner").length).toBeGreaterThan(0)
    expect(run.summary.sensors.heat.max).toBe(300)
})

test("a weak supply resets the board as its output starts, and no other's start does", async () => {
    const run = await play({
        duration: "1m",
        sensors: { heat: 800 },
        steps: [
            { at: "0s", fault: { burner: "weak-supply" } },
            { at: "30s", expect: { vent: 0.3, boots: 1 } },
            { at: "30s", set: { heat: 300 } },
        ],
    })
    const [on, off] = run.of("output", "burner")
    expect(failures(run)).toEqual([])
    expect(off.t - on.t).toBeLessThan(5)
    expect(run.of("reset")[0]).toMatchObject({ by: "brownout", t: off.t })
})

test("a guard that is open cuts a stuck output", async () => {
    const { summary } = await play(
        {
            duration: "6m",
            world: {
                masses: { pot: 6000 },
                start: 30,
                outputs: { heater: { into: "pot", watts: 100 } },
                sensors: { water: { in: "pot" } },
            },
            steps: [
                { at: "1m", fault: { heater: "stuck-on" } },
                { at: "3m", override: { mains: "off" } },
            ],
        },
        cellar(),
    )
    expect(summary.sensors.water.max).toBeCloseTo(32, 1)
})

test("settings, timed overrides, contacts and derived sensors can be steered and expected", async () => {
    const run = await play(
        {
            duration: "8m",
            sensors: { water: 28 },
            always: { overrideHolds: "1s" },
            steps: [
                {
                    at: "1m",
                    expect: {
                        heater: "off",
                        depth: { min: 20, max: 20 },
                        water: { min: 28, max: 28 },
                        reading: { float: { max: 0 } },
                    },
                },
                {
                    at: "1m",
                    setting: { goal: 35 },
                    set: { gap: 55, float: 1 },
                    expect: { depth: { min: 45, max: 45 } },
                },
                { at: "2m", expect: { heater: "on", pump: "on", reading: { float: { min: 1 } } } },
                { at: "2m", override: { pump: { to: "off", for: "2m" } }, expect: { pump: "off" } },
                { at: "3m50s", expect: { pump: "off" } },
                { at: "4m20s", expect: { pump: "on" } },
                { at: "5m", power: "cycle" },
                { at: "6m", expect: { heater: "on" } },
                { at: "6m", fault: { gap: 90 } },
                { at: "6m20s", expect: { depth: { min: 45, max: 45 }, reading: { depth: { max: 10 } } } },
                { at: "7m", setting: { goal: 99 } },
            ],
        },
        cellar(),
    )
    expect(failures(run)).toEqual(["at 7m, setting goal 99: goal: must be a number from 10 to 40, not 99"])
})

test("a button is pressed for a short time or a long one", async () => {
    const steps = [
        { at: "10s", press: "warmer", expect: { heater: "on" }, within: "20s" },
        { at: "40s", press: { warmer: "long" }, expect: { heater: "off" }, within: "20s" },
        { at: "50s", expect: { settings: { goal: 10 } } },
        { at: "50s", expect: { settings: { goal: 35 } } },
    ]
    expect(failures(await play({ duration: "1m", steps }, cellar()))).toEqual([
        "at 50s, the setting goal is 35: it is 10",
    ])
})

test("a contact's log is never replayed halfway", async () => {
    const folder = scratch({ "log.csv": "time,float\n2024-01-01 10:00,0\n2024-01-01 10:01,1\n2024-01-01 10:02,1\n" })
    const steps = [
        { at: "15s", expect: { reading: { float: { min: 0, max: 0 } } }, for: "40s" },
        { at: "80s", expect: { reading: { float: { min: 1, max: 1 } } }, for: "30s" },
    ]
    const scenario = scenarioFrom({ duration: "2m", sensors: { float: { replay: "log.csv" } }, steps }, folder)
    expect((await play(scenario, cellar())).verdicts).toEqual(["passed", "passed"])
})

test("the link can be crashed in any firmware, and control goes on", async () => {
    const steps = [
        { at: "20s", crash: "link" },
        { at: "21s", expect: { running: "link", restarts: { link: 1, mind: 0 }, burner: "on" } },
    ]
    expect((await play({ duration: "30s", sensors: { heat: 100 }, steps })).verdict).toBe("passed")
})

test("each boot is told which sensors no output can move, unless the scenario asks to hold back", async () => {
    const opened = async scenario => {
        const run = await play(
            { duration: "50s", steps: [{ at: "25s", power: "cycle" }], ...scenario },
            kilnRig("open-loop.ts"),
        )
        return run.of("log").map(({ text }) => text)
    }
    const sensors = { first: { in: "room" }, second: { in: "room" } }
    expect(await opened({})).toEqual(["true true", "true true"])
    expect(await opened({ holdBack: true })).toEqual(["false false", "false false"])
    expect(await opened({ world: { sensors } })).toEqual(["false false", "false false"])
    expect(await opened({ world: { sensors }, sensors: { second: 3 } })).toEqual(["false true", "false true"])
    const steps = [
        { at: "0s", set: { first: 3 } },
        { at: "20s", set: { first: "auto" } },
        { at: "25s", power: "cycle" },
    ]
    expect(await opened({ world: { sensors }, steps })).toEqual(["true false", "false false"])
})

test("the simulator learns a firmware's guards, derived sensors and critical values", async () => {
    const { guards, derived, criticals } = await Session.describe(cellar().program)
    expect([...guards]).toEqual([["mains", ["heater"]]])
    expect(derived.get("water")).toMatchObject({ sources: ["left", "right"], isAgreeing: true })
    expect(criticals).toEqual([
        { sensor: "water", high: 45 },
        { sensor: "depth", high: 60 },
    ])
})

test.each([
    [{ fault: { heater: "frozen" } }, "it is an output, whose faults are dead, stuck-on, weak-supply"],
    [{ fault: { gap: "dead" } }, 'no output "gap"; it is a sensor'],
    [{ fault: { heater: "stuckon" } }, 'did you mean "stuck-on"?'],
    [{ fault: { gap: { coarse: 0 } } }, '"coarse" must be above 0'],
    [{ set: { depth: 3 } }, '"depth" is derived; change gap instead'],
    [{ setting: { gaol: 3 } }, 'no setting "gaol"; did you mean "goal"?'],
    [{ band: { warmth: { low: 3 } } }, 'no need "warmth"; there are none'],
])("the step %j is refused", async (step, message) => {
    await expect(play({ duration: "1m", steps: [{ at: "0s", ...step }] }, cellar())).rejects.toThrow(message)
})

test.each([
    { step: "fault", name: "a", value: "drifting", amount: -2 },
    { step: "override", name: "a", value: "on", forMs: 60_000 },
    { step: "band", name: "a", low: 3 },
    { step: "setting", name: "a", value: "lager" },
    { step: "target", name: "a", value: 56 },
    { step: "mode", name: "a", value: "off" },
    { step: "press", name: "a", value: "long" },
    { step: "release", name: "a" },
])("a $step is written as it is read", action => {
    expect(
        scenarioFrom({ duration: "1m", steps: [{ at: "0s", ...writtenAction(action) }] }).timeline[0].action,
    ).toEqual(action)
})
