// Whose a source file is, and the syntax trees that one process keeps between compiles.
import { fileURLToPath } from "node:url"
import type TS from "typescript"
import { forgetNotes, skipTypeCheck } from "./stock"

const LIBRARY_FOLDER = fileURLToPath(new URL("../../../src/", import.meta.url)).replaceAll("\\", "/")
const LIBRARY_FILE = /^(index\.ts$|(?!greenhouse\/)[^/]+\/)/

const libraryPaths = new Map<string, string | undefined>()

/** The path from weensy's `src/` for a file of its library. The greenhouse is a user of the library. */
export function libraryPath(path: string): string | undefined {
    if (!libraryPaths.has(path)) libraryPaths.set(path, findInLibrary(path))
    return libraryPaths.get(path)
}

function findInLibrary(path: string): string | undefined {
    const inside = path.startsWith(LIBRARY_FOLDER) ? path.slice(LIBRARY_FOLDER.length) : ""
    return LIBRARY_FILE.test(inside) ? inside : undefined
}

function isUsersPath(path: string): boolean {
    return !path.includes("node_modules/@devicescript/") && libraryPath(path) === undefined
}

/** Neither weensy's library nor the platform, both of which are written for the VM as it is. */
export function isUsers(node: TS.Node): boolean {
    return isUsersPath(node.getSourceFile().fileName)
}

const parsed = new Map<string, TS.SourceFile>()
const changeListeners: (() => void)[] = []

/** For what is kept between compiles: a change to one file may change the types in any other. */
export function onLibraryChange(listener: () => void): void {
    changeListeners.push(listener)
}

/** Parsing the library and the platform and checking their types would be half of each compile; `tsc` checks them. */
export function sourceFile(path: string, text: string | undefined, parse: () => TS.SourceFile): TS.SourceFile {
    if (isUsersPath(path)) return parse()
    const kept = parsed.get(path)
    if (kept && kept.text === text) {
        forgetNotes(kept)
        return kept
    }
    if (kept) for (const listener of changeListeners) listener()
    const file = parse()
    skipTypeCheck(file)
    parsed.set(path, file)
    return file
}
