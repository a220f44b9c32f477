// A board holds no source map, so those of the programs sent to one are kept in the project, by the program's hash.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { stackOf, usersLine } from "../compile/crash-sites"
import { describeException, type Exception } from "../compile/exception-log"
import { type Program, sourceLine } from "../compile/program"
import { programHash } from "./deploy"

const FOLDER = ".weensy/deployed"
const MOST_KEPT = 50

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
        return { bytecode: Buffer.from(bytecode, "base64"), debug, sources: [], warnings: [] }
    } catch {
        return undefined
    }
}

/** The sources of the very program that a board holds, as those of any other would give wrong lines. */
export class BoardSources {
    private hash?: string
    private program?: Program
    private mayRebuild = false

    constructor(
        private readonly root: string,
        /** Builds the programs that a board may hold, for one that this folder does not remember. */
        private readonly rebuild: (root: string) => Iterable<Program> = () => [],
    ) {}

    choose(hash: string, program?: Program): void {
        if (hash === this.hash) return
        this.hash = hash
        this.program = program ?? recallProgram(this.root, hash)
        this.mayRebuild = !this.program
    }

    isTestBuild(): boolean {
        return this.program?.debug.sources.some(({ path }) => path.endsWith("src/testing/probe.ts")) ?? false
    }

    /** `file:line` of the innermost call of a crash's stack, in the user's code if there is one. */
    lineOf(stack: number[]): string | undefined {
        if (stack.length === 0) return undefined
        const program = this.find()
        if (!program) return "no source line: this project did not build the board's program"
        return usersLine(program, stack) ?? sourceLine(program, stack[0])
    }

    /** What ended a program, with its source line. */
    explain(exception: Exception): string {
        const text = describeException(exception)
        const program = exception.calls.length > 0 ? this.find() : undefined
        const line = program && this.lineOf(stackOf(program, exception))
        return line ? `${text} (${line})` : text
    }

    private find(): Program | undefined {
        // It takes seconds, so it waits for the first crash.
        if (!this.mayRebuild) return this.program
        this.mayRebuild = false
        for (const program of this.rebuild(this.root)) {
            if (programHash(program.bytecode) === this.hash) return (this.program = program)
        }
    }
}
