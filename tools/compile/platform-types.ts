import { mkdirSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { stockCompiler } from "./internals"

/** The stock declarations predate TypeScript 5.6, which refuses `for … of` over their empty iterator type. */
const ITERATOR_TYPES = {
    "node_modules/@devicescript/core/src/iterator.d.ts":
        "interface IterableIterator<T> { next(): { done: false; value: T } }\n",
}

let sources: Record<string, string> | undefined

/** `@devicescript/core` and its siblings, which are not on npm, by their path from `node_modules/`. */
export function platformSources(): Record<string, string> {
    const compiler = stockCompiler()
    return (sources ??= compiler.preludeFiles(compiler.resolveBuildConfig()))
}

/** Writes them to `.weensy/types` for editors and `tsc`. In `node_modules`, the next `npm install` would prune them. */
export function writePlatformTypes(root: string): void {
    for (const [file, text] of Object.entries({ ...platformSources(), ...ITERATOR_TYPES })) {
        const path = join(root, file.replace(/^node_modules/, ".weensy/types"))
        mkdirSync(dirname(path), { recursive: true })
        // They were not written for strictNullChecks, and their faults are not the user's.
        writeFileSync(path, file.endsWith(".ts") ? `// @ts-nocheck\n${text}` : text)
    }
}
