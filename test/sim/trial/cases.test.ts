// Firmwares that a build which guesses would get wrong, each as a user runs it.
import { join } from "node:path"
import { expect, test } from "vitest"
import { loadScenario } from "../../../sim/scenario/scenario"
import { Vm } from "../../../sim/targets/vm/vm"
import { vmRig } from "../../../sim/targets/vm/vm-target"
import { boardRig } from "../../../sim/trial/board-rig"
import { buildForBoard } from "../../../sim/trial/build"
import { compileFirmware } from "../../../sim/trial/firmware"
import { packageRoot } from "../../../tools/compile/compile"
import { loadProject } from "../../../tools/project/project"
import { play } from "../kiln"

const projectOf = (name: string) => loadProject(join(import.meta.dirname, "cases", name))
const scenarioOf = (name: string, file: string) => loadScenario(join(projectOf(name).root, file))
const rigOf = (name: string) => vmRig(compileFirmware(projectOf(name)))

test("a method is called through an interface of the user's that has more than the library's class", async () => {
    expect((await play(scenarioOf("interface-rename", "scenarios/run.yaml"), rigOf("interface-rename"))).verdict).toBe(
        "passed",
    )
})

test("declarations that depend on the board's id hold in the image that ships", () => {
    const { program, warnings } = buildForBoard(projectOf("two-sheds"), "esp32_devkit_c")
    const levels = { heater: 0, mat: 0 }
    const seen = new Set()
    const onLog = (line: string) => {
        const [, name, level] = /^> (heater|mat)=(.*)/.exec(line) ?? []
        if (name) seen.add(JSON.stringify(Object.assign(levels, { [name]: Number(level) })))
    }
    new Vm({ bytecode: program.bytecode, seed: 7, onLog }).runUntil(1_800_000)
    expect([...seen].sort()).toEqual(['{"heater":0,"mat":0}', '{"heater":0,"mat":1}', '{"heater":1,"mat":0}'])
    expect(warnings).toEqual([])
})

test("a scenario sees the outputs of drivers of the user's own, and is told that it cannot feed their sensors", async () => {
    const rig = boardRig(projectOf("two-sheds"), "esp32_devkit_c")
    expect((await play(scenarioOf("two-sheds", "large-shed.yaml"), rig)).verdicts).toEqual([
        "passed",
        "passed",
        "passed",
    ])
    expect(rig.program.warnings.join()).toMatch(/air has a driver of your own.*bench has/)
})

test("a firmware that does not fit the heap is told so before it runs, with what takes the room", async () => {
    await expect(play(scenarioOf("too-big", "hour.yaml"), rigOf("too-big"))).rejects.toThrow(
        /does not fit in the 64 KB that a board has, as it keeps \d+ KB.*It has 20 sensors and 20 outputs/,
    )
})

test("a run fails if every boot panics, but not for one panic, nor if a firmware that worked is checked as it fails", async () => {
    const source = `import { millis } from "@devicescript/core"
        import { sensor, sleep } from "weensy"
        const fuse = sensor("fuse", { unit: "", range: [0, 100] })
        async function blow() {
            await sleep(20_000)
            while (fuse.driver() && (await fuse.driver().read()) < 50) await sleep(1000)
            throw new Error("blown at " + millis())
        }
        blow.start()`
    const rig = vmRig(compileFirmware({ root: packageRoot, entry: "fuse.ts" }, { files: { "fuse.ts": source } }))
    const verdictOf = async (fuse: number, steps: object[]) =>
        (await play({ duration: "10m", sensors: { fuse }, steps }, rig)).verdict
    const check = { at: "1s", expect: { boots: 1 } }
    const blown = { at: "2m", set: { fuse: 90 } }
    expect(await verdictOf(90, [check])).toBe("failed")
    expect(await verdictOf(10, [blown])).toBe("failed")
    expect(await verdictOf(10, [check, blown])).toBe("passed")
    expect(await verdictOf(10, [blown, { at: "2m10s", set: { fuse: 10 } }])).toBe("passed")
})
