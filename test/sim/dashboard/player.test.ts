import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, onTestFinished, test } from "vitest"
import { serveSimulator } from "../../../sim/dashboard/simulator"
import { loadScenario } from "../../../sim/scenario/scenario"
import { compileFirmware } from "../../../sim/trial/firmware"
import { vmRig } from "../../../sim/targets/vm/vm-target"
import { play, scratch } from "../kiln"
import { clientOf, eventually, expectSameCourse, ODD_NAME, openTank, tankRig, tankScenario } from "./support"

const texts = view => view.journal.entries.map(({ text }) => text)

test("what a person did, once saved, replays event for event", async () => {
    const steps = [
        { at: "90s", crash: "water" },
        { at: "100s", expect: { running: "water" } },
    ]
    const { send, act, view, events, root } = await openTank({
        readScenario: () => tankScenario({ seed: 7, steps, always: { safeAfterCrash: "1s" } }),
    })
    const deeds = [
        { step: "set", name: ODD_NAME, value: 2 },
        { step: "crash", name: "warmer" },
        { step: "fault", name: "water", value: "nan" },
        { step: "fault", name: "water", value: "clear" },
        { step: "break", name: "element" },
        { step: "repair", name: "element" },
        { step: "override", name: "warmer", value: "off" },
        { step: "override", name: "warmer", value: "auto" },
        { step: "power", value: "off" },
        { step: "power", value: "on" },
        { step: "set", name: "water", value: 20 },
        { step: "set", name: "water", value: "auto" },
    ]
    for (const deed of deeds) {
        await act(deed)
        await send({ do: "step" })
    }
    // And a stretch that is paced by the wall clock.
    await send({ do: "speed", speed: 600 })
    await send({ do: "play" })
    await eventually(async () => (await view()).nowMs).toBeGreaterThan(1_500_000)
    await send({ do: "pause" })
    const { nowMs } = await view()

    const { file } = await send({ do: "save", name: "../My Day.yaml" })
    expect(file).toBe("scenarios/my-day.yaml")
    const replay = await play(loadScenario(join(root, file)), tankRig())
    const course = all => all.filter(({ t, kind }) => t > 0 && t < nowMs && kind !== "check")
    expectSameCourse(course(replay.events), course(events))
    expect([replay.verdict, replay.of("step").length]).toEqual(["passed", deeds.length + 1])
    expect(replay.of("output").length).toBeGreaterThan(6)

    const saved = readFileSync(join(root, file), "utf8")
    await expect(send({ do: "save", name: "my day" })).rejects.toThrow("is there already")
    expect(readFileSync(join(root, file), "utf8")).toBe(saved)
})

test("a step is a second's worth of the speed, and the next event stops at a line of the timeline", async () => {
    const { send, view } = await openTank()
    await send({ do: "step" })
    const before = await view()
    expect(before.nowMs).toBe(60_000)
    await send({ do: "next" })
    const after = await view(`?run=${before.run}&after=${before.journal.entries.at(-1).id}`)
    expect(texts(after)).toEqual([expect.stringMatching(/^warmer off: warmth/)])
    expect(after.nowMs - after.journal.entries[0].t).toBeLessThanOrEqual(2000)
})

test("a paused run shows a crash's restart, and the tolerance that it has used", async () => {
    const { send, act, view } = await openTank()
    await send({ do: "step" })
    await act({ step: "crash", name: "mind" })
    const { children } = await view()
    expect(children.find(({ id }) => id === "mind")).toMatchObject({ status: "running", restarts: 1 })
    expect(children[0].supervisor).toMatchObject({ maxRestarts: 5, recentRestarts: 1 })
})

test("what cannot be done is refused by name, and is not saved", async () => {
    const { send, act } = await openTank()
    await expect(act({ step: "crash", name: "warmr" })).rejects.toThrow('did you mean "warmer"?')
    await expect(act({ step: "set", name: "__proto__", value: 1 })).rejects.toThrow("no sensor")
    await expect(act({ step: "override", name: "constructor", value: "on" })).rejects.toThrow("no output")
    await expect(act({ step: "break", name: "door" })).rejects.toThrow("no part")
    await expect(send({ do: "save", name: "../.." })).rejects.toThrow("needs a letter")
    expect((await send({ do: "draft" })).text).not.toContain("steps")
})

test("it pauses at the scenario's end with its verdicts, and can go on past it", async () => {
    const steps = [{ at: "2m", expect: { boots: 2 } }]
    const { send, view } = await openTank({ readScenario: () => tankScenario({ duration: "2m", steps }) })
    await send({ do: "speed", speed: "max" })
    await send({ do: "play" })
    await eventually(view).toMatchObject({
        nowMs: 120_000,
        controls: { isPlaying: false },
        summary: { checks: { failed: 1 } },
    })
    await send({ do: "play" })
    await eventually(async () => (await view()).nowMs).toBeGreaterThan(120_000)
})

test("a world that throws stops the run and not the server, and a restart begins anew", async () => {
    const folder = scratch({
        "frail.mjs": `export default () => {
            let age = 0
            return { step(seconds) { if ((age += seconds) > 100) throw new Error("the glass broke") }, read: () => ({}) }
        }`,
    })
    const readScenario = () => tankScenario({ world: { module: join(folder, "frail.mjs") } })
    const { send, view } = await openTank({ readScenario })
    await send({ do: "step" })
    await send({ do: "step" })
    expect((await view()).problem).toContain("the glass broke")
    await send({ do: "restart" })
    await send({ do: "step" })
    expect([(await view()).problem, (await view()).nowMs]).toEqual([undefined, 60_000])
})

test("an edit reloads the firmware and repeats what was done; a compile error is shown with its line", async () => {
    const source = word => `import { sensor, actor, startFirmware } from "weensy"
        console.log(${word})
        const level = sensor("level", { unit: "m", range: [0, 9] })
        startFirmware({ outputs: [], inputs: [level], mind: actor<void, void>({ init: () => {}, handle: () => {} }) })`
    const root = scratch({ "main.ts": source("nonsense") })
    const dashboard = await serveSimulator({
        root,
        port: 0,
        readScenario: () => tankScenario({ world: undefined }),
        openRig: async () => vmRig(compileFirmware({ root, entry: "main.ts" })),
    })
    onTestFinished(dashboard.close)
    const { view, send, act } = clientOf(dashboard.url)
    const edit = word => writeFileSync(join(root, "main.ts"), source(word))
    expect((await view()).problem).toMatch(/^main\.ts:2:\d+: .*nonsense/)
    await expect(send({ do: "play" })).rejects.toThrow("until the firmware compiles")

    edit('"first"')
    await eventually(async () => texts(await view())).toContain("log: first")
    await send({ do: "step" })
    await act({ step: "crash", name: "level" })
    const { nowMs, run } = await view()

    edit("(")
    await eventually(view).toMatchObject({ problem: expect.stringMatching(/^main\.ts:[23]:/), run })

    edit('"second"')
    await eventually(async () => texts(await view())).toEqual(expect.arrayContaining(["log: second", "crash level"]))
    await eventually(view).toMatchObject({ nowMs, controls: { isBusy: false } })
    expect((await view()).problem).toBeUndefined()
})
