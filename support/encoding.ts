import { isUtf8 } from "node:buffer"
import { createRequire } from "node:module"
import { InputError } from "./input-error"

export interface Decoded {
    text: string
    encoding: string
    /** The file does not say which legacy code page it is in, so letters outside ASCII may be wrong. */
    isGuess: boolean
}

// Nearly every file is UTF-8, so these two are loaded only for one that is not.
const require = createRequire(import.meta.url)
const iconv = (): typeof import("iconv-lite") => require("iconv-lite")
const chardet = (): typeof import("chardet") => require("chardet")

const MARKS = { "0000feff": "utf-32be", fffe0000: "utf-32le", feff: "utf-16be", fffe: "utf-16le", efbbbf: "utf-8" }
const WESTERN = "windows-1252"
const CODE_PAGES = [
    ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874].map(page => `windows-${page}`),
    ..."iso-8859-2 iso-8859-15 macintosh cp850 cp852 cp866 koi8-r shift_jis gb18030 big5 euc-kr euc-jp".split(" "),
]
const SAMPLE_BYTES = 65536

export function decode(bytes: Buffer, given?: string, expectedWords: readonly string[] = []): Decoded {
    if (given !== undefined && !iconv().encodingExists(given)) {
        throw new InputError(`no encoding "${given}"; usual ones are utf-8, utf-16le, windows-1252 and shift_jis`)
    }
    const head = bytes.toString("hex", 0, 4)
    const marked = Object.entries(MARKS).find(([mark]) => head.startsWith(mark))?.[1]
    const known = marked ?? given ?? wideEncoding(bytes) ?? (isMostlyUtf8(bytes) ? "utf-8" : undefined)
    const encoding = known ?? guessCodePage(bytes, expectedWords)
    const text = encoding === "utf-8" ? decodeUtf8(bytes) : iconv().decode(bytes, encoding)
    return { text, encoding, isGuess: known === undefined }
}

/** In UTF-16 and UTF-32 an ASCII character has zero bytes at fixed places. */
function wideEncoding(bytes: Buffer): string | undefined {
    const zeros = [0, 0, 0, 0]
    const length = Math.min(bytes.length, 4096)
    for (let index = 0; index < length; index++) if (bytes[index] === 0) zeros[index % 4]++
    const pattern = zeros.map(count => (count > length / 12 ? "0" : "x")).join("")
    return { x0x0: "utf-16le", "0x0x": "utf-16be", x000: "utf-32le", "000x": "utf-32be" }[pattern]
}

function isMostlyUtf8(bytes: Buffer): boolean {
    if (isUtf8(bytes)) return true
    const text = linesBeyondAscii(bytes).toString("utf8")
    const broken = text.match(/\ufffd/g)?.length ?? 0
    return (text.match(/[\x80-\ufffc]/g)?.length ?? 0) >= broken
}

/** A line that another program added in its own code page does not spoil the rest. */
function decodeUtf8(bytes: Buffer): string {
    if (isUtf8(bytes)) return bytes.toString("utf8")
    return bytes.toString("latin1").replace(/[\x80-\xff]+/g, run => {
        const piece = Buffer.from(run, "latin1")
        return isUtf8(piece) ? piece.toString("utf8") : iconv().decode(piece, WESTERN)
    })
}

/** Rows of digits say nothing of the code page, and would drown the few words that do. */
function linesBeyondAscii(bytes: Buffer): Buffer {
    const lines = bytes.toString("latin1", 0, SAMPLE_BYTES).split(/[\r\n]/)
    return Buffer.from(lines.filter(line => /[\x80-\xff]/.test(line)).join("\n"), "latin1")
}

function guessCodePage(bytes: Buffer, expectedWords: readonly string[]): string {
    const sample = linesBeyondAscii(bytes)
    const read = (page: string): string => iconv().decode(sample, page).normalize().toLowerCase()
    const words = expectedWords.filter(word => /[^ -~]/.test(word)).map(word => word.normalize().toLowerCase())

    // chardet takes the two bytes of a Western "°F" for one Chinese letter, so it is asked only about whole words.
    const hasForeignWords = /[\x80-\xff]{3}/.test(sample.toString("latin1"))
    const detected = hasForeignWords ? chardet().analyse(sample) : []
    const likely = detected.map(match => match.name.toLowerCase()).filter(name => CODE_PAGES.includes(name))
    const whole = [...likely, ...CODE_PAGES].filter(page => !read(page).includes("\ufffd"))
    const named = whole.filter(page => words.every(word => read(page).includes(word)))
    const candidates = named.length > 0 ? named : whole
    return candidates.find(page => /°[cf]|[℃℉]/.test(read(page))) ?? candidates[0] ?? WESTERN
}
