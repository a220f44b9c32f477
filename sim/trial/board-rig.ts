// Scenarios against a board's own image, with its wiring and its drivers, on the desktop VM.
import type { Project } from "../../tools/project/project"
import type { Rig, Target, TargetSetup } from "../targets/target"
import { VmTarget } from "../targets/vm/vm-target"
import { boardWiring, desktopImage } from "./build"
import { compileFirmware } from "./firmware"
import { IdleBroker } from "./idle-broker"
import { unsimulatedParts, WiredBoard } from "./wired-board"

const PROBES = { prologue: 'import "weensy/src/testing/probe"', epilogue: 'import "weensy/src/testing/board-probe"' }

export function boardRig(project: Project, name: string): Rig {
    const wiring = boardWiring(project, name)
    const image = desktopImage(project, name, PROBES)
    const unfed = unsimulatedParts(wiring)
        .filter(({ kind }) => kind === "sensor")
        .map(
            part => `warning: ${part.name} has a driver of your own, so a scenario's values do not reach it on ${name}`,
        )
    const program = { ...image, warnings: [...image.warnings, ...unfed] }

    const open = (setup: TargetSetup): Target => {
        let board: WiredBoard | undefined
        const target: VmTarget = new VmTarget({
            ...setup,
            program,
            heapBytes: wiring.board.heapBytes,
            hardware: host => (board ??= new WiredBoard(wiring, host, () => target.nowMs(), setup.clock)).powerUp(),
            socket: vm =>
                new IdleBroker(
                    () => vm,
                    () => board?.utcMs(),
                ),
        })
        return target
    }
    return { name: `the simulated ${name}`, program, vmProgram: compileFirmware(project), canSetUptime: true, open }
}
