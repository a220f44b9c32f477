// The container that a runtime loads: a header, then ten sections with no gaps between them.
import { builtinStrings } from "./opcodes"

export interface ImageFunction {
    code: Uint8Array
    /** A reference, for `stringAt`. */
    name: number
    slotCount: number
    /** `this` is the first, for a function that takes it. */
    parameterCount: number
    takesThis: boolean
    isConstructor: boolean
    hasRest: boolean
    tryDepth: number
}

/** Strings and buffers have one character for each byte, so that no text can change on its way through. */
export interface Image {
    /** Magic numbers and version. */
    signature: Uint8Array
    globalCount: number
    functions: ImageFunction[]
    numbers: number[]
    ascii: string[]
    utf8: string[]
    buffers: string[]
    specCount: number
    specs: Buffer
    config: Uint8Array
}

export const DESCRIPTOR_BYTES = 16
export const STRING_TABLES = ["buffers", "builtin", "ascii", "utf8"] as const
export type StringTable = (typeof STRING_TABLES)[number]

const SIGNATURE_BYTES = 12
const FIXED_HEADER_BYTES = 32
const SECTION_COUNT = 10
const HEADER_BYTES = FIXED_HEADER_BYTES + 8 * SECTION_COUNT
const IMAGE_ALIGNMENT = 32
const STRINGS_PER_TABLE = 0x4000
const FLAGS = { takesThis: 1, isConstructor: 2, hasRest: 4 }
/** The upper half of a number that is a 32-bit integer. */
const INTEGER_TAG = -1
/** A UTF-8 string starts with the offset of every so many characters. */
const CHARACTERS_PER_MARK = 16

export function stringReference(table: StringTable, index: number): number {
    return STRING_TABLES.indexOf(table) * STRINGS_PER_TABLE + index
}

export function stringAt(image: Image, reference: number): string {
    const table = STRING_TABLES[Math.floor(reference / STRINGS_PER_TABLE)]
    return (table === "builtin" ? builtinStrings() : image[table])[reference % STRINGS_PER_TABLE]
}

/** Where the specifications of Jacdac services hold a string's reference: for each service, packet and field. */
export function specNameOffsets({ specs, specCount }: Pick<Image, "specs" | "specCount">): number[] {
    const offsets: number[] = []
    for (let service = 0; service < 16 * specCount; service += 16) {
        offsets.push(service)
        for (let index = 0; index < specs.readUInt16LE(service + 8); index++) {
            const packet = 4 * specs.readUInt16LE(service + 10) + 8 * index
            offsets.push(packet)
            if (specs.readUInt16LE(packet + 4) === 0) continue
            for (let field = 4 * specs.readUInt16LE(packet + 6); specs.readUInt16LE(field); field += 4)
                offsets.push(field)
        }
    }
    return offsets
}

/** The program counter at each function's start, and last at the end of the code. */
export function functionStarts(functions: readonly ImageFunction[]): number[] {
    const starts = [HEADER_BYTES + DESCRIPTOR_BYTES * functions.length]
    for (const { code } of functions) starts.push(starts.at(-1)! + aligned(code.length))
    return starts
}

function aligned(size: number, unit = 4): number {
    return Math.ceil(size / unit) * unit
}

function padded(bytes: Uint8Array, unit = 4): Buffer {
    return Buffer.concat([bytes], aligned(bytes.length, unit))
}

function records(section: Buffer, size: number): Buffer[] {
    return Array.from({ length: section.length / size }, (_, index) =>
        section.subarray(size * index, size * (index + 1)),
    )
}

