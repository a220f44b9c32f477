// A project is a folder with a devs.config.json, which names its firmware and the boards that it is built for.
import { existsSync } from "node:fs"
import { join, resolve } from "node:path"
import {
    findNodeAtLocation,
    getNodeValue,
    type Node,
    type ParseError,
    parseTree,
    printParseErrorCode,
    visit,
} from "jsonc-parser"
import { z } from "zod"
import { InputError, suggest } from "../../support/input-error"
import { readTextFile } from "../../support/text"

export const CONFIG_FILE = "devs.config.json"

const LARGEST_CONFIG_BYTES = 1024 * 1024
const DEEPEST_NESTING = 32

export interface ProjectBoard {
    /** The wiring file, from the root. */
    file: string
    /** The budgets. One that is left out is the board's own limit. */
    flashBytes?: number
    heapBytes?: number
}

export interface Project {
    /** The absolute path of the folder. */
    root: string
    /** The firmware's main file, from the root. */
    entry: string
    boards: Record<string, ProjectBoard>
}

const sourceFile = z.string({ error: "must be the path of a .ts file" }).regex(/\.ts$/)
const bytes = z.int({ error: "must be a whole number of bytes above 0" }).positive()

const boardSchema = z.strictObject(
    {
        file: sourceFile.optional().describe("The wiring file. Default: boards/<name>.ts."),
        flashBytes: bytes.optional().describe("Budget for the whole program. Default: all that the board holds."),
        heapBytes: bytes.optional().describe("Budget for live data on the heap. Default: three quarters of the heap."),
    },
    { error: 'must be an object such as { "flashBytes": 80000, "heapBytes": 40000 }' },
)

export const configSchema = z
    .strictObject(
        {
            $schema: z.string({ error: "must be a path or a URL" }).optional(),
            entry: sourceFile.optional().describe("The firmware's main file. Default: src/main.ts."),
            boards: z
                .record(z.string(), boardSchema, { error: 'must be an object such as { "pico": {} }' })
                .optional()
                .describe("The boards to build for, by their DeviceScript names."),
        },
        { error: 'must be an object such as { "entry": "src/main.ts" }' },
    )
    .meta({ title: "weensy project settings" })

/** Reads the project in a folder. Throws an InputError with file, line and cause. */
export function loadProject(root: string): Project {
    const path = join(root, CONFIG_FILE)
    if (!existsSync(path)) {
        throw new InputError(
            `${resolve(root)} is not a weensy project: it has no ${CONFIG_FILE}. ` +
                'Change to the folder of a project, or make one with "weensy init FOLDER".',
        )
    }
    const config = parseConfig(readTextFile(path, { maxBytes: LARGEST_CONFIG_BYTES }))
    const boards = Object.entries(config.boards ?? {}).map(([name, board]): [string, ProjectBoard] => [
        name,
        { ...board, file: board.file ?? `boards/${name}.ts` },
    ])
    return { root: resolve(root), entry: config.entry ?? "src/main.ts", boards: Object.fromEntries(boards) }
}

function errorAt(text: string, offset: number, cause: string): InputError {
    return new InputError(cause, { file: CONFIG_FILE, line: text.slice(0, offset).split(/\r\n?|\n/).length })
}

function parseConfig(text: string): z.infer<typeof configSchema> {
    const tree = parseJson(text)
    const result = configSchema.safeParse(getNodeValue(tree))
    if (result.success) return result.data

    const issue = result.error.issues[0]
    const path = issue.path as string[]
    const offsetOf = (location: string[]): number => findNodeAtLocation(tree, location)?.offset ?? 0
    if (issue.code !== "unrecognized_keys") {
        throw errorAt(text, offsetOf(path), `${path.length > 0 ? `"${path.join(".")}"` : "the file"} ${issue.message}`)
    }
    const [key] = issue.keys
    const known = Object.keys((path.length > 0 ? boardSchema : configSchema).shape).filter(name => name !== "$schema")
    throw errorAt(text, offsetOf([...path, key]), `no setting "${key}"; ${suggest(key, known)}`)
}

/** JSON as people write it, with comments and trailing commas. */
function parseJson(text: string): Node {
    checkShape(text)
    const errors: ParseError[] = []
    const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true })
    if (errors.length > 0) {
        const words = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&")
        const { offset, length } = errors[0]
        const found = text.slice(offset, offset + Math.min(length, 30)).split("\n")[0]
        throw errorAt(text, offset, `not valid JSON: ${words.toLowerCase()} at ${found || "the end"}`)
    }
    if (!tree) throw errorAt(text, 0, 'the file is empty; it needs at least { "entry": "src/main.ts" }')
    return tree
}

/** The parser recurses without a limit, and lets the second of two equal keys win in silence. */
function checkShape(text: string): void {
    const open: Set<string>[] = []
    const enter = (offset: number): void => {
        if (open.push(new Set()) > DEEPEST_NESTING) {
            throw errorAt(text, offset, `nested more than ${DEEPEST_NESTING} levels deep`)
        }
    }
    const leave = (): void => void open.pop()
    visit(text, {
        onObjectBegin: enter,
        onArrayBegin: enter,
        onObjectEnd: leave,
        onArrayEnd: leave,
        onObjectProperty(key, offset) {
            const keys = open.at(-1)!
            if (keys.has(key)) throw errorAt(text, offset, `"${key}" is given twice; keep one`)
            keys.add(key)
        },
    })
}
