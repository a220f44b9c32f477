// Builds a project's firmware for one board, and refuses a wiring that cannot work.
import { existsSync } from "node:fs"
import { resolve } from "node:path"
import { InputError } from "../../support/input-error"
import { platformOf } from "../../tools/flash/runtime"
import { namedServices, type Services, SETTINGS_FILE } from "../../tools/project/network-settings"
import { CONFIG_FILE, type Project, type ProjectBoard } from "../../tools/project/project"
import { readTextFile } from "../../support/text"
import { during } from "../../support/activity"
import { cacheFor } from "../../tools/compile/cache"
import { compile, type CompileOptions, packageRoot } from "../../tools/compile/compile"
import { draftOf } from "../../tools/compile/draft"
import { finish } from "../../tools/compile/finish"
import { CODE_LIMIT_BYTES, hasCodeFrom, tooLarge } from "../../tools/compile/language/size"
import { codeBytes, type Program } from "../../tools/compile/program"
import { NO_OPTIMIZE } from "../../tools/compile/switches"
import { type Finding, wiringFaults, wiringWarnings } from "../../tools/boards/checks"
import { type BoardDefinition, boardDefinition } from "../../tools/boards/definition"
import { heapAdvice } from "./heap-advice"
import { decide, ROOMY_HEAP_BYTES, type Survey, SURVEY_MS, Surveyor } from "./survey"
import { type Additions, boardSource, HEARTBEAT_FILE, NOT_ON_BOARD, NOT_ON_DESKTOP, OutOfMemory, Trial } from "./trial"
import { type Wiring } from "../../tools/boards/wiring"

/** Garbage and gaps between blocks need the rest. */
const USABLE_HEAP_SHARE = 0.75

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
    /** All that the build takes from .env.local. It is part of the cache's keys, where no secret may be. */
    services: Services
}

/** What the run of the declarations has found. */
interface Checked extends Survey {
    wiring: Wiring
    hasBooted: boolean
    warnings: string[]
}

const cached = cacheFor(import.meta.url)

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

/** Runs the declarations with their checks, and refuses a firmware or a wiring that cannot work. */
function survey(subject: Subject): Checked {
    const { root, file, board } = subject
    const draft = draftOf(boardSource(root, file))
    const hasWorkaround = draft.sources.includes(resolve(packageRoot, "src", HEARTBEAT_FILE))
    if (board.family !== "rp2040" && hasWorkaround) {
        const text = `"weensy/rp2040" is only for RP2040 boards, and takes a pin that ${board.name} may need; remove its import from this board's files`
        refuse(subject, [{ text, clue: "rp2040" }])
    }
    const surveyor = new Surveyor(draft, false)
    const program = finish(draft, false, { without: [HEARTBEAT_FILE] })
    const trial = new Trial(root, file, { ...board, heapBytes: ROOMY_HEAP_BYTES }, { program, surveyor })
    const { wiring, telemetry } = trial
    refuse(subject, wiringFaults(wiring))
    trial.run(SURVEY_MS)

    const findings = wiringWarnings(wiring)
    if (board.family === "rp2040" && !hasWorkaround)
        findings.push({ text: 'an RP2040 can hang with no computer attached; add import "weensy/rp2040"' })
    const warnings = [
        ...telemetry.flatMap(event => (event.kind === "warning" ? [`warning: ${event.text}`] : [])),
        ...findings.map(finding => locate(root, file, finding, "warning: ")),
    ]
    const busPins = wiring.connections.map(({ port }) => port?.miso?.gpio)
    const hasBooted = telemetry.some(({ kind }) => kind === "boot")
    return { ...surveyor.result(busPins), wiring: { ...wiring, board }, hasBooted, warnings }
}

function checked(subject: Subject): Checked {
    return cached(subject.root, ["survey", subject], () => survey(subject))
}

/** The build's decisions, which all programs for this board share. What is added must declare nothing. */
function cutFor(subject: Subject, additions?: Additions): { options: CompileOptions; warnings: string[] } {
    const { root, file } = subject
    const { cut, warnings } = decide(checked(subject), { ...boardSource(root, file), without: NOT_ON_BOARD })
    return {
        options: { ...boardSource(root, file, additions), ...cut, mayOverflow: true },
        warnings,
    }
}

