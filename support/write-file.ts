import { mkdirSync, writeFileSync } from "node:fs"
import { dirname } from "node:path"
import { InputError } from "./input-error"

/** Writes to a path that the user chose, making its folders. */
export function writeFile(file: string, text: string | Uint8Array): void {
    try {
        mkdirSync(dirname(file), { recursive: true })
        writeFileSync(file, text)
    } catch (error) {
        const { code } = error as NodeJS.ErrnoException
        throw new InputError(`cannot write this file (${code}); name another place`, { file })
    }
}
