// Builds a project's firmware for one board, and refuses a wiring that cannot work.
import { existsSync } from "node:fs"
import { resolve } from "node:path"
import { InputError } from "../../support/input-error"
import { CONFIG_FILE, type Project, type ProjectBoard } from "../../tools/project/project"
import { readTextFile } from "../../support/text"
import { compile, packageRoot } from "../../tools/compile/compile"
import { codeBytes, type Program } from "../../tools/compile/program"
import { type Finding, wiringFaults, wiringWarnings } from "../../tools/boards/checks"
import { type BoardDefinition, boardDefinition } from "../../tools/boards/definition"
import { OutOfMemory, Trial } from "./trial"
import type { Wiring } from "../../tools/boards/wiring"

/** The VM's program counter has 16 bits. */
const CODE_LIMIT_BYTES = 64 * 1024
/** Garbage and gaps between blocks need the rest. */
const USABLE_HEAP_SHARE = 0.75
const RP2040_WORKAROUND = "src/drivers/rp2040.ts"

export interface Size {
    /** Infinity for a heap that ran out. */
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

function checkedTrial(project: Project, file: string, board: BoardDefinition): Trial {
    const trial = new Trial(project.root, file, board)
    const faults = wiringFaults(trial.wiring)
    if (faults.length > 0) throw new InputError(faults.map(fault => locate(project.root, file, fault)).join("\n"))
    return trial
}

/** Which part is on which pin, bus and chip. Throws an InputError for a wiring that cannot work. */
export function boardWiring(project: Project, name: string): Wiring {
    const { file, board } = projectBoard(project, name)
    return checkedTrial(project, file, board).wiring
}

function measureHeap(trial: Trial): number {
    try {
        return trial.measureHeap()
    } catch (error) {
        if (error instanceof OutOfMemory) return Infinity
        throw error
    }
}

/** Compiles, checks and measures; it writes nothing. A broken budget is not thrown: see `overruns`. */
export function buildForBoard(project: Project, name: string): BoardBuild {
    const { file, board, flashBytes, heapBytes } = projectBoard(project, name)
    const trial = checkedTrial(project, file, board)
    const program = compile({ root: project.root, entry: file })
    const sizes = {
        flash: { bytes: program.bytecode.length, budgetBytes: Math.min(flashBytes ?? Infinity, board.flashBytes) },
        code: { bytes: codeBytes(program), budgetBytes: CODE_LIMIT_BYTES },
        heap: {
            bytes: measureHeap(trial),
            budgetBytes: Math.min(heapBytes ?? USABLE_HEAP_SHARE * board.heapBytes, board.heapBytes),
        },
    }
    const overruns = Object.entries(sizes)
        .filter(([, { bytes, budgetBytes }]) => bytes > budgetBytes)
        .map(([what, { bytes, budgetBytes }]) =>
            bytes === Infinity
                ? `${name}: the firmware runs out of heap`
                : `${name}: ${what} is ${bytes} bytes, ${bytes - budgetBytes} over its budget of ${budgetBytes}`,
        )
    const { wiring } = trial
    const findings = wiringWarnings(wiring)
    if (board.family === "rp2040" && !program.sources.includes(resolve(packageRoot, RP2040_WORKAROUND))) {
        findings.push({
            text: 'an RP2040 can hang with no computer attached; add import "weensy/rp2040"',
        })
    }
    const warnings = findings.map(finding => locate(project.root, file, finding, "warning: "))
    return { board, file, program, wiring, sizes, overruns, warnings }
}
