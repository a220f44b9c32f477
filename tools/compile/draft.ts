// From source to the stock compiler's image, which has all that the source may need. Each program is cut from a draft.
import { join, relative, resolve, sep } from "node:path"
import { fileURLToPath } from "node:url"
import { parse } from "jsonc-parser"
import { InputError } from "../../support/input-error"
import { during } from "../../support/activity"
import type { StockDebug } from "./bytecode/stock-sources"
import { type Made, readInput, reuse, tracked } from "./cache"
import { type CompilerHost, type Diagnostic, keepCompilerCode, stockCompiler } from "./internals"
import { compileWithLanguage } from "./language"
import { libraryPath } from "./language/files"
import type { OpenQuestions } from "./manifest"
import { platformSources } from "./platform-types"

export interface Source {
    /** The project's folder. */
    root: string
    /** The entry file, from the root. */
    entry: string
    /** Files that exist only for this compile, by their path from the root. */
    files?: Record<string, string>
}

export interface Draft extends OpenQuestions {
    binary: Uint8Array
    debug: StockDebug
    /** Absolute paths of the source files on disk. */
    sources: string[]
    warnings: string[]
}

export class CompileError extends InputError {
    override readonly name = "CompileError"
}

export const packageRoot = resolve(fileURLToPath(import.meta.url), "../../..")

const ERROR_CATEGORY = 1
/** A build cuts several programs from one or two. */
const DRAFTS_KEPT = 3

const recent = new Map<string, Made<Draft>>()

function slashed(path: string): string {
    return path.split(sep).join("/")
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

function translate({ root, entry, files = {} }: Source): Draft {
    const virtual = new Map(Object.entries(files).map(([file, text]) => [resolve(root, file), text]))
    const found = new Set<string>()
    const read = (file: string): string | undefined => {
        const platform = platformPath(file)
        if (platform) return platformSources()[platform]
        const path = locate(root, file)
        if (virtual.has(path)) return virtual.get(path)
        // The stock compiler asks for it. A hash of it among the cache's inputs would let a password be guessed.
        if (path === resolve(root, ".env.local")) return undefined
        const text = readInput(path)
        if (text !== undefined) found.add(path)
        return text
    }
    if (read(entry) === undefined) throw new CompileError("no such file", { file: entry })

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
    const { success, binary, dbg, warnings, open } = compileWithLanguage(canonical(entry), host)
    if (!success) throw new CompileError([...errors].join("\n") || `${entry}: does not compile`)
    keepCompilerCode()
    const sources = dbg.sources.map(source => ({
        ...source,
        isLibrary: libraryPath(slashed(locate(root, source.path))) !== undefined,
    }))
    return { ...open, binary, debug: { ...dbg, sources } as StockDebug, sources: [...found], warnings }
}

/** Throws a CompileError with file, line and cause. */
export function draftOf({ root, entry, files }: Source): Draft {
    const source = { root: resolve(root), entry, files }
    const key = JSON.stringify(source)
    const kept = recent.get(key)
    if (reuse(kept)) return kept.value
    const made = during("compiling", () => tracked(() => translate(source)))
    recent.delete(key)
    if (recent.set(key, made).size > DRAFTS_KEPT) recent.delete(recent.keys().next().value!)
    return made.value
}
