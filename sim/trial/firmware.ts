import { existsSync } from "node:fs"
import { resolve } from "node:path"
import { InputError } from "../../support/input-error"
import { compile, type CompileOptions, importSpecifier } from "../../tools/compile/compile"
import { tooLarge } from "../../tools/compile/language/size"
import type { Program } from "../../tools/compile/program"

const WITHOUT_CHECKS =
    "the firmware is near the limit on code, so this run leaves out the checks of declarations; weensy build runs them"

export interface TestBuildOptions {
    /** A file to build in place of the project's entry, such as a board's wiring. */
    entry?: string
    /** Source that runs after the firmware's top-level code, and may import "weensy/…". */
    epilogue?: string
}

/** The test build: the firmware with simulated parts for all that is not wired, and with fault injection. */
export function testBuild(project: { root: string; entry: string }, options: TestBuildOptions = {}): CompileOptions {
    const entry = options.entry ?? project.entry
    const path = resolve(project.root, entry)
    if (!existsSync(path)) throw new InputError("no such file; it is the firmware's entry", { file: entry })
    const source = `import "weensy/src/testing/probe"\nimport ${importSpecifier(project.root, entry)}\n${options.epilogue ?? ""}`
    return { root: project.root, entry: "test-build.ts", files: { "test-build.ts": source } }
}

export function compileFirmware(project: { root: string; entry: string }, options: TestBuildOptions = {}): Program {
    const build = testBuild(project, options)
    const program = compile({ ...build, mayOverflow: true })
    if (!tooLarge(program)) return program
    const lean = compile({ ...build, ships: true })
    return { ...lean, warnings: [...lean.warnings, `${options.entry ?? project.entry}: warning: ${WITHOUT_CHECKS}`] }
}
