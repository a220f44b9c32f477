// Builds a project's firmware for one board, and refuses a wiring that cannot work.
import { existsSync } from "node:fs"
import { resolve } from "node:path"
import { InputError } from "../../support/input-error"
import { CONFIG_FILE, type Project, type ProjectBoard } from "../../tools/project/project"
import { readTextFile } from "../../support/text"
import { compile, importSpecifier, packageRoot } from "../../tools/compile/compile"
import { itemKey } from "../../tools/compile/language/baking"
import { CODE_LIMIT_BYTES, hasCodeFrom, tooLarge } from "../../tools/compile/language/size"
import { codeBytes, type Program } from "../../tools/compile/program"
import type { Telemetry } from "../../tools/serial/telemetry"
import { type Finding, wiringFaults, wiringWarnings } from "../../tools/boards/checks"
import { type BoardDefinition, boardDefinition, HEAP_BYTES } from "../../tools/boards/definition"
import { NoRoom, runAbridged, withRoom } from "./abridge"
import { Baking } from "./baking"
import { compileTrial, OutOfMemory, Trial, type TrialOptions } from "./trial"
import { describeWiring, type Wiring } from "../../tools/boards/wiring"

/** Time for the tree to start and, with a network, to announce itself to the broker. */
const START_MS = 60_000
/** Garbage and gaps between blocks need the rest. */
const USABLE_HEAP_SHARE = 0.75
const RP2040_WORKAROUND = "src/drivers/rp2040.ts"
const ENTRY_WITH_EPILOGUE = "board-build.ts"

export interface Size {
    /** Infinity for a heap that ran out, and NaN for that of a program too large to run. */
    bytes: number
    budgetBytes: number
}

export interface BoardBuild {
    board: BoardDefinition
    /** The wiring file, from the project's root. */
    file: string
    program: Program
    wiring: Wiring
    sizes: { flash: Size; code: Size; heap: Size }
    /** One line for each budget that is broken. */
    overruns: string[]
    warnings: string[]
}

/** What is built, and for what. */
interface Subject {
    root: string
    file: string
    board: BoardDefinition
    /** Source that runs after the wiring file, and may import "weensy/…". */
    epilogue?: string
}

/** What the trial with the checks has found. */
interface Checked {
    wiring: Wiring
    telemetry: Telemetry[]
    baked: Record<string, string>
}

/** A board of the project. Throws an InputError with the nearest names, or with what to add to the project. */
export function projectBoard(project: Project, name: string): ProjectBoard & { board: BoardDefinition } {
    const isListed = Object.hasOwn(project.boards, name)
    let board: BoardDefinition
    try {
        board = boardDefinition(name, Object.keys(project.boards))
    } catch (error) {
        throw isListed && error instanceof InputError ? new InputError(error.message, { file: CONFIG_FILE }) : error
    }
    const settings = isListed ? project.boards[name] : { file: `boards/${name}.ts` }
    if (!existsSync(resolve(project.root, settings.file))) {
        const others = Object.keys(project.boards).filter(other => other !== name)
        const choice = others.length > 0 ? `, or choose from ${others.join(", ")}` : ""
        throw new InputError(`the board "${name}" has no wiring file; write ${settings.file}${choice}`)
    }
    return { ...settings, board }
}

function locate(root: string, file: string, { text, clue }: Finding, prefix = ""): string {
    const words = clue && new RegExp(`\\b${clue.replace(/\W/g, "\\$&")}\\b`)
    const lines = readTextFile(resolve(root, file)).split("\n")
    const index = words ? lines.findLastIndex(line => words.test(line.replace(/\/\/.*/, ""))) : -1
    return `${file}${index < 0 ? "" : `:${index + 1}`}: ${prefix}${text}`
}

function refuse({ root, file }: Subject, faults: Finding[]): void {
    if (faults.length > 0) throw new InputError(faults.map(fault => locate(root, file, fault)).join("\n"))
}

function hasWorkaround(program: Program): boolean {
    return program.sources.includes(resolve(packageRoot, RP2040_WORKAROUND))
}

/** The wiring file with the checks of its declarations, and with its `@baked` functions reporting. */
function compileChecked({ root, file, epilogue }: Subject, keepsFunctionsApart = false): Program {
    return compileTrial(root, file, { baked: "record", mayOverflow: true, epilogue, keepsFunctionsApart })
}

function compileShipped({ root, file, epilogue }: Subject, baked: Record<string, string>): Program {
    const options = { root, ships: true, baked, mayOverflow: true }
    if (epilogue === undefined) return compile({ ...options, entry: file })
    const source = `import ${importSpecifier(root, file)}\n${epilogue}`
    return compile({ ...options, entry: ENTRY_WITH_EPILOGUE, files: { [ENTRY_WITH_EPILOGUE]: source } })
}

/** Runs each step as often as a trial that is past the limit on code needs. */
function inTrial<Result>(
    subject: Subject,
    options: TrialOptions & { program: Program },
    steps: (trial: Trial) => Result,
): Result {
    const { root, file, board } = subject
    try {
        return runAbridged(options.program, leftOut => steps(new Trial(root, file, board, { ...options, leftOut })))
    } catch (error) {
        if (!(error instanceof NoRoom)) throw error
        throw new NoRoom(`${error.message}: ${tooLarge(options.program)}`, { file })
    }
}

