// Loads a user's JavaScript or TypeScript file, whatever kind of package it is in.
import { existsSync, readFileSync } from "node:fs"
import { dirname, extname, join, resolve } from "node:path"
import { pathToFileURL } from "node:url"

function isInModulePackage(folder: string): boolean {
    const file = join(folder, "package.json")
    if (existsSync(file)) return /"type"\s*:\s*"module"/.test(readFileSync(file, "utf8"))
    return dirname(folder) !== folder && isInModulePackage(dirname(folder))
}

/** Its default export, or what a CommonJS file exports as a whole. */
export async function loadDefault(file: string): Promise<unknown> {
    const path = resolve(file)
    if (/\.m[jt]s$/.test(path) || (/\.[jt]s$/.test(path) && isInModulePackage(dirname(path)))) {
        return ((await import(pathToFileURL(path).href)) as { default?: unknown }).default
    }
    // Node takes this file for CommonJS, and `import` would then fail on its `export`.
    const { require } = await import("tsx/cjs/api")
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
