// `weensy build`: every board in turn, each to its own files.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { InputError } from "../../support/input-error"
import { CONFIG_FILE, loadProject, type Project } from "../../tools/project/project"
import { shareRows } from "../../tools/compile/language/size"
import { writeStockFiles } from "../../tools/compile/stock-files"
import { type BoardBuild, buildForBoard, projectBoard } from "./build"
import { SIZES_HEADING, sizesRow, wiringRows } from "../../tools/boards/tables"

export interface BuildOptions {
    board?: string
    uf2?: boolean
    runtime?: string
    wiring?: boolean
    size?: boolean
    debug?: boolean
}

const OUTPUT_FOLDER = ".weensy/build"
const EXIT = { ok: 0, overBudget: 1, wrongInput: 2 }

/** Done before anything can fail, so that no file of an earlier build passes for this one's. */
function removeOutputs(root: string, board: string | undefined): void {
    const folder = join(root, OUTPUT_FOLDER)
    try {
        for (const file of readdirSync(folder)) {
            if (board === undefined || file.startsWith(`${board}.`)) rmSync(join(folder, file), { recursive: true })
        }
    } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw unwritable(error)
    }
}

function unwritable(error: unknown): InputError {
    return new InputError(`cannot write to this folder (${(error as Error).message})`, { file: OUTPUT_FOLDER })
}

function writeOutputs(root: string, files: Record<string, Uint8Array | string>): void {
    try {
        mkdirSync(join(root, OUTPUT_FOLDER), { recursive: true })
        for (const [name, content] of Object.entries(files)) writeFileSync(join(root, OUTPUT_FOLDER, name), content)
    } catch (error) {
        throw unwritable(error)
    }
}

function chooseBoards(project: Project, { board, uf2, runtime, debug }: BuildOptions): string[] {
    if (debug && board === undefined) throw new InputError("--debug is for one board; add --board")
    if (runtime !== undefined && !uf2) throw new InputError("--runtime is for --uf2; give both, or neither")
    const names = board === undefined ? Object.keys(project.boards) : [board]
    if (names.length === 0)
        throw new InputError('no boards to build; add one, as in "boards": { "pico": {} }', { file: CONFIG_FILE })
    const picos = names.filter(name => projectBoard(project, name).board.family === "rp2040")
    if (!uf2) return names
    if (picos.length === 0) {
        throw new InputError(
            `--uf2 is for RP2040 boards such as pico; for ${names[0]} use "weensy flash --board ${names[0]}"`,
        )
    }
    if (runtime !== undefined && picos.length > 1) {
        throw new InputError(`a runtime file is for one board; add --board with one of ${picos.join(", ")}`)
    }
    return picos
}

async function save(project: Project, { board: { name }, program }: BoardBuild, options: BuildOptions): Promise<void> {
    const files: Record<string, Uint8Array | string> = { [`${name}.devs`]: program.bytecode }
    if (options.uf2) {
        const { bundleUf2 } = await import("../../tools/flash/bundle")
        files[`${name}.uf2`] = await bundleUf2({
            root: project.root,
            board: name,
            program,
            runtimeFile: options.runtime,
            log: console.log,
        })
    }
    writeOutputs(project.root, files)
    if (options.debug) writeStockFiles(project.root, program)
    if (options.uf2)
        console.log(`  hold BOOTSEL, plug the board in, and copy ${OUTPUT_FOLDER}/${name}.uf2 to its drive`)
}

/** Gives the exit status. One board's failure does not hide the others' results. */
export async function buildAll(root: string, options: BuildOptions): Promise<number> {
    removeOutputs(root, options.board)
    const project = loadProject(root)
    const names = chooseBoards(project, options)
    const said = new Set<string>()
    // A fault in the firmware itself is the same for every board.
    const complain = (lines: string[]): void =>
        lines.filter(line => !said.has(line)).forEach(line => (said.add(line), console.error(line)))
    let status = EXIT.ok
    console.log(SIZES_HEADING)
    for (const name of names) {
        try {
            const build = buildForBoard(project, name)
            console.log(sizesRow(build))
            if (options.wiring) console.log(wiringRows(build.wiring).join("\n"))
            if (options.size) console.log(shareRows(build.program).join("\n"))
            complain([...build.warnings, ...build.overruns])
            if (build.overruns.length > 0) status = Math.max(status, EXIT.overBudget)
            else await save(project, build, options)
        } catch (error) {
            if (!(error instanceof InputError)) throw error
            console.log(`${name}: failed`)
            complain(error.message.split("\n"))
            status = EXIT.wrongInput
        }
    }
    if (status === EXIT.ok) console.log(`written to ${OUTPUT_FOLDER}`)
    return status
}