/** Starts the firmware with its checks, and refuses one that cannot work. */
function check(subject: Subject, program: Program): Checked {
    if (subject.board.family !== "rp2040" && hasWorkaround(program)) {
        const text = `"weensy/rp2040" is only for RP2040 boards, and takes a pin that ${subject.board.name} may need; remove its import from this board's files`
        refuse(subject, [{ text, clue: "rp2040" }])
    }
    // Whether the firmware fits a smaller heap is for the trial of what ships to say.
    const roomy = { ...subject, board: { ...subject.board, heapBytes: HEAP_BYTES } }
    const baking = new Baking()
    const start = (seed: number): Trial =>
        inTrial(roomy, { program, baking, seed }, trial => {
            refuse(subject, wiringFaults(trial.wiring))
            trial.run(START_MS)
            return trial
        })
    const { wiring, telemetry } = start(1)
    // On a board of another identity, a text that depends on more than declarations differs.
    if (program.bakeable.length > 0) start(2)
    return { wiring, telemetry, baked: baking.baked() }
}

/** A program may start a supervisor of its own in place of a firmware. */
function demandFirmware(subject: Subject, program: Program, { telemetry }: Checked): void {
    const hasOwnTree = hasCodeFrom(program, "otp/supervisor.ts") && !hasCodeFrom(program, "firmware/firmware.ts")
    if (hasOwnTree || telemetry.some(({ kind }) => kind === "boot")) return
    const text = `this file never starts a firmware, so the board would do nothing; import the file that calls startFirmware(), as in import "../src/main"`
    refuse(subject, [{ text }])
}

/** Of the code that ships, on the board's own heap. Infinity if that runs out. */
function measureHeap(subject: Subject, checked: Program, baked: Record<string, string>): number {
    const { root, file, epilogue } = subject
    const program =
        checked.bakeable.length === 0
            ? checked
            : compileTrial(root, file, { ships: true, baked, mayOverflow: true, epilogue })
    try {
        return inTrial(subject, { program }, trial => trial.measureHeap())
    } catch (error) {
        if (error instanceof OutOfMemory) return Infinity
        throw error
    }
}

function warningsOf(subject: Subject, program: Program, { wiring, telemetry }: Checked): string[] {
    const findings = wiringWarnings(wiring)
    if (subject.board.family === "rp2040" && !hasWorkaround(program))
        findings.push({ text: 'an RP2040 can hang with no computer attached; add import "weensy/rp2040"' })
    const located = findings.map(finding => locate(subject.root, subject.file, finding, "warning: "))
    const raised = telemetry.flatMap(event => (event.kind === "warning" ? [`warning: ${event.text}`] : []))
    return [...new Set([...program.warnings, ...raised, ...located])]
}

function overrunsOf(name: string, program: Program, { flash, heap }: BoardBuild["sizes"]): string[] {
    const over = (what: string, { bytes, budgetBytes }: Size): string | undefined => {
        if (bytes === Infinity) return "the firmware runs out of heap"
        if (bytes > budgetBytes)
            return `${what} is ${bytes} bytes, ${bytes - budgetBytes} over its budget of ${budgetBytes}`
    }
    return [over("flash", flash), tooLarge(program), over("heap", heap)].flatMap(text =>
        text ? `${name}: ${text}` : [],
    )
}

/** Which part is on which pin, bus and chip. Throws an InputError for a wiring that cannot work. */
export function boardWiring(project: Project, name: string): Wiring {
    const { file, board } = projectBoard(project, name)
    const subject = { root: project.root, file, board }
    const wiring = inTrial(subject, { program: compileChecked(subject) }, trial => trial.wiring)
    refuse(subject, wiringFaults(wiring))
    return wiring
}

/** Compiles, checks and measures; it writes nothing. A broken budget is not thrown: see `overruns`. */
export function buildForBoard(
    project: Project,
    name: string,
    { epilogue }: Pick<Subject, "epilogue"> = {},
): BoardBuild {
    const { file, board, flashBytes, heapBytes } = projectBoard(project, name)
    const subject = { root: project.root, file, board, epilogue }
    const result = (program: Program, heap: number, wiring: Wiring, warnings: string[]): BoardBuild => {
        const sizes = {
            flash: { bytes: program.bytecode.length, budgetBytes: Math.min(flashBytes ?? Infinity, board.flashBytes) },
            code: { bytes: codeBytes(program), budgetBytes: CODE_LIMIT_BYTES },
            heap: {
                bytes: heap,
                budgetBytes: Math.min(heapBytes ?? USABLE_HEAP_SHARE * board.heapBytes, board.heapBytes),
            },
        }
        return { board, file, program, wiring, sizes, overruns: overrunsOf(name, program, sizes), warnings }
    }

    const withChecks = compileChecked(subject)
    if (tooLarge(withChecks)) {
        // Texts take no code, so the size is known before they are.
        const least = compileShipped(subject, Object.fromEntries(withChecks.bakeable.map(key => [itemKey(key, 0), ""])))
        if (tooLarge(least)) return result(least, NaN, describeWiring(board, {}, [], []), least.warnings)
    }
    const checked = withRoom(isApart => check(subject, isApart ? compileChecked(subject, true) : withChecks))
    const program = compileShipped(subject, checked.baked)
    demandFirmware(subject, program, checked)
    const heap = measureHeap(subject, withChecks, checked.baked)
    return result(program, heap, checked.wiring, warningsOf(subject, program, checked))
}
