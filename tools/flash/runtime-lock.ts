// The runtime's makers publish no hashes. So a project records each at its first download, and takes no other later.
import { createHash } from "node:crypto"
import { existsSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { z } from "zod"
import { InputError } from "../../support/input-error"
import { readTextFile } from "../../support/text"

export const LOCK_FILE = "runtimes.lock.json"

const lockSchema = z.record(z.string(), z.string().regex(/^[0-9a-f]{64}$/i))

function readLock(root: string): Record<string, string> {
    const path = join(root, LOCK_FILE)
    try {
        return existsSync(path) ? lockSchema.parse(JSON.parse(readTextFile(path))) : {}
    } catch {
        throw new InputError("is damaged; restore it, or delete it to trust the next download", { file: LOCK_FILE })
    }
}

/** `name` has the version in it. Throws an InputError if the project knows other bytes by that name. */
export function checkAgainstLock(root: string, name: string, bytes: Uint8Array, log?: (line: string) => void): void {
    const lock = readLock(root)
    const hash = createHash("sha256").update(bytes).digest("hex")
    if (lock[name]?.toLowerCase() === hash) return
    if (lock[name]) {
        throw new InputError(
            `${name} has the SHA-256 ${hash}, which differs from the one recorded here, so it is not used. ` +
                "Try again on another network. If you trust this file, remove its line.",
            { file: LOCK_FILE },
        )
    }
    try {
        writeFileSync(join(root, LOCK_FILE), `${JSON.stringify({ ...lock, [name]: hash }, null, 2)}\n`)
    } catch (error) {
        throw new InputError(`cannot be written (${(error as NodeJS.ErrnoException).code})`, { file: LOCK_FILE })
    }
    log?.(`recorded the runtime's hash in ${LOCK_FILE}; keep that file with your sources`)
}
