import { isAscii, isUtf8 } from "node:buffer"
import { createRequire } from "node:module"
import { InputError } from "./input-error"

export interface Encoding {
    encoding: string
    /** The file does not say which legacy code page it is in, so letters outside ASCII may be wrong. */
    isGuess: boolean
}

export interface Decoder {
    write(bytes: Buffer): string
    end(): string | undefined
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
const LONGEST_UTF8_TAIL = 3

export function detectEncoding(
    blocks: Iterable<Buffer>,
    given?: string,
    expectedWords: readonly string[] = [],
): Encoding {
    if (given !== undefined && !iconv().encodingExists(given)) {
        throw new InputError(`no encoding "${given}"; usual ones are utf-8, utf-16le, windows-1252 and shift_jis`)
    }
    let isFirst = true
    for (const bytes of blocks) {
        const known = isFirst ? (markedEncoding(bytes) ?? given ?? wideEncoding(bytes)) : undefined
        if (known) return { encoding: known, isGuess: false }
        isFirst = false
        if (isAscii(bytes)) continue
        if (isUtf8(bytes.subarray(0, bytes.findLastIndex(byte => byte < 0x80) + 1)) && isMostlyUtf8(bytes)) break
        return { encoding: isMostlyUtf8(bytes) ? "utf-8" : guessCodePage(bytes, expectedWords), isGuess: true }
    }
    return { encoding: "utf-8", isGuess: false }
}

export function decoderFor(encoding: string): Decoder {
    if (encoding !== "utf-8") return iconv().getDecoder(encoding)
    let rest: Buffer = Buffer.alloc(0)
    return {
        write(block) {
            const bytes = rest.length > 0 ? Buffer.concat([rest, block]) : block
            // A character may go on in the next block.
            const lead = bytes.subarray(-LONGEST_UTF8_TAIL).findLastIndex(byte => byte >= 0xc0)
            const end = lead < 0 ? bytes.length : Math.max(0, bytes.length - LONGEST_UTF8_TAIL) + lead
            rest = bytes.subarray(end)
            return decodeUtf8(bytes.subarray(0, end))
        },
        end: () => decodeUtf8(rest),
    }
}

function markedEncoding(bytes: Buffer): string | undefined {
    const head = bytes.toString("hex", 0, 4)
    return Object.entries(MARKS).find(([mark]) => head.startsWith(mark))?.[1]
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
    const lines = bytes.toString("latin1").split(/[\r\n]/)
    return Buffer.from(lines.filter(line => /[\x80-\xff]/.test(line)).join("\n"), "latin1").subarray(0, SAMPLE_BYTES)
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
