import { closeSync, fstatSync, openSync, readSync } from "node:fs"
import { decode, type Decoded } from "./encoding"
import { InputError } from "./input-error"

export interface TextOptions {
    /** Such as "windows-1251". A byte-order mark outranks it. */
    encoding?: string
    /** 16 MB unless given. */
    maxBytes?: number
    /** Words that the text should hold. They tell one legacy code page from another. */
    expectedWords?: readonly string[]
}

const MEGABYTE = 2 ** 20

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
export function readDecoded(path: string, options: TextOptions = {}): Decoded {
    const bytes = readBytes(path, options.maxBytes ?? 16 * MEGABYTE)
    const signature = bytes.toString("hex", 0, 16)
    for (const [pattern, cause] of NOT_TEXT) if (pattern.test(signature)) throw new InputError(cause, { file: path })

    const decoded = decode(bytes, options.encoding, options.expectedWords)
    const text = withoutPadding(decoded.text)
    if (isBinary(text)) throw new InputError("this is a binary file, not text; export it as text", { file: path })
    // "\r\r\n" is what a Windows program leaves when it writes "\r\n" in text mode.
    return { ...decoded, text: text.replace(/\r\r\n|\r\n?/g, "\n") }
}

function readBytes(path: string, maxBytes: number): Buffer {
    const limit = maxBytes >= MEGABYTE ? `${Math.round(maxBytes / MEGABYTE)} MB` : `${maxBytes} bytes`
    const tooLarge = new InputError(`the file is larger than the limit of ${limit}; split or shorten it`, {
        file: path,
    })
    let descriptor: number | undefined
    try {
        descriptor = openSync(path, "r")
        const { size } = fstatSync(descriptor)
        // A pipe has no size, so the limit is also checked while reading.
        const chunks: Buffer[] = []
        if (size > maxBytes && fstatSync(descriptor).isFile()) throw tooLarge
        for (let total = 0; total <= maxBytes;) {
            const chunk = Buffer.allocUnsafe(Math.max(size - total, 65536))
            const count = readSync(descriptor, chunk)
            if (count === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)
            chunks.push(chunk.subarray(0, count))
            total += count
        }
        throw tooLarge
    } catch (error) {
        if (error instanceof InputError) throw error
        throw new InputError(whyUnreadable(error as NodeJS.ErrnoException), { file: path })
    } finally {
        if (descriptor !== undefined) closeSync(descriptor)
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
    let start = 0
    let end = text.length
    while (text[start] === "\ufeff") start++
    while (text[end - 1] === "\0" || text[end - 1] === "\x1a") end--
    return text.slice(start, end)
}

function isBinary(text: string): boolean {
    // A run of zeros counts once: a power cut leaves one in the middle of a good file.
    const head = text.slice(0, 4096).replace(/\0+/g, "\0")
    const controls = [...head].filter(character => character < " " && !"\t\n\v\f\r\x1b".includes(character))
    return controls.length > 1 + head.length / 50
}
