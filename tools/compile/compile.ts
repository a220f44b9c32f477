import { join, relative, resolve, sep } from "node:path"
import { fileURLToPath } from "node:url"
import { parse } from "jsonc-parser"
import { InputError } from "../../support/input-error"
import { cachedProgram, cacheProgram, fingerprint, type Inputs, readIfPresent } from "./cache"
import { finish, type Passes } from "./finish"
import { type CompilerHost, type Diagnostic, stockCompiler } from "./internals"
import { compileWithLanguage, type LanguageOptions, type LanguageResult } from "./language"
import { libraryPath } from "./language/files"
import { CODE_LIMIT_BYTES, tooLarge } from "./language/size"
import { platformSources } from "./platform-types"
import { codeBytes, type Program } from "./program"
import { NO_OPTIMIZE, WHERE_IT_FITS } from "./switches"

export interface CompileOptions extends Omit<LanguageOptions, "optimize"> {
    /** The project's folder. */
    root: string
    /** The entry file, from the root. */
    entry: string
    /** Files that exist only for this compile, by their path from the root. */
    files?: Record<string, string>
    /** With false, leaves out the passes that only save room. By default that is as NO_OPTIMIZE says. */
    optimize?: Passes
    /** Gives a program that is past the limit on code, which no VM will take, in place of an error. */
    mayOverflow?: boolean
    /** No functions share a descriptor, so each can be left out of a trial by itself. */
    keepsFunctionsApart?: boolean
}

export class CompileError extends InputError {
    override readonly name = "CompileError"
}

export const packageRoot = resolve(fileURLToPath(import.meta.url), "../../..")

const ERROR_CATEGORY = 1

function slashed(path: string): string {
    return path.split(sep).join("/")
}

/** How a generated entry at the project's root imports one of its files, as a string literal. */
export function importSpecifier(root: string, file: string): string {
    const path = relative(root, resolve(root, file)).replaceAll("\\", "/")
    return JSON.stringify(`./${path.replace(/\.ts$/, "")}`)
}

/** `weensy` always means the running copy, so that firmware and simulator speak one protocol. */
function locate(root: string, file: string): string {
    const path = resolve(root, file)
    const inPackage = /^.*\/node_modules\/weensy\/(.*)$/.exec(slashed(path))
    return inPackage ? join(packageRoot, inPackage[1]) : path
}

function platformPath(file: string): string | undefined {
    return /node_modules\/@devicescript\/.*$/.exec(slashed(file))?.[0]
}

function describe(root: string, { filename, line, column, messageText }: Diagnostic): string {
    const cause = typeof messageText === "string" ? messageText : messageText.messageText
    return `${slashed(relative(root, locate(root, filename)))}:${line}:${column}: ${cause}`
}

/** The program can read it, and tells it to Home Assistant. */
function versionOf(packageJson = ""): { "@version"?: string } {
    const version: unknown = parse(packageJson)?.version
    return typeof version === "string" && version !== "" ? { "@version": version } : {}
}

/** Throws a CompileError with file, line and cause; never returns stale bytecode. */
export function compile(options: CompileOptions): Program {
    const { entry, files, ships = false, baked, keepsFunctionsApart, optimize = !process.env[NO_OPTIMIZE] } = options
    const root = resolve(options.root)
    const settled = { root, entry, files, ships, baked, keepsFunctionsApart, optimize }
    const key = JSON.stringify([packageRoot, settled])
    const program = cachedProgram(root, key) ?? compileAfresh(settled, key)
    if (codeBytes(program) < CODE_LIMIT_BYTES) return program
    if (!optimize && options.optimize === undefined) return withFewestPasses(options, codeBytes(program))
    if (options.mayOverflow) return program
    throw new CompileError(tooLarge(program)!)
}

/** Most firmware with needs is too large for any VM as the stock compiler makes it. */
function withFewestPasses(options: CompileOptions, plainBytes: number): Program {
    const isTestRun = process.env[NO_OPTIMIZE] === WHERE_IT_FITS
    const least = compile({ ...options, optimize: "least", mayOverflow: options.mayOverflow || isTestRun })
    if (isTestRun) return codeBytes(least) < CODE_LIMIT_BYTES ? least : compile({ ...options, optimize: true })
    const warning = `warning: with no passes the program has ${plainBytes} bytes of code, which no board can run; so what it does not use is still left out, and the rest shortened`
    return { ...least, warnings: [...least.warnings, warning] }
}

function compileAfresh(options: CompileOptions, key: string): Program {
    const { root, optimize } = options
    const inputs: Inputs = {}
    const { binary, dbg, warnings, bakeable } = translate(options, inputs)
    const finished = finish(binary, dbg, optimize!, options.keepsFunctionsApart ? Infinity : undefined)
    const program: Program = {
        ...finished,
        warnings: [...warnings, ...finished.warnings],
        bakeable,
        sources: Object.keys(inputs).filter(path => inputs[path] !== null),
    }
    cacheProgram(root, key, inputs, program)
    return program
}

/** From source to the stock compiler's image. It notes in `inputs` each file that it looks for. */
export function translate(options: CompileOptions, inputs: Inputs = {}): LanguageResult {
    const { root } = options
    const virtual = new Map(Object.entries(options.files ?? {}).map(([file, text]) => [resolve(root, file), text]))
    const read = (file: string): string | undefined => {
        const platform = platformPath(file)
        if (platform) return platformSources()[platform]
        const path = locate(root, file)
        if (virtual.has(path)) return virtual.get(path)
        const text = readIfPresent(path)
        inputs[path] = fingerprint(text)
        return text
    }
    if (read(options.entry) === undefined) throw new CompileError("no such file", { file: options.entry })

    const config = stockCompiler().resolveBuildConfig({
        hwInfo: { "@name": "weensy", ...versionOf(read("package.json")) },
    })
    const errors = new Set<string>()
    const canonical = (file: string): string => platformPath(file) ?? slashed(locate(root, file))
    const host: CompilerHost = {
        read(file) {
            const text = read(file)
            if (text === undefined) throw new Error(`no file ${file}`)
            return text
        },
        resolvePath: file => slashed(resolve(root, canonical(file))),
        relativePath: file => slashed(relative(root, resolve(root, canonical(file)))),
        error(diagnostic) {
            if (diagnostic.category === ERROR_CATEGORY) errors.add(describe(root, diagnostic))
        },
        getConfig: () => config,
        isBasicOutput: () => true,
        write() {},
        log() {},
        verifyBytecode() {},
    }
    const result = compileWithLanguage(canonical(options.entry), host, {
        ...options,
        optimize: options.optimize !== false,
    })
    if (!result.success) throw new CompileError([...errors].join("\n") || `${options.entry}: does not compile`)
    const sources = result.dbg.sources.map(source => ({
        ...source,
        isLibrary: libraryPath(slashed(locate(root, source.path))) !== undefined,
    }))
    return { ...result, dbg: { ...result.dbg, sources } }
}
