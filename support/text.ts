import { closeSync, fstatSync, openSync, readSync } from "node:fs"
import { decoderFor, detectEncoding, type Encoding } from "./encoding"
import { InputError } from "./input-error"

export interface TextOptions {
    /** Such as "windows-1251". A byte-order mark outranks it. */
    encoding?: string
    /** 16 MB unless given. */
    maxBytes?: number
    /** Words that the text should hold. They tell one legacy code page from another. */
    expectedWords?: readonly string[]
}

/** A text that is never in memory as a whole. */
export interface LongText extends Encoding {
    /** Reads it from the start, in pieces of whole lines. A line of megabytes may be cut. */
    pieces(): Iterable<string>
}

const MEGABYTE = 2 ** 20
const BLOCK_BYTES = MEGABYTE

const NOT_TEXT: [signature: RegExp, cause: string][] = [
    [/^504b0304/, "this is a workbook (.xlsx, .ods) or a zip archive, not text; save it as CSV, or unpack it"],
    [/^d0cf11e0/, "this is an Excel workbook (.xls), not text; save it as CSV"],
    [/^(1f8b|fd377a58|28b52ffd|377abcaf)/, "this file is compressed; unpack it first"],
    [/^255044462d/, "this is a PDF, not plain text; export the data as text"],
    [/^53514c69746520666f/, "this is an SQLite database, not text; export the table as CSV"],
]

/** A user's file in any usual encoding, with no byte-order mark and with every line end made "\n". */
export function readTextFile(path: string, options: TextOptions = {}): string {
    return readDecoded(path, options).text
}

/** As `readTextFile`, and says which encoding was used. */
export function readDecoded(path: string, options: TextOptions = {}): Encoding & { text: string } {
    const { pieces, ...encoding } = openText(path, options)
    return { ...encoding, text: [...pieces()].join("") }
}

/** As `readDecoded`, for a file that may be larger than memory should hold. */
export function openText(path: string, options: TextOptions = {}): LongText {
    const blocks = openBlocks(path, options.maxBytes ?? 16 * MEGABYTE)
    const [first = Buffer.alloc(0)] = blocks()
    const signature = first.toString("hex", 0, 16)
    for (const [pattern, cause] of NOT_TEXT) if (pattern.test(signature)) throw new InputError(cause, { file: path })

    const found = detectEncoding(blocks(), options.encoding, options.expectedWords)
    const pieces = (): Iterable<string> => piecesOf(blocks(), found.encoding)
    const [head] = pieces()
    if (isBinary(head)) throw new InputError("this is a binary file, not text; export it as text", { file: path })
    return { ...found, pieces }
}

function* piecesOf(blocks: Iterable<Buffer>, encoding: string): Generator<string> {
    // "\r\r\n" is what a Windows program leaves when it writes "\r\n" in text mode.
    const tidy = (text: string): string => text.replace(/^\ufeff+/, "").replace(/\r\r\n|\r\n?/g, "\n")
    const decoder = decoderFor(encoding)
    let rest = ""
    for (const block of blocks) {
        rest += decoder.write(block)
        if (block.length < BLOCK_BYTES) continue
        // A "\r" at the very end may have its "\n" in the next block.
        const end = rest.lastIndexOf("\n") + 1 || rest.lastIndexOf("\r", rest.length - 3) + 1 || rest.length
        yield tidy(rest.slice(0, end))
        rest = rest.slice(end)
    }
    yield tidy(withoutPadding(rest + (decoder.end() ?? "")))
}

/** Gives a way to read the file again and again. A pipe can be read only once, so its blocks are kept. */
function openBlocks(path: string, maxBytes: number): () => Iterable<Buffer> {
    const limit = maxBytes >= MEGABYTE ? `${Math.round(maxBytes / MEGABYTE)} MB` : `${maxBytes} bytes`
    const tooLarge = new InputError(`the file is larger than the limit of ${limit}; split or shorten it`, {
        file: path,
    })
    let kept: Buffer[] | undefined
    return function* () {
        if (kept) return yield* kept
        let descriptor: number | undefined
        try {
            descriptor = openSync(path, "r")
            const stats = fstatSync(descriptor)
            if (stats.isFile() && stats.size > maxBytes) throw tooLarge
            if (stats.isFile()) return yield* blocksOf(descriptor)
            kept = []
            for (const block of blocksOf(descriptor)) {
                if (BLOCK_BYTES * (kept.push(block) - 1) + block.length > maxBytes) throw tooLarge
            }
            yield* kept
        } catch (error) {
            if (error instanceof InputError) throw error
            throw new InputError(whyUnreadable(error as NodeJS.ErrnoException), { file: path })
        } finally {
            if (descriptor !== undefined) closeSync(descriptor)
        }
    }
}

/** Every block but the last is full. */
function* blocksOf(descriptor: number): Generator<Buffer> {
    for (let count = 1; count > 0;) {
        const block = Buffer.allocUnsafe(BLOCK_BYTES)
        let length = 0
        while (length < BLOCK_BYTES && (count = readSync(descriptor, block, length, BLOCK_BYTES - length, null)) > 0) {
            length += count
        }
        if (length > 0) yield block.subarray(0, length)
    }
}

function whyUnreadable(error: NodeJS.ErrnoException): string {
    if (error.code === "ENOENT" || error.code === "ENOTDIR") return "no such file; check the path"
    if (error.code === "EISDIR") return "this is a folder; name a file in it"
    if (error.code === "EACCES" || error.code === "EPERM") return "no permission to read this file"
    return `cannot read this file (${error.message})`
}

/** Loggers fill a file's last block with zeros, and DOS ends a file with Ctrl-Z. */
function withoutPadding(text: string): string {
    let end = text.length
    while (text[end - 1] === "\0" || text[end - 1] === "\x1a") end--
    return text.slice(0, end)
}

function isBinary(text: string): boolean {
    // A run of zeros counts once: a power cut leaves one in the middle of a good file.
    const head = text.slice(0, 4096).replace(/\0+/g, "\0")
    const controls = [...head].filter(character => character < " " && !"\t\n\v\f\r\x1b".includes(character))
    return controls.length > 1 + head.length / 50
}
