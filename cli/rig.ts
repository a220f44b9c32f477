// Where `weensy sim` and `weensy test` run a firmware, by their flags.
import { InputError } from "../support/input-error"
import { loadProject } from "../tools/project/project"
import type { Rig } from "../sim/targets/target"
import { compileFirmware } from "../sim/trial/firmware"
import { vmRig } from "../sim/targets/vm/vm-target"

export interface RigFlags {
    mqtt?: string | true
    port?: string
    emulate?: string
    bootRom?: string
    board?: string
}

export async function openRig({ mqtt, port, emulate, bootRom, board }: RigFlags): Promise<Rig> {
    if (emulate === undefined && (bootRom ?? board) !== undefined) {
        throw new InputError(`${bootRom === undefined ? "--board" : "--boot-rom"} goes with --emulate RUNTIME.uf2`)
    }
    const project = loadProject(".")
    if (mqtt !== undefined) return (await import("../sim/net")).mqttRig(project, { url: mqtt })
    if (port !== undefined) return (await import("../sim/targets/serial/serial-rig")).serialRig(project, port)
    if (emulate !== undefined) {
        const { emulatorRig } = await import("../sim/targets/emulator/emulator-rig")
        return emulatorRig(project, { runtime: emulate, bootRom, board })
    }
    return vmRig(compileFirmware(project))
}
