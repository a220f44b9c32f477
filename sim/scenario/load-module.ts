// Loads a user's JavaScript or TypeScript file, whatever kind of package it is in.
import { existsSync, readFileSync } from "node:fs"
import { dirname, extname, join, resolve } from "node:path"
import { pathToFileURL } from "node:url"

function isInModulePackage(folder: string): boolean {
    const file = join(folder, "package.json")
    if (existsSync(file)) return /"type"\s*:\s*"module"/.test(readFileSync(file, "utf8"))
    return dirname(folder) !== folder && isInModulePackage(dirname(folder))
}

let generation = 0
let fresh: { generation: number; load(url: string, parent: string): Promise<unknown> } | undefined

/** After an edit: Node would else keep each module as it first read it. */
export function forgetModules(): void {
    generation++
}

async function importModule(url: string): Promise<unknown> {
    if (generation === 0) return import(url)
    const { register } = await import("tsx/esm/api")
    if (fresh?.generation !== generation)
        fresh = { generation, load: register({ namespace: `edit-${generation}`, tsconfig: false }).import }
    return fresh.load(url, import.meta.url)
}

/** Its default export, or what a CommonJS file exports as a whole. */
export async function loadDefault(file: string): Promise<unknown> {
    const path = resolve(file)
    if (/\.m[jt]s$/.test(path) || (/\.[jt]s$/.test(path) && isInModulePackage(dirname(path)))) {
        return ((await importModule(pathToFileURL(path).href)) as { default?: unknown }).default
    }
    // Node takes this file for CommonJS, and `import` would then fail on its `export`.
    const { require } = await import("tsx/cjs/api")
    if (generation > 0) for (const key in require.cache) if (!key.includes("node_modules")) delete require.cache[key]
    try {
        const loaded = require(path, import.meta.url) as { default?: unknown } | undefined
        return loaded?.default ?? loaded
    } catch (error) {
        if (!/top-level await/i.test(String(error))) throw error
        throw new Error(`a top-level await needs a module; end the file's name in .m${extname(path).slice(1)}`, {
            cause: error,
        })
    }
}
