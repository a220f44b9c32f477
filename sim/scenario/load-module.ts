// Loads a user's JavaScript or TypeScript file, whatever kind of package it is in.
import { readFileSync } from "node:fs"
import { resolve } from "node:path"

const loaded = new Map<string, Promise<unknown>>()
let hasForgotten = false

/** After an edit, so that each file is read again. */
export function forgetModules(): void {
    loaded.clear()
    hasForgotten = true
}

async function load(path: string): Promise<unknown> {
    const { createJiti } = await import("jiti")
    const jiti = createJiti(path, { moduleCache: false, fsCache: false })
    if (!hasForgotten) return jiti.import(path)
    // Node keeps a module for good once it has imported it. The older way of loading does not, but cannot `await`.
    const source = readFileSync(path, "utf8")
    return jiti.evalModule(source, { filename: path, forceTranspile: true, async: /\bawait\b/.test(source) })
}

/** Its default export, or what a CommonJS file exports as a whole. */
export async function loadDefault(file: string): Promise<unknown> {
    const path = resolve(file)
    if (!loaded.has(path)) loaded.set(path, load(path))
    const exported = (await loaded.get(path)) as { default?: unknown } | undefined
    return exported?.default ?? exported
}
