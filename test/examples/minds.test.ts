import { readdirSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { loadProject } from "../../tools/project/project"
import { runScenario } from "../../sim/scenario/run"
import { loadScenario } from "../../sim/scenario/scenario"
import { packageRoot } from "../../tools/compile/compile"
import { compileFirmware } from "../../sim/trial/firmware"
import { vmRig } from "../../sim/targets/vm/vm-target"

const FOLDERS = { aquarium: "test/examples/fixtures/aquarium", thermostat: "examples/thermostat" }

for (const [example, folder] of Object.entries(FOLDERS)) {
    const root = join(packageRoot, folder)
    test.each(readdirSync(join(root, "scenarios")))(`the ${example} passes %s`, async name => {
        const rig = vmRig(compileFirmware(loadProject(root)))
        const { checks } = await runScenario(loadScenario(join(root, "scenarios", name)), rig)
        expect(checks.length).toBeGreaterThan(0)
        expect(checks.filter(({ verdict }) => verdict !== "passed")).toEqual([])
    })
}
