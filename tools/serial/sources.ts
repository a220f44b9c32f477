// A board holds no source map, so those of the programs sent to one are kept in the project, by the program's hash.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { InputError } from "../../support/input-error"
import { loadProject } from "../project/project"
import { compile } from "../compile/compile"
import { type Program, sourceLine } from "../compile/program"
import { programHash } from "./deploy"
import type { Exception } from "./lifecycle"

const FOLDER = ".weensy/deployed"
const MOST_KEPT = 50
const LIBRARY_SOURCE = /node_modules\/@devicescript\/|(^|\/)src\/(kernel|otp)\//

export function rememberProgram(root: string, { bytecode, debug }: Program): void {
    const folder = join(root, FOLDER)
    try {
        mkdirSync(folder, { recursive: true })
        const json = JSON.stringify({ bytecode: Buffer.from(bytecode).toString("base64"), debug })
        writeFileSync(join(folder, `${programHash(bytecode)}.json`), json)
        const files = readdirSync(folder).map(file => join(folder, file))
        files.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)
        for (const file of files.slice(MOST_KEPT)) rmSync(file)
    } catch {
        // In a folder that cannot be written, the monitor builds the program again.
    }
}

function recallProgram(root: string, hash: string): Program | undefined {
    try {
        const { bytecode, debug } = JSON.parse(readFileSync(join(root, FOLDER, `${hash}.json`), "utf8"))
        return { bytecode: Buffer.from(bytecode, "base64"), debug, sources: [], warnings: [], bakeable: [] }
    } catch {
        return undefined
    }
}

/** In another clone of the project, the same sources give the same bytecode. */
function rebuildProgram(root: string, hash: string): Program | undefined {
    try {
        for (const { file } of Object.values(loadProject(root).boards)) {
            const program = compile({ root, entry: file })
            if (programHash(program.bytecode) === hash) return program
        }
    } catch (error) {
        if (!(error instanceof InputError)) throw error
    }
}

/** The sources of the very program that a board holds, as those of any other would give wrong lines. */
export class BoardSources {
    private hash?: string
    private program?: Program
    private mayRebuild = false

    constructor(private readonly root: string) {}

    choose(hash: string, program?: Program): void {
        if (hash === this.hash) return
        this.hash = hash
        this.program = program ?? recallProgram(this.root, hash)
        this.mayRebuild = !this.program
    }

    isTestBuild(): boolean {
        return this.program?.debug.sources.some(({ path }) => path.endsWith("src/testing/probe.ts")) ?? false
    }

    /** `file:line` of the innermost call of a crash's stack, outside the kernel if there is one. */
    lineOf(stack: number[]): string | undefined {
        if (stack.length === 0) return undefined
        const program = this.find()
        if (!program) return "no source line: this project did not build the board's program"
        const lines = stack.flatMap(pc => sourceLine(program, pc) ?? [])
        return lines.find(line => !LIBRARY_SOURCE.test(line)) ?? lines[0]
    }

    /** What ended a program, with its source line. */
    explain({ text, calls }: Exception): string {
        const line = this.lineOf(
            calls.map(call => (this.find()?.debug.functions[call.function]?.startpc ?? 0) + call.pc),
        )
        return line ? `${text} (${line})` : text
    }

    private find(): Program | undefined {
        // It takes seconds, so it waits for the first crash.
        if (this.mayRebuild) this.program = rebuildProgram(this.root, this.hash!)
        this.mayRebuild = false
        return this.program
    }
}
