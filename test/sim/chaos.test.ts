import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { runChaos } from "../../sim/chaos/chaos"
import { MISCHIEF } from "../../sim/chaos/kinds"
import { makeMischief } from "../../sim/chaos/mischief"
import { loadProject } from "../../tools/project/project"
import { loadScenario, scenarioFrom, scenarioText } from "../../sim/scenario/scenario"
import { OUTPUT_FAULTS, SENSOR_FAULTS } from "../../sim/session/action"
import { Session } from "../../sim/session/session"
import { packageRoot } from "../../tools/compile/compile"
import { compileFirmware } from "../../sim/trial/firmware"
import { vmRig } from "../../sim/targets/vm/vm-target"
import { kilnRig, play, scratch } from "./kiln"

const HOUR_MS = 3_600_000
// Left alone, the kiln is warm enough and its burner never runs.
const kiln = scenarioFrom({
    duration: "1h",
    always: { maxRun: { burner: "60s" }, minOff: { burner: "30s" }, noPanic: true },
})

async function firstFailure(rig) {
    for (let seed = 1; seed <= 6; seed++) {
        const run = await runChaos(kiln, rig, { seed, durationMs: HOUR_MS })
        if (run.failure) return run
    }
}

test("a seed always makes the same trouble, and some seeds make every kind", async () => {
    const victim = { firmware: await Session.describe(kilnRig().program), breakable: ["door"] }
    const make = (seed, kinds = MISCHIEF) => makeMischief(victim, kinds, seed, 4 * HOUR_MS).incidents
    const kindsIn = incidents => [...new Set(incidents.map(incident => Object.keys(incident)[1]))].sort()
    expect(make(1)).toEqual(make(1))
    expect(make(1)).not.toEqual(make(2))
    expect(kindsIn([1, 2, 3, 4, 5].flatMap(seed => make(seed)))).toEqual([...MISCHIEF].sort())
    expect(kindsIn(make(1, ["power"]))).toEqual(["power"])
})

test("chaos has every fault of a sensor and of an output, and forgets some overrides", async () => {
    const victim = { firmware: await Session.describe(kilnRig().program), breakable: [] }
    const made = kind => makeMischief(victim, [kind], 1, 100 * HOUR_MS).incidents
    const faults = made("fault").flatMap(({ fault }) => Object.values(fault))
    expect(faults).toEqual(expect.arrayContaining([...SENSOR_FAULTS, ...OUTPUT_FAULTS]))
    expect(made("override")).toContainEqual({ atMs: expect.any(Number), override: { burner: "on" } })
})

test("chaos catches a limit that is removed, and shrinks the run to a short file that shows it", async () => {
    expect(await firstFailure(kilnRig())).toBeUndefined()
    expect((await play(kiln, kilnRig("unlimited.ts"))).verdict).toBe("passed")

    const run = await firstFailure(kilnRig("unlimited.ts"))
    expect(run.failure.text).toBe("always: burner runs at most 1m at a time")
    const folder = scratch()
    writeFileSync(join(folder, "shrunk.yaml"), scenarioText(await run.shrink(folder)))
    const shrunk = loadScenario(join(folder, "shrunk.yaml"))
    expect(shrunk.timeline).toHaveLength(1)
    expect(shrunk.durationMs).toBeLessThanOrEqual(3 * 60_000)
    expect((await play(shrunk, kilnRig("unlimited.ts"))).checks).toMatchObject([
        { verdict: "failed", text: run.failure.text },
    ])
    expect((await play(shrunk)).verdict).toBe("passed")
})

test("a shrunk file finds the scenario's log from its own folder", async () => {
    const folder = scratch({ "log.csv": "time,heat\n2024-01-01 10:00,100\n2024-01-01 10:10,100\n" })
    const base = scenarioFrom({ ...kiln.source.data, sensors: { heat: { replay: "log.csv" } } }, folder)
    const run = await runChaos(base, kilnRig("unlimited.ts"), { seed: 1, durationMs: 600_000, kinds: ["crash"] })
    expect(await run.shrink(join(folder, "failures"))).toMatchObject({
        sensors: { heat: { replay: "../log.csv" } },
        steps: [],
    })
})

test("the greenhouse keeps its limits through a few seeds", async () => {
    const rig = vmRig(compileFirmware(loadProject(packageRoot)))
    for (let seed = 1; seed <= 6; seed++) {
        const { failure, incidents } = await runChaos(loadScenario("scenarios/limits.yaml"), rig, {
            seed,
            durationMs: 2 * HOUR_MS,
        })
        expect(failure, `seed ${seed}`).toBeUndefined()
        expect(incidents).toBeGreaterThan(3)
    }
})
