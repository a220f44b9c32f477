// Where `weensy sim` and `weensy test` run a firmware, by their flags.
import { InputError } from "../support/input-error"
import { loadProject, type Project } from "../tools/project/project"
import { checkScenario } from "../sim/scenario/run"
import type { Scenario } from "../sim/scenario/scenario"
import { Session } from "../sim/session/session"
import type { Rig } from "../sim/targets/target"
import { compileFirmware, draftFirmware } from "../sim/trial/firmware"
import { vmRig } from "../sim/targets/vm/vm-target"

export interface RigFlags {
    mqtt?: string | true
    ntfy?: string | true
    port?: string
    emulate?: string
    bootRom?: string
    board?: string
}

/** A wrong name in a scenario need not wait for the second half of a compile. */
async function checkEarly(project: Project, scenarios: Scenario[]): Promise<void> {
    const draft = scenarios.length > 0 ? draftFirmware(project) : undefined
    if (!draft || (await Session.describe(draft)).failure) return
    for (const scenario of scenarios) await checkScenario(scenario, vmRig(draft))
}

export async function openRig(
    { mqtt, ntfy, port, emulate, bootRom, board }: RigFlags,
    scenarios: Scenario[] = [],
): Promise<Rig> {
    if (emulate === undefined && bootRom !== undefined)
        throw new InputError("--boot-rom goes with --emulate RUNTIME.uf2")
    if (board !== undefined && (port ?? mqtt ?? ntfy) !== undefined)
        throw new InputError(
            `--board runs on this computer alone, so it does not go with ${port ? "--port" : mqtt ? "--mqtt" : "--ntfy"}`,
        )
    const project = loadProject(".")
    if ((mqtt ?? ntfy) !== undefined) return (await import("../sim/net")).networkRig(project, { mqtt, ntfy })
    if (port !== undefined) return (await import("../sim/targets/serial/serial-rig")).serialRig(project, port)
    if (emulate !== undefined) {
        const { emulatorRig } = await import("../sim/targets/emulator/emulator-rig")
        return emulatorRig(project, { runtime: emulate, bootRom, board })
    }
    if (board !== undefined) return (await import("../sim/trial/board-rig")).boardRig(project, board)
    await checkEarly(project, scenarios)
    return vmRig(compileFirmware(project))
}
