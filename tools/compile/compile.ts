import { join, relative, resolve, sep } from "node:path"
import { fileURLToPath } from "node:url"
import { InputError } from "../../support/input-error"
import { cachedProgram, cacheProgram, fingerprint, type Inputs, readIfPresent } from "./cache"
import { type Diagnostic, stockCompiler } from "./internals"
import { platformSources } from "./platform-types"
import type { Program } from "./program"

export interface CompileOptions {
    /** The project's folder. */
    root: string
    /** The entry file, from the root. */
    entry: string
    /** Files that exist only for this compile, by their path from the root. */
    files?: Record<string, string>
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

/** Compiles with the stock compiler. Throws a CompileError with file, line and cause; never returns stale bytecode. */
export function compile(options: CompileOptions): Program {
    const root = resolve(options.root)
    const key = JSON.stringify([packageRoot, root, options.entry, options.files])
    const cached = cachedProgram(root, key)
    if (cached) return cached

    const virtual = new Map(Object.entries(options.files ?? {}).map(([file, text]) => [resolve(root, file), text]))
    const inputs: Inputs = {}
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

    const compiler = stockCompiler()
    const config = compiler.resolveBuildConfig({ hwInfo: { "@name": "weensy" } })
    const errors = new Set<string>()
    const canonical = (file: string): string => platformPath(file) ?? slashed(locate(root, file))
    const result = compiler.compileWithHost(canonical(options.entry), {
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
    })
    if (!result.success) throw new CompileError([...errors].join("\n") || `${options.entry}: does not compile`)

    const { sizes, functions, srcmap, sources } = result.dbg
    const program: Program = {
        bytecode: result.binary,
        debug: {
            sizes,
            functions: functions.map(({ name, startpc, size }) => ({ name, startpc, size })),
            srcmap,
            sources,
        },
        sources: Object.keys(inputs).filter(path => inputs[path] !== null),
    }
    cacheProgram(root, key, inputs, program)
    return program
}