export function readImage(bytecode: Uint8Array): Image {
    const bytes = Buffer.from(bytecode)
    const within = (whole: Buffer, span: Buffer): Buffer =>
        whole.subarray(span.readUInt32LE(0)).subarray(0, span.readUInt32LE(4))
    const [descriptors, , numbers, , ascii, utf8, buffers, data, specs, config] = records(
        bytes.subarray(FIXED_HEADER_BYTES, HEADER_BYTES),
        8,
    ).map(span => within(bytes, span))
    return {
        signature: bytes.subarray(0, SIGNATURE_BYTES),
        globalCount: bytes.readUInt16LE(12),
        specCount: bytes.readUInt16LE(14),
        functions: records(descriptors, DESCRIPTOR_BYTES).map(record => ({
            code: within(bytes, record),
            slotCount: record.readUInt16LE(8),
            parameterCount: record[10],
            takesThis: (record[11] & FLAGS.takesThis) !== 0,
            isConstructor: (record[11] & FLAGS.isConstructor) !== 0,
            hasRest: (record[11] & FLAGS.hasRest) !== 0,
            name: record.readUInt16LE(12),
            tryDepth: record[14],
        })),
        numbers: records(numbers, 8).map(record =>
            record.readInt32LE(4) === INTEGER_TAG ? record.readInt32LE() : record.readDoubleLE(),
        ),
        ascii: records(ascii, 2).map(record => {
            const start = record.readUInt16LE()
            return data.toString("latin1", start, data.indexOf(0, start))
        }),
        utf8: records(utf8, 4).map(record => {
            const head = data.subarray(record.readUInt32LE())
            const start = 4 + 2 * Math.floor(head.readUInt16LE(2) / CHARACTERS_PER_MARK)
            return head.toString("latin1", start, start + head.readUInt16LE(0))
        }),
        buffers: records(buffers, 8).map(span => within(data, span).toString("latin1")),
        specs,
        config,
    }
}

function halfWords(values: number[]): Buffer {
    return Buffer.from(Uint16Array.from(values).buffer)
}

function words(values: number[]): Buffer {
    return Buffer.from(Uint32Array.from(values).buffer)
}

function utf8Record(text: string): Buffer {
    const ends = Array.from(text.matchAll(/[^\x80-\xbf][\x80-\xbf]*/g), match => match.index + match[0].length)
    const marks = ends.filter((_, index) => (index + 1) % CHARACTERS_PER_MARK === 0)
    return Buffer.concat([halfWords([text.length, ends.length, ...marks]), Buffer.from(`${text}\0`, "latin1")])
}

function numberRecord(value: number): Buffer {
    return (value | 0) === value ? words([value, INTEGER_TAG]) : Buffer.from(Float64Array.of(value).buffer)
}

function descriptor(entry: ImageFunction, start: number): Buffer {
    const flags = Object.entries(FLAGS).reduce((sum, [flag, bit]) => sum + (entry[flag as "hasRest"] ? bit : 0), 0)
    return Buffer.concat([
        words([start, aligned(entry.code.length)]),
        halfWords([entry.slotCount]),
        Uint8Array.of(entry.parameterCount, flags),
        halfWords([entry.name, entry.tryDepth]),
    ])
}

export function writeImage(image: Image): Uint8Array {
    const data: Buffer[] = []
    let dataBytes = 0
    const append = (bytes: Buffer, unit: number): number => {
        const start = aligned(dataBytes, unit)
        data.push(Buffer.alloc(start - dataBytes), bytes)
        dataBytes = start + bytes.length
        return start
    }
    const starts = functionStarts(image.functions)
    const sections = [
        Buffer.concat(image.functions.map((entry, index) => descriptor(entry, starts[index]))),
        Buffer.concat(image.functions.map(({ code }) => padded(code))),
        Buffer.concat(image.numbers.map(numberRecord)),
        Buffer.alloc(0),
        halfWords(image.ascii.map(text => append(Buffer.from(`${text}\0`, "latin1"), 1))),
        words(image.utf8.map(text => append(utf8Record(text), 2))),
        words(image.buffers.flatMap(text => [append(Buffer.from(text, "latin1"), 4), text.length])),
        Buffer.concat([...data, Buffer.alloc(1)]),
        image.specs,
        image.config,
    ].map(section => padded(section))
    let end = HEADER_BYTES
    const spans = words(sections.flatMap(({ length }) => [(end += length) - length, length]))
    const header = Buffer.concat([image.signature, halfWords([image.globalCount, image.specCount])], FIXED_HEADER_BYTES)
    return padded(Buffer.concat([header, spans, ...sections]), IMAGE_ALIGNMENT)
}
