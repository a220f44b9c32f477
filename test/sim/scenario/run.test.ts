import { join } from "node:path"
import { expect, test } from "vitest"
import { loadScenario } from "../../../sim/scenario/scenario"
import { compileFirmware } from "../../../sim/trial/firmware"
import { vmRig, VmTarget } from "../../../sim/targets/vm/vm-target"
import { kilnFolder, kilnRig, play, scratch } from "../kiln"

const cold = { heat: 100 }
const levels = run => run.of("output", "burner").map(({ t, value }) => [Math.round(t / 1000), value])

test("events come in order of time, with the boot first and the summary last", async () => {
    const { events, of, summary } = await play({ duration: "1m30s", sensors: cold })
    expect(events[0].kind).toBe("boot")
    expect(events.at(-1)).toMatchObject({ kind: "summary", t: 90_000, boots: 1, restarts: 0 })
    expect(events.every(({ t }, index) => Number.isInteger(t) && t >= (events[index - 1]?.t ?? 0))).toBe(true)
    expect(of("start").map(({ name }) => name)).toEqual(expect.arrayContaining(["burner", "vent", "heat", "mind"]))
    expect(of("flashWrite").length).toBeGreaterThan(0)
    const [on, off] = of("output", "burner")
    expect(summary.outputs.burner.onSeconds).toBeGreaterThanOrEqual((off.t - on.t) / 1000)
    expect(summary.energyKwh).toBeCloseTo(summary.outputs.burner.onSeconds / 1000, 3)
})

test("a sensor left out reads its typical value, and a dimmer's level arrives", async () => {
    const run = await play({ duration: "2m", steps: [{ at: "1m", set: { heat: 800 } }] })
    expect(run.of("output").map(({ name, value }) => [name, value])).toEqual([["vent", 0.3]])
    expect(run.summary.sensors.heat).toMatchObject({ min: 500, mean: 650, max: 800 })
})

test("the same seed gives the same run, and another seed another", async () => {
    const [first, again, other] = await Promise.all(
        [1, 1, 2].map(seed => play({ duration: "20m", seed, sensors: { heat: 400 } })),
    )
    expect(again.events).toEqual(first.events)
    expect(levels(other)).not.toEqual(levels(first))
})

test("a power cut turns an output off at once, and the board boots when the power is back", async () => {
    const run = await play({ duration: "3m", sensors: cold, steps: [{ at: "20s", power: "off", for: "2m" }] })
    expect(run.of("output")[1]).toEqual({ t: 20_000, kind: "output", name: "burner", value: 0 })
    expect(run.of("boot").map(({ t }) => Math.floor(t / 10_000))).toEqual([0, 14])
    expect(run.of("panic")).toEqual([])
})

test("a panic leaves an output driven until the program is back", async () => {
    const run = await play({ duration: "40s", sensors: cold, steps: [{ at: "20s", panic: true }] })
    expect(run.of("panic")).toMatchObject([{ code: 911 }])
    expect(levels(run)[1]).toEqual([25, 0])
})

test("time counts from the scenario's start whatever the uptime, and a reboot is no panic", async () => {
    const run = await play({ duration: "2m", uptime: "49d", sensors: cold })
    expect(run.of("reset")).toMatchObject([{ by: "reboot" }])
    expect(run.of("boot").map(({ t }) => t < 5000)).toEqual([true, true])
    expect(run.of("panic")).toEqual([])
    expect(run.of("output")[0].value).toBe(1)
})

test("a command at 0s, or while the power is off, is delivered after the boot", async () => {
    const steps = [
        { at: "0s", crash: "vent" },
        { at: "20s", power: "off", for: "10s" },
        { at: "25s", override: { burner: "off" } },
        { at: "30s", expect: { burner: "off" }, for: "2m" },
    ]
    const run = await play({ duration: "3m", sensors: cold, steps })
    expect(run.of("exit")).toMatchObject([{ name: "vent", reason: "crash" }])
    expect(run.verdicts).toEqual(["passed"])
})

test("what is written after a command in the same step meets its effect", async () => {
    const step = { at: "20s", override: { burner: "off" }, expect: { burner: "off" }, power: "cycle" }
    const run = await play({ duration: "3m", sensors: cold, steps: [step] })
    expect(run.verdicts).toEqual(["passed"])
    expect(levels(run).at(-1)).toEqual([20, 0])
})

test("a crash in the firmware's own code comes with its source line", async () => {
    const run = await play({ duration: "8s", sensors: { heat: 995 } })
    expect(run.of("exit")[0]).toMatchObject({ name: "mind", reason: "crash", message: "molten", source: "kiln.ts:13" })
})

test("each kind of expectation passes when it is so, and else says what is", async () => {
    const cases = [
        [{ burner: "off" }, { burner: "on" }, "it is off"],
        [{ vent: { max: 0.1 } }, { vent: 0.3 }, "it is off"],
        [{ heat: { min: 99 } }, { heat: { min: 101 } }, "it is 100"],
        [{ alert: "heat" }, { alert: "burner" }, "active alerts: heat"],
        [{ noAlert: "burner" }, { noAlert: true }, "active alerts: heat"],
        [{ alert: true }, { alert: false }, "active alerts: heat"],
        [{ reading: { heat: "absent" } }, { reading: { heat: { min: 0 } } }, "it is absent"],
        [{ restarts: { vent: 1 } }, { restarts: { vent: { min: 2 } } }, "it is 1"],
        [{ boots: 1 }, { panics: 1 }, "it is 0"],
        [{ running: "mind" }, { decision: "burner" }, "there is none"],
    ]
    const steps = cases.flatMap(([right, wrong]) => [right, wrong].map(expect => ({ at: "2m", expect })))
    const run = await play({
        duration: "3m",
        sensors: cold,
        steps: [{ at: "10s", fault: { heat: "nan" }, crash: "vent" }, ...steps],
    })
    expect(run.checks.map(({ detail }) => detail)).toEqual(cases.flatMap(([, , detail]) => [undefined, detail]))
    expect(run.verdict).toBe("failed")
})

