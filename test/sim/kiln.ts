import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { onTestFinished } from "vitest"
import { runScenario } from "../../sim/scenario/run"
import { scenarioFrom } from "../../sim/scenario/scenario"
import { packageRoot } from "../../tools/compile/compile"
import { compileFirmware } from "../../sim/trial/firmware"
import { vmRig } from "../../sim/targets/vm/vm-target"

export const kilnFolder = join(packageRoot, "test/sim/firmware")

const rigs = new Map()

export function kilnRig(entry = "main.ts") {
    if (!rigs.has(entry)) rigs.set(entry, vmRig(compileFirmware({ root: kilnFolder, entry })))
    return rigs.get(entry)
}

/** Runs a scenario, given as an object or already loaded, and keeps its events. */
export async function play(scenario, rig = kilnRig()) {
    const events = []
    const loaded = scenario.timeline ? scenario : scenarioFrom(scenario)
    const result = await runScenario(loaded, rig, { onEvent: event => events.push(event) })
    const of = (kind, name?) => events.filter(event => event.kind === kind && (!name || event.name === name))
    return { ...result, events, of, verdicts: result.checks.map(({ verdict }) => verdict) }
}

/** A folder with these files, for the length of one test. */
export function scratch(files = {}) {
    const folder = mkdtempSync(join(tmpdir(), "weensy-"))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
    return folder
}
