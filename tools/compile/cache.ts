// Keeps what the build makes for as long as no file that went into it, and no file of the build itself, has changed.
import { createHash } from "node:crypto"
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs"
import { dirname, extname, join } from "node:path"
import { fileURLToPath } from "node:url"
import { deserialize, serialize } from "node:v8"

/** Every file that was looked for, with a hash of what was found. Absent files count, as one may appear. */
export type Inputs = Record<string, string | null>

export interface Made<Value> {
    inputs: Inputs
    value: Value
}

/** Those of each making that is under way, as one may ask for another. */
const collectors: Inputs[] = []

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

function fingerprint(text: string | undefined): string | null {
    return text === undefined ? null : digest(text)
}

/** Reads a file on which what is being made depends. */
export function readInput(path: string): string | undefined {
    const text = readIfPresent(path)
    for (const inputs of collectors) inputs[path] = fingerprint(text)
    return text
}

/** Makes a value, and notes the files that went into it. */
export function tracked<Value>(make: () => Value): Made<Value> {
    const inputs: Inputs = {}
    collectors.push(inputs)
    try {
        return { inputs, value: make() }
    } finally {
        collectors.pop()
    }
}

/** Whether it still holds. If so, what is being made with it depends on the same files. */
export function reuse<Value>(made: Made<Value> | undefined): made is Made<Value> {
    if (!made || Object.entries(made.inputs).some(([path, hash]) => fingerprint(readIfPresent(path)) !== hash))
        return false
    for (const inputs of collectors) Object.assign(inputs, made.inputs)
    return true
}

/** A hash of a module of weensy's, and of all of weensy that it imports. */
function digestOfModule(url: string): string {
    const texts = new Map([[fileURLToPath(url), ""]])
    for (const path of texts.keys()) {
        const text = readIfPresent(path) ?? ""
        texts.set(path, text)
        for (const [, specifier] of text.matchAll(/ from "(\.[^"]*)"/g)) {
            const stem = join(dirname(path), specifier)
            for (const file of [stem + extname(path), join(stem, `index${extname(path)}`)])
                if (!texts.has(file)) texts.set(file, "")
        }
    }
    return digest([...texts.values()].join("\0"))
}

function load<Value>(path: string): (Made<Value> & { maker: string }) | undefined {
    try {
        return deserialize(readFileSync(path))
    } catch {
        return undefined
    }
}

/** Whole or not at all, as another process may be reading it. */
export function saveIfPossible(path: string, bytes: Uint8Array): void {
    try {
        mkdirSync(dirname(path), { recursive: true })
        writeFileSync(`${path}.${process.pid}`, bytes)
        renameSync(`${path}.${process.pid}`, path)
    } catch {
        // A read-only project only loses the speed-up.
    }
}

export interface Cache {
    <Value>(root: string, key: unknown, make: () => Value): Value
    has(root: string, key: unknown): boolean
}

/** A cache in each project's folder, for the plain data that the module at this URL makes. */
export function cacheFor(moduleUrl: string): Cache {
    // Taken as the module loads, so that it is of the code that runs even if the files change later.
    const maker = digestOfModule(moduleUrl)
    const pathOf = (root: string, key: unknown): string =>
        join(root, ".weensy/cache", digest(JSON.stringify([moduleUrl, root, key])))
    const find = <Value>(root: string, key: unknown): Made<Value> | undefined => {
        const kept = load<Value>(pathOf(root, key))
        return kept?.maker === maker && reuse(kept) ? kept : undefined
    }
    const get = <Value>(root: string, key: unknown, make: () => Value): Value => {
        const kept = find<Value>(root, key)
        if (kept) return kept.value
        const made = tracked(make)
        saveIfPossible(pathOf(root, key), serialize({ ...made, maker }))
        return made.value
    }
    return Object.assign(get, { has: (root: string, key: unknown) => find(root, key) !== undefined })
}
