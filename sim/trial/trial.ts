// Runs a wiring file on the desktop VM, with simulated hardware under its drivers.
import { InputError } from "../../support/input-error"
import { type Telemetry, TelemetryDecoder } from "../../tools/serial/telemetry"
import { compile, type CompileOptions, importSpecifier } from "../../tools/compile/compile"
import { stackOf, usersLine } from "../../tools/compile/crash-sites"
import { ExceptionLog } from "../../tools/compile/exception-log"
import type { Program } from "../../tools/compile/program"
import { Vm } from "../targets/vm/vm"
import { type BoardDefinition, programSettings } from "../../tools/boards/definition"
import { abridged, leftOutBy } from "./abridge"
import type { Baking } from "./baking"
import { IdleBroker } from "./idle-broker"
import { Rig } from "./rig"
import { SimulatedBoard } from "./simulated-board"
import { describeWiring, type Wiring } from "../../tools/boards/wiring"

const ENTRY = "board-trial.ts"
const WIRING_WITHIN_MS = 15_000
const SAMPLE_MS = 5000
const PHASE_MS = 4 * 60_000
const PANICS: Record<number, string> = {
    60001: "it ran too long without waiting",
    60004: "out of memory",
    60006: "calls nested too deeply",
}

/** The heap cannot hold the firmware, so there is no figure to compare with a budget. */
export class OutOfMemory extends InputError {}

export interface TrialOptions {
    /** Files that exist only for this trial's compile. */
    files?: Record<string, string>
    /** From `compileTrial`, in place of a compile with the defaults. */
    program?: Program
    /** The functions that `runAbridged` leaves out. */
    leftOut?: ReadonlySet<number>
    baking?: Baking
    seed?: number
}

/** A wiring file with stand-ins for the hardware. */
export function compileTrial(
    root: string,
    file: string,
    { epilogue = "", ...options }: Partial<CompileOptions> & { epilogue?: string } = {},
): Program {
    const source = `import { reportWiring } from "weensy/src/testing/stand-in"
        import { useBroker } from "weensy/src/net/broker"
        import ${importSpecifier(root, file)}
        ${epilogue}
        useBroker({ host: "broker", port: 1883 })
        reportWiring()`
    return compile({ ...options, root, entry: ENTRY, files: { ...options.files, [ENTRY]: source } })
}

export class Trial {
    readonly wiring: Wiring
    readonly hardware: SimulatedBoard
    readonly rig: Rig
    readonly vm: Vm
    readonly broker = new IdleBroker(() => this.vm)
    readonly telemetry: Telemetry[] = []

    private readonly program: Program
    private readonly exceptions = new ExceptionLog()
    private readonly readings = new Map<string, number>()
    private panicCode?: number

    /** Runs the top-level code. */
    constructor(
        root: string,
        private readonly file: string,
        private readonly board: BoardDefinition,
        private readonly options: TrialOptions = {},
    ) {
        this.program = options.program ?? compileTrial(root, file, { files: options.files })
        const bytecode = abridged(this.program, options.leftOut ?? new Set())
        const nowMs = (): number => this.vm?.nowMs ?? 0
        const decoder = new TelemetryDecoder()
        let wiring: Wiring | undefined
        let rig: Rig | undefined
        this.hardware = new SimulatedBoard(board, nowMs)
        this.hardware.jacdacReading = part => this.readings.get(part) ?? 0
        this.hardware.onWiring = (uses, parts) => {
            if (wiring) return
            wiring = describeWiring(board, programSettings(bytecode), uses, parts)
            rig = new Rig(wiring, nowMs, (gpio, level) => this.hardware.inputs.set(gpio, level))
            this.hardware.chips.push(...rig.chips)
        }
        this.vm = new Vm({
            bytecode,
            socket: this.broker,
            seed: options.seed,
            heapBytes: board.heapBytes,
            onHostCall: bytes => options.baking?.onHostCall(bytes) || this.hardware.onHostCall(bytes),
            onPanic: code => (this.panicCode ??= code),
            onLog: line => {
                this.exceptions.read(line)
                const event = decoder.push(line)
                if (event) this.telemetry.push(event)
            },
        })
        this.vm.runUntil(WIRING_WITHIN_MS, () => wiring !== undefined || this.panicCode !== undefined)
        if (!wiring || !rig) throw this.failure()
        this.wiring = wiring
        this.rig = rig
    }

    /** Makes a sensor read a value. */
    set(part: string, value: number): void {
        this.readings.set(part, value)
        this.rig.set(part, value)
    }

    /** Throws an InputError if the firmware refuses to start or ends. */
    run(durationMs: number): void {
        this.vm.runUntil(this.vm.nowMs + durationMs, () => this.panicCode !== undefined)
        if (this.panicCode !== undefined || this.refusal() !== undefined) throw this.failure()
    }

    /** The most live data seen with every sensor at its typical value, then low, then high, and then broken. */
    measureHeap(): number {
        let peakBytes = 0
        const runPhase = (): void => {
            for (let elapsedMs = 0; elapsedMs < PHASE_MS; elapsedMs += SAMPLE_MS) {
                this.vm.inspector.requestCollection()
                this.run(SAMPLE_MS)
                peakBytes = Math.max(peakBytes, this.vm.inspector.liveBytes())
            }
        }
        for (const share of [undefined, 0.15, 0.9]) {
            for (const { name, range, typical } of this.wiring.parts) {
                if (!range) continue
                const [lowest, highest] = range
                this.set(name, share ? lowest + share * (highest - lowest) : (typical ?? (lowest + highest) / 2))
            }
            runPhase()
        }
        this.hardware.inputs.clear()
        for (const { name } of this.wiring.parts) Object.assign(this.rig.chipOf(name) ?? {}, { fault: "absent" })
        runPhase()
        return peakBytes
    }

    private refusal(): string | undefined {
        return this.telemetry.find(event => event.kind === "refused")?.message
    }

    private failure(): Error {
        const { file } = this
        const leftOut = leftOutBy(this.panicCode, this.options.leftOut ?? new Set())
        if (leftOut) return leftOut
        const refusal = this.refusal()
        if (refusal !== undefined) return new InputError(`the firmware does not start: ${refusal}`, { file })
        if (this.panicCode === 60004)
            return new OutOfMemory(`out of memory: the heap has ${this.board.heapBytes} bytes`, { file })
        const alert = this.telemetry.findLast(event => event.kind === "alert" && event.name === "system")
        const cause =
            this.uncaught() ??
            PANICS[this.panicCode!] ??
            (alert?.kind === "alert" ? alert.text : `panic ${this.panicCode}`)
        return new InputError(`the firmware stops on the simulated board: ${cause}`, { file })
    }

    private uncaught(): string | undefined {
        const exception = this.exceptions.latest
        if (this.panicCode !== 60005 || !exception?.message) return undefined
        const { message } = exception
        const place = usersLine(this.program, stackOf(this.program, exception))
        return place ? `${message} (${place})` : message
    }
}
