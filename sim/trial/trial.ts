// Runs a wiring file on the desktop VM, with simulated hardware under its drivers.
import { InputError } from "../../support/input-error"
import { type Telemetry, TelemetryDecoder } from "../../tools/serial/telemetry"
import { compile, type CompileOptions, importSpecifier } from "../../tools/compile/compile"
import { stackOf, usersLine } from "../../tools/compile/crash-sites"
import type { Source } from "../../tools/compile/draft"
import { ExceptionLog } from "../../tools/compile/exception-log"
import type { Program } from "../../tools/compile/program"
import { Vm } from "../targets/vm/vm"
import { type BoardDefinition, programSettings } from "../../tools/boards/definition"
import { namedServices } from "../../tools/project/network-settings"
import { IdleBroker } from "./idle-broker"
import { chosenServices } from "./services"
import { Rig } from "./rig"
import { SimulatedBoard } from "./simulated-board"
import { SURVEY_FILE, surveyed, type Surveyor } from "./survey"
import { describeWiring, type Wiring } from "../../tools/boards/wiring"

const ENTRY = "board-trial.ts"
/** The desktop VM has no alarm to lose, and needs no SPI transfers to keep it awake. */
export const HEARTBEAT_FILE = "drivers/rp2040.ts"
export const NOT_ON_DESKTOP = [SURVEY_FILE, HEARTBEAT_FILE]
export const NOT_ON_BOARD = [SURVEY_FILE, "testing/stand-in.ts"]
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
    /** For a program that is a draft, and takes its manifest. */
    surveyor?: Surveyor
    seed?: number
}

/** What is added to a wiring file. Each may import "weensy/…". */
export interface Additions {
    /** Source that runs before it. */
    prologue?: string
    /** Source that runs after it. */
    epilogue?: string
}

/** A wiring file with stand-ins for the hardware. Both what ships and what is tried are cut from this. */
export function boardSource(root: string, file: string, { prologue = "", epilogue = "" }: Additions = {}): Source {
    const services = chosenServices(namedServices(root))
    const source = `import { reportWiring } from "weensy/src/testing/stand-in"${services.importLine}
        ${prologue}
        import ${importSpecifier(root, file)}
        ${epilogue}
        reportWiring()`
    return { root, entry: ENTRY, files: { ...services.files, [ENTRY]: surveyed(source) } }
}

/** With no manifest, so with all its code. */
export function compileTrial(root: string, file: string, options: Partial<CompileOptions> & Additions = {}): Program {
    const source = boardSource(root, file, options)
    const files = { ...options.files, ...source.files }
    return compile({ without: NOT_ON_DESKTOP, mayOverflow: true, ...options, ...source, files })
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
        const { bytecode } = this.program
        const { surveyor } = options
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
        this.hardware.onPinRead = gpio => surveyor?.notePinRead(gpio)
        const { onHostCall } = this.hardware
        this.vm = new Vm({
            bytecode,
            socket: this.broker,
            seed: options.seed,
            heapBytes: board.heapBytes,
            onHostCall: surveyor ? bytes => surveyor.onHostCall(bytes, onHostCall) : onHostCall,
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