test("`within` waits for a condition, and `for` sees any lapse", async () => {
    const expectOn = (at, span) => ({ at, expect: { burner: "on" }, ...span })
    const verdictOf = async step => (await play({ duration: "3m", sensors: cold, steps: [step] })).verdict
    expect(await verdictOf(expectOn("0s", { within: "1s" }))).toBe("failed")
    expect(await verdictOf(expectOn("0s", { within: "20s", for: "40s" }))).toBe("passed")
    expect(await verdictOf(expectOn("20s", { for: "90s" }))).toBe("failed")
})

test("a step that the target cannot do is skipped, and so is all that is expected after it", async () => {
    const open = setup => Object.assign(new VmTarget({ program: kilnRig().program, ...setup }), { setPower: undefined })
    const board = { ...kilnRig(), name: "the board", canSetUptime: false, open }
    const expectOff = at => ({ at, expect: { burner: "off" } })
    const run = await play(
        { duration: "1m", steps: [expectOff("5s"), { at: "10s", power: "cycle" }, expectOff("20s")] },
        board,
    )
    expect([run.verdicts, run.verdict]).toEqual([["passed", "skipped", "skipped"], "skipped"])
    expect(run.checks[1].detail).toBe("the board cannot cut its power")
    expect((await play({ duration: "1m", uptime: "1d", steps: [expectOff("5s")] }, board)).verdicts).toEqual([
        "skipped",
        "skipped",
    ])
})

test("a damaged store raises an alert, and the firmware runs on", async () => {
    for (const store of ["torn", "corrupt", "full"]) {
        const steps = [
            { at: "10s", store },
            { at: "20s", override: { vent: "on" } },
            { at: "1m", expect: { vent: "on", boots: 2 } },
        ]
        const run = await play({ duration: "1m", steps })
        expect([run.verdict, run.of("alert")[0]?.name], store).toEqual(["passed", "store"])
    }
})

test("a firmware with no parts and a tree of its own runs, crashes and panics", async () => {
    const steps = ["10s", "20s"].map(at => ({ at, crash: "worker" }))
    const run = await play({ duration: "30s", steps }, kilnRig("plain-tree.ts"))
    const kinds = run.events.filter(({ kind }) => kind !== "step").map(({ kind }) => kind)
    expect(kinds).toEqual(["boot", "start", "log", "exit", "start", "exit", "panic", "boot", "start", "log", "summary"])
    expect(run.of("panic")[0]).toMatchObject({
        code: 60005,
        text: "Error: the tree gave up",
        source: "plain-tree.ts:10",
    })
})

const stray = 'import { sensor } from "weensy"\nsensor("stray", { unit: "", range: [0, 9] }).wire({ read: () => 1 })'
const strayRig = () => vmRig(compileFirmware({ root: kilnFolder, entry: "main.ts" }, { epilogue: stray }))

test("a firmware that refuses to start fails, with the reason", async () => {
    const run = await play({ duration: "5s" }, strayRig())
    expect([run.verdict, run.refusal]).toEqual(["failed", expect.stringContaining("stray")])
})

test("a scenario cannot set a sensor that the firmware has wired to a driver", async () => {
    await expect(play({ duration: "5s", sensors: { stray: 3 } }, strayRig())).rejects.toThrow(
        '"stray" is not simulated',
    )
})

test("a log is replayed from beside the scenario, and the sensor is silent past its end", async () => {
    const folder = scratch({
        "log.csv":
            "time,Heat\n2024-01-01 10:00,500\n2024-01-01 10:01,500\n2024-01-01 10:02,100\n2024-01-01 10:03,100\n",
        "s.yaml": "duration: 10m\nsensors:\n  heat: { replay: log.csv, column: Heat }",
    })
    const run = await play(loadScenario(join(folder, "s.yaml")))
    expect(levels(run)[0][0]).toBeGreaterThanOrEqual(75)
    expect(levels(run)[0][0]).toBeLessThan(90)
    expect(run.of("alert")).toMatchObject([{ name: "heat" }])
    expect(run.of("note").at(-1).text).toMatch(/s\.yaml:3: the log ends at/)
})

test("a user's world gets its settings and the outputs, and feeds the sensors", async () => {
    const folder = scratch({
        "world.mjs": `export default ({ start }) => {
            let heat = start
            return { step(seconds, { burner }) { heat += seconds * burner }, read: () => ({ heat }) }
        }`,
        "s.yaml": "duration: 10m\nworld: { module: world.mjs, start: 300 }",
    })
    const { summary } = await play(loadScenario(join(folder, "s.yaml")))
    expect(summary.sensors.heat.max).toBeCloseTo(300 + summary.outputs.burner.onSeconds, 1)
    expect(summary.sensors.heat.max).toBeGreaterThan(399)
    expect(summary.sensors.heat.max).toBeLessThan(415)
})
