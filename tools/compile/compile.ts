import { relative, resolve } from "node:path"
import { cacheFor } from "./cache"
import { CompileError, draftOf, packageRoot, type Source } from "./draft"
import { type Cut, finish, type Passes } from "./finish"
import { CODE_LIMIT_BYTES, tooLarge } from "./language/size"
import { codeBytes, type Program } from "./program"
import { NO_OPTIMIZE } from "./switches"

export { CompileError, packageRoot }

export interface CompileOptions extends Source, Cut {
    /** With false, leaves out the passes that only save room. By default that is as NO_OPTIMIZE says. */
    optimize?: Passes
    /** Gives a program that is past the limit on code, which only the desktop can run, in place of an error. */
    mayOverflow?: boolean
}

const cached = cacheFor(import.meta.url)

/** How a generated entry at the project's root imports one of its files, as a string literal. */
export function importSpecifier(root: string, file: string): string {
    const path = relative(root, resolve(root, file)).replaceAll("\\", "/")
    return JSON.stringify(`./${path.replace(/\.ts$/, "")}`)
}

/** Throws a CompileError with file, line and cause; never returns stale bytecode. */
export function compile(options: CompileOptions): Program {
    const { entry, files, manifest, ships = false, without, optimize = !process.env[NO_OPTIMIZE] } = options
    const source = { root: resolve(options.root), entry, files }
    const cut = { manifest, ships, without }
    const program = cached(source.root, [source, cut, optimize], () => finish(draftOf(source), optimize, cut))
    if (codeBytes(program) < CODE_LIMIT_BYTES) return program
    if (!optimize && options.optimize === undefined) return withFewestPasses(options, codeBytes(program))
    if (options.mayOverflow) return program
    throw new CompileError(tooLarge(program)!)
}

/** Most firmware with needs is too large for any board as the stock compiler makes it. */
function withFewestPasses(options: CompileOptions, plainBytes: number): Program {
    const least = compile({ ...options, optimize: "least" })
    const warning = `warning: with no passes the program has ${plainBytes} bytes of code, which no board can run; so what it does not use is still left out, and the rest shortened`
    return { ...least, warnings: [...least.warnings, warning] }
}
