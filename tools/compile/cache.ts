import { createHash } from "node:crypto"
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { fileURLToPath } from "node:url"
import type { Program } from "./program"

/** Every file that a compile looked for, with a hash of what it found. Absent files count, as one may appear. */
export type Inputs = Record<string, string | null>

interface Entry extends Omit<Program, "bytecode"> {
    pipeline: string
    inputs: Inputs
    bytecode: string
}

const PIPELINE_FOLDERS = ["./", "../../src/language/"]

export function digest(text: string): string {
    return createHash("sha256").update(text).digest("hex").slice(0, 32)
}

export function readIfPresent(path: string): string | undefined {
    try {
        return readFileSync(path, "utf8")
    } catch {
        return undefined
    }
}

export function fingerprint(text: string | undefined): string | null {
    return text === undefined ? null : digest(text)
}

let knownPipeline: string | undefined

/** The same sources give other bytecode once the build itself has changed. */
function pipelineDigest(): string {
    if (knownPipeline) return knownPipeline
    const texts = PIPELINE_FOLDERS.flatMap(folder => {
        const path = fileURLToPath(new URL(folder, import.meta.url))
        const files = readdirSync(path, { recursive: true, encoding: "utf8" }).sort()
        return files.map(file => readIfPresent(join(path, file)))
    })
    return (knownPipeline = digest(texts.join("\0")))
}

function entryPath(root: string, key: string): string {
    return join(root, ".weensy/cache", `${digest(key)}.json`)
}

/** The program compiled earlier under this key, if no file that went into it has changed. */
export function cachedProgram(root: string, key: string): Program | undefined {
    try {
        const { pipeline, inputs, bytecode, ...rest } = JSON.parse(readFileSync(entryPath(root, key), "utf8")) as Entry
        if (pipeline !== pipelineDigest()) return undefined
        const isFresh = Object.entries(inputs).every(([path, hash]) => fingerprint(readIfPresent(path)) === hash)
        return isFresh ? { ...rest, bytecode: Buffer.from(bytecode, "base64") } : undefined
    } catch {
        return undefined
    }
}

export function cacheProgram(root: string, key: string, inputs: Inputs, program: Program): void {
    const path = entryPath(root, key)
    const entry: Entry = {
        ...program,
        pipeline: pipelineDigest(),
        inputs,
        bytecode: Buffer.from(program.bytecode).toString("base64"),
    }
    try {
        mkdirSync(dirname(path), { recursive: true })
        writeFileSync(`${path}.${process.pid}`, JSON.stringify(entry))
        renameSync(`${path}.${process.pid}`, path)
    } catch {
        // A read-only project only loses the speed-up.
    }
}
