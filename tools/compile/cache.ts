import { createHash } from "node:crypto"
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import type { Program } from "./program"

/** Every file that a compile looked for, with a hash of what it found. Absent files count, as one may appear. */
export type Inputs = Record<string, string | null>

interface Entry extends Omit<Program, "bytecode"> {
    inputs: Inputs
    bytecode: string
}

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

function entryPath(root: string, key: string): string {
    return join(root, ".weensy/cache", `${digest(key)}.json`)
}

/** The program compiled earlier under this key, if no file that went into it has changed. */
export function cachedProgram(root: string, key: string): Program | undefined {
    try {
        const { inputs, bytecode, ...rest } = JSON.parse(readFileSync(entryPath(root, key), "utf8")) as Entry
        const isFresh = Object.entries(inputs).every(([path, hash]) => fingerprint(readIfPresent(path)) === hash)
        return isFresh ? { ...rest, bytecode: Buffer.from(bytecode, "base64") } : undefined
    } catch {
        return undefined
    }
}

export function cacheProgram(root: string, key: string, inputs: Inputs, program: Program): void {
    const path = entryPath(root, key)
    const entry: Entry = { ...program, inputs, bytecode: Buffer.from(program.bytecode).toString("base64") }
    try {
        mkdirSync(dirname(path), { recursive: true })
        writeFileSync(`${path}.${process.pid}`, JSON.stringify(entry))
        renameSync(`${path}.${process.pid}`, path)
    } catch {
        // A read-only project only loses the speed-up.
    }
}
