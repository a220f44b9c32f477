// Scenarios against the real runtime and a board's real wiring, on an emulated RP2040.
import { setImmediate as breathe } from "node:timers/promises"
import { boardWiring, projectBoard, type Wiring } from "../../trial"
import { bundleImage } from "../../../tools/flash/bundle"
import { obtainRuntime, platformOf } from "../../../tools/flash/runtime"
import { InputError } from "../../../support/input-error"
import type { Project } from "../../../tools/project/project"
import { greeting, StreamDecoder, wrapFrame } from "../../../tools/serial/framing"
import { Lifecycle } from "../../../tools/serial/lifecycle"
import type { Rig, Target, TargetHost } from "../target"
import { compileFirmware } from "../../trial/firmware"
import { readBootRom } from "./boot-rom"
import { liveHeapBytes } from "./heap"
import { Pico } from "./pico"
import { checkEmulable, WiredParts } from "./wired-parts"

/** The runtime starts its program after 1.1 s. */
const START_MS = 4000
const SLICE_MS = 5
/** The runtime programs a record's value and its entry apart. */
const ONE_WRITE_MS = 5

interface Setup {
    bootRom: Uint8Array
    flash: Uint8Array
    wiring: Wiring
    runtime: string
}

class EmulatorTarget implements Target {
    readonly seesFlashWrites = true

    private pico!: Pico
    private parts!: WiredParts
    private lifecycle!: Lifecycle
    private writeUsb?: (bytes: Uint8Array) => void
    private startedAtMs?: number
    private wroteAtMs = -Infinity

    constructor(private readonly setup: Setup) {}

    start(host: TargetHost): void {
        const { bootRom, flash, wiring, runtime } = this.setup
        this.lifecycle = new Lifecycle({
            onLog: line => host.onLog(line),
            onPanic: code => host.onPanic(code),
            onReset: () => host.onReset(),
            onBoot: () => {
                this.startedAtMs ??= this.pico.nowMs()
                host.onBoot()
            },
        })
        this.pico = new Pico({
            bootRom,
            flash,
            onPowerUp: chip => {
                this.parts.attach(chip)
                const decoder = new StreamDecoder({
                    onLine: line => this.lifecycle.takeLine(line),
                    onFrame: frame => host.onFrame(frame),
                })
                this.writeUsb = chip.attachUsb(bytes => decoder.push(bytes))
                this.writeUsb(greeting())
            },
            onReset: () => {
                this.lifecycle.forget()
                host.onReset()
            },
            onFlashWrite: () => {
                if (this.pico.nowMs() - this.wroteAtMs > ONE_WRITE_MS) host.onFlashWrite()
                this.wroteAtMs = this.pico.nowMs()
            },
        })
        this.parts = new WiredParts(wiring, host, () => this.pico.nowMs())
        this.pico.setPower(true)
        while (this.startedAtMs === undefined && this.pico.nowMs() < START_MS) this.pico.runUntil(this.pico.nowMs() + 1)
        if (this.startedAtMs === undefined) {
            throw new InputError(
                "the program does not start on this; it must be the DeviceScript runtime 2.16 for a Pico",
                { file: runtime },
            )
        }
    }

    nowMs(): number {
        return this.startedAtMs === undefined ? 0 : this.pico.nowMs() - this.startedAtMs
    }

    async runUntil(timeMs: number): Promise<void> {
        const untilMs = this.startedAtMs! + timeMs
        for (let reachedMs = this.pico.nowMs(); reachedMs < untilMs;) {
            this.parts.refreshSwitches()
            this.pico.runUntil((reachedMs = Math.min(untilMs, reachedMs + SLICE_MS)))
        }
        // A run takes minutes, during which progress is shown and an interrupt is heeded.
        await breathe()
    }

    sendFrame(frame: Uint8Array): void {
        if (this.pico?.chip) this.writeUsb!(wrapFrame(frame))
    }

    setPower(isOn: boolean): void {
        if (isOn) for (const chip of this.parts.bench.chips) chip.powerCycle()
        else this.lifecycle.forget()
        this.pico.setPower(isOn)
    }

    heapBytes(): number {
        return this.pico.chip ? liveHeapBytes(this.pico.chip) : 0
    }

    close(): void {
        this.pico?.setPower(false)
    }
}

export interface EmulatorOptions {
    /** The runtime's UF2 file. */
    runtime: string
    bootRom?: string
    /** Whose wiring to use. Default: `pico`. */
    board?: string
}

export async function emulatorRig(project: Project, options: EmulatorOptions): Promise<Rig> {
    const { runtime, board = "pico" } = options
    if (options.bootRom === undefined)
        throw new InputError("--emulate needs the RP2040's boot ROM too; add --boot-rom FILE")
    const { file } = projectBoard(project, board)
    const platform = platformOf(board)
    if (platform.chip !== "rp2040")
        throw new InputError(`the emulator is an RP2040 without a radio, so it cannot be ${board}; use pico`)
    const bootRom = readBootRom(options.bootRom)
    await obtainRuntime(platform, { root: project.root, runtimeFile: runtime })
    const wiring = boardWiring(project, board)
    checkEmulable(wiring, file)
    const program = compileFirmware(project, { entry: file, mustFit: true })
    const flash = bundleImage(platform, runtime, program.bytecode).toFlash()
    return {
        name: "the emulated Pico",
        program,
        vmProgram: compileFirmware(project),
        canSetUptime: false,
        open: () => new EmulatorTarget({ bootRom, flash, wiring, runtime }),
    }
}
