// What the project keeps for each board that takes updates. No message here ever quotes a key.
import { randomBytes } from "node:crypto"
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs"
import { basename, join } from "node:path"
import { z } from "zod"
import { InputError, suggest } from "../../support/input-error"

/** Not under .weensy, which can be deleted at no cost. */
export const KEYS_FOLDER = ".weensy-keys"
const KEY_BYTES = 32

const fileSchema = z.object({
    board: z.string(),
    key: z.string().regex(/^[0-9a-f]{64}$/),
    firmware: z.base64().optional(),
    isUnfinished: z.boolean().optional(),
    endsCalls: z.boolean().optional(),
})

export interface KeyedBoard {
    /** As in its MQTT topics. */
    id: string
    /** Its name in devs.config.json. */
    board: string
    /** In hex. */
    key: string
    /** The last one that was seen to run on it. */
    firmware?: Uint8Array
    /** An update has begun to replace that firmware, and did not see one well at its end. */
    isUnfinished?: boolean
    /** That firmware can give up a call. One from the first release aborts an ESP32 when it tries, again and again. */
    endsCalls?: boolean
}

function fileOf(id: string): string {
    return join(KEYS_FOLDER, `${id}.json`)
}

/** Undefined if the file is missing or damaged. */
function readKeyed(root: string, id: string): KeyedBoard | undefined {
    try {
        const { firmware, ...rest } = fileSchema.parse(JSON.parse(readFileSync(join(root, fileOf(id)), "utf8")))
        return { id, ...rest, firmware: firmware ? Buffer.from(firmware, "base64") : undefined }
    } catch {
        return undefined
    }
}

export function saveKeyed(root: string, { id, firmware, ...rest }: KeyedBoard): void {
    const path = join(root, fileOf(id))
    const json = JSON.stringify({ ...rest, firmware: firmware && Buffer.from(firmware).toString("base64") })
    try {
        mkdirSync(join(root, KEYS_FOLDER), { recursive: true, mode: 0o700 })
        // The folder ignores itself, whatever the project's own .gitignore says.
        writeFileSync(join(root, KEYS_FOLDER, ".gitignore"), "*\n")
        writeFileSync(`${path}.part`, json, { mode: 0o600 })
        renameSync(`${path}.part`, path)
    } catch (error) {
        const { code } = error as NodeJS.ErrnoException
        throw new InputError(`cannot write to this folder (${code})`, { file: KEYS_FOLDER })
    }
}

/** Notes a firmware of this release that has been seen to run on the board. */
export function saveFirmware(root: string, keyed: KeyedBoard, firmware: Uint8Array): void {
    saveKeyed(root, { ...keyed, firmware, isUnfinished: false, endsCalls: true })
}

export function hasKey(root: string, id: string): boolean {
    return readKeyed(root, id) !== undefined
}

/** Makes and saves a key, unless the board has one already. */
export function ensureKeyed(root: string, id: string, board: string): KeyedBoard {
    const keyed = { key: randomBytes(KEY_BYTES).toString("hex"), ...readKeyed(root, id), id, board }
    saveKeyed(root, keyed)
    return keyed
}

/** False if there was no key. */
export function forgetKeyed(root: string, id: string): boolean {
    const path = join(root, fileOf(id))
    const wasThere = existsSync(path)
    if (wasThere) rmSync(path)
    return wasThere
}

function keyedIds(root: string): string[] {
    try {
        const files = readdirSync(join(root, KEYS_FOLDER)).filter(file => /^[0-9a-f]{16}\.json$/.test(file))
        return files.map(file => basename(file, ".json"))
    } catch {
        return []
    }
}

/** The one board that is meant. It never guesses between two. */
export function chooseKeyed(root: string, choice: { id?: string; board?: string }): KeyedBoard {
    const advice = `flash it once by cable, with "weensy flash --board ${choice.board ?? "NAME"} --updates"`
    const ids = keyedIds(root)
    const id = choice.id?.toLowerCase()
    if (id !== undefined && !ids.includes(id) && ids.length > 0)
        throw new InputError(`${KEYS_FOLDER} has no key for the board "${choice.id}"; ${suggest(id, ids)}`)
    const candidates = ids
        .filter(each => each === (id ?? each))
        .map(each => {
            const keyed = readKeyed(root, each)
            if (keyed) return keyed
            throw new InputError(`this key is damaged; restore it, or delete it and ${advice}`, { file: fileOf(each) })
        })
        .filter(({ board }) => board === (choice.board ?? board))
    if (candidates.length === 1) return candidates[0]
    if (candidates.length === 0)
        throw new InputError(`this project has no key for ${choice.board ?? "a board"}; to turn updates on, ${advice}`)
    const choices = candidates.map(({ id, board }) => `--id ${id} (${board})`)
    throw new InputError(`more than one board takes updates: choose with ${choices.join(" or ")}`)
}