/** A program may start a supervisor of its own in place of a firmware. */
function demandFirmware(subject: Subject, program: Program, { hasBooted }: Checked): void {
    const hasOwnTree = hasCodeFrom(program, "otp/supervisor.ts") && !hasCodeFrom(program, "firmware/firmware.ts")
    if (hasOwnTree || hasBooted) return
    const text = `this file never starts a firmware, so the board would do nothing; import the file that calls startFirmware(), as in import "../src/main"`
    refuse(subject, [{ text }])
}

/** A person who has given an address counts on being called. */
function unheard({ file, board, services }: Subject, program: Program): string[] {
    if (!(services.ntfy || services.webhook) || hasCodeFrom(program, "net/phone/caller.ts")) return []
    if (!platformOf(board.name).hasRadio) return []
    return [
        `${file}: warning: no alert goes where ${SETTINGS_FILE} says, as the network is never started; add startNetwork()`,
    ]
}

/** Of the code that ships, on the board's own heap. Infinity if that runs out. */
function measureHeap({ root, file, board }: Subject, program: Program): number {
    try {
        return during("measuring the heap", () => new Trial(root, file, board, { program }).measureHeap())
    } catch (error) {
        if (error instanceof OutOfMemory) return Infinity
        throw error
    }
}

function overrunsOf({ board, parts }: Wiring, program: Program, { flash, heap }: BoardBuild["sizes"]): string[] {
    const sensorCount = parts.filter(({ kind }) => kind === "sensor").length
    const over = (what: string, { bytes, budgetBytes }: Size): string | undefined => {
        if (bytes === Infinity)
            return heapAdvice(board.heapBytes, { sensorCount, outputCount: parts.length - sensorCount })
        if (bytes > budgetBytes)
            return `${what} is ${bytes} bytes, ${bytes - budgetBytes} over its budget of ${budgetBytes}`
    }
    return [over("flash", flash), tooLarge(program), over("heap", heap)].flatMap(text =>
        text ? `${board.name}: ${text}` : [],
    )
}

function subjectOf(project: Project, name: string): Subject {
    const { file, board } = projectBoard(project, name)
    return { root: resolve(project.root), file, board, services: namedServices(project.root) }
}

/** Which part is on which pin, bus and chip. Throws an InputError for a wiring that cannot work. */
export function boardWiring(project: Project, name: string): Wiring {
    return checked(subjectOf(project, name)).wiring
}

/** What a board would run, for the desktop VM: `SimulatedBoard` must stand in for its pins and buses. */
export function desktopImage(project: Project, name: string, additions?: Additions): Program {
    const { options, warnings } = cutFor(subjectOf(project, name), additions)
    const program = compile({ ...options, without: NOT_ON_DESKTOP })
    const problem =
        tooLarge(program) && tooLarge(compile({ ...cutFor(subjectOf(project, name)).options, without: NOT_ON_BOARD }))
    if (problem && !process.env[NO_OPTIMIZE]) throw new InputError(`${name}: ${problem}`)
    return { ...program, warnings: [...program.warnings, ...warnings] }
}

function build(project: Project, name: string, additions: Additions): BoardBuild {
    const subject = subjectOf(project, name)
    const { file, board, flashBytes, heapBytes } = projectBoard(project, name)
    const found = checked(subject)
    const { options, warnings } = cutFor(subject, additions)
    const program = compile({ ...options, without: NOT_ON_BOARD })
    demandFirmware(subject, program, found)
    const sizes = {
        flash: { bytes: program.bytecode.length, budgetBytes: Math.min(flashBytes ?? Infinity, board.flashBytes) },
        code: { bytes: codeBytes(program), budgetBytes: CODE_LIMIT_BYTES },
        heap: {
            bytes: tooLarge(program) ? NaN : measureHeap(subject, compile({ ...options, without: NOT_ON_DESKTOP })),
            budgetBytes: Math.min(heapBytes ?? USABLE_HEAP_SHARE * board.heapBytes, board.heapBytes),
        },
    }
    return {
        board,
        file,
        program,
        wiring: found.wiring,
        sizes,
        overruns: overrunsOf(found.wiring, program, sizes),
        warnings: [...new Set([...program.warnings, ...warnings, ...found.warnings, ...unheard(subject, program)])],
    }
}

/** Compiles, checks and measures; it writes nothing. A broken budget is not thrown: see `overruns`. */
export function buildForBoard(project: Project, name: string, additions: Additions = {}): BoardBuild {
    const key = ["build", projectBoard(project, name), namedServices(project.root), additions, process.env[NO_OPTIMIZE]]
    return cached(resolve(project.root), key, () => build(project, name, additions))
}
