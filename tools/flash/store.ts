// The runtime's store in flash, made ahead of time. It has two directories, of which the newer one counts, and then
// the pages of the program. A directory has its entries at the front and the values of small entries at the back.
import { InputError } from "../../support/input-error"
import { SECTOR_BYTES } from "./uf2"

const DIRECTORY = { magic: [0x52545346, 0x6becea0a], generationAt: 8, headBytes: 24 }
const ENTRY = { bytes: 24, offsetAt: 16, sizeAt: 20 }
const PROGRAM = { key: "*prog", magic: [0x8d8abd53, 0xb27c4b2b], headBytes: 128 }
const VALUE_ALIGNMENT = 8

const ERASED = 0xffffffff

/** Values by their raw keys. */
export type Entries = Record<string, Uint8Array>

/** One of the two directories. Each rewrite of the store goes to the other, with the next generation. */
interface Directory {
    index: number
    generation: number
}

export interface Stored {
    entries: Entries
    hasProgram: boolean
    /** The one that counts. A flash that holds no store has none. */
    directory?: Directory
}

function directoryPages(pages: number): number {
    return Math.max(1, Math.floor(pages / 16))
}

/** The largest program that a store of so many pages takes. The runtime never uses the last page. */
export function programCapacity(pages: number): number {
    return (pages - 2 * directoryPages(pages) - 1) * SECTOR_BYTES - PROGRAM.headBytes
}

export function directoriesBytes(pages: number): number {
    return 2 * directoryPages(pages) * SECTOR_BYTES
}

/** Both directories as on a new chip, where the runtime makes a new store. */
export function blankStore(pages: number): Buffer {
    return Buffer.alloc(directoriesBytes(pages), 0xff)
}

function headWords(pages: number, generation: number): number[] {
    return [...DIRECTORY.magic, generation, SECTOR_BYTES, pages + (directoryPages(pages) << 16)]
}

function fnv1a(bytes: Uint8Array): number {
    return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x1000193), 0x811c9dc5) >>> 0
}

/** A store that holds a program and entries by their raw keys, up to the program's end. */
export function storeImage(
    pages: number,
    bytecode: Uint8Array,
    entries: Entries = {},
    { index, generation }: Directory = { index: 0, generation: 1 },
): Buffer {
    if (bytecode.length > programCapacity(pages)) {
        throw new InputError(`the program has ${bytecode.length} bytes, and the board holds ${programCapacity(pages)}`)
    }
    const directoryBytes = directoryPages(pages) * SECTOR_BYTES
    const programAt = 2 * directoryBytes
    const store = Buffer.alloc(programAt + PROGRAM.headBytes + bytecode.length, 0xff)
    const writeWords = (at: number, words: number[]): void =>
        words.forEach((word, index) => store.writeUInt32LE(word, at + 4 * index))

    const start = index * directoryBytes
    writeWords(start, [...headWords(pages, generation), 0])
    let entryAt = start + DIRECTORY.headBytes
    const addEntry = (key: string, offset: number, size: number): void => {
        store.fill(0, entryAt, entryAt + ENTRY.offsetAt).write(key, entryAt)
        writeWords(entryAt + ENTRY.offsetAt, [offset, size])
        entryAt += ENTRY.bytes
    }

    addEntry(PROGRAM.key, programAt, PROGRAM.headBytes + bytecode.length)
    store.fill(0, programAt, programAt + PROGRAM.headBytes).set(bytecode, programAt + PROGRAM.headBytes)
    writeWords(programAt, [PROGRAM.magic[0], bytecode.length, PROGRAM.magic[1], fnv1a(bytecode)])

    let valueAt = start + directoryBytes
    for (const [key, value] of Object.entries(entries)) {
        valueAt -= Math.max(1, Math.ceil(value.length / VALUE_ALIGNMENT)) * VALUE_ALIGNMENT
        if (valueAt < entryAt + 2 * ENTRY.bytes) {
            throw new InputError(`the settings do not fit the board's store of ${directoryBytes} bytes; remove some`)
        }
        store.set(value, valueAt)
        addEntry(key, valueAt, value.length)
    }
    return store
}

/** What a store holds, from its two directories. Of a torn one, it gives the entries before the tear. */
export function readStore(directories: Buffer, pages: number): Stored {
    const directoryBytes = directoriesBytes(pages) / 2
    const word = (at: number): number => directories.readUInt32LE(at)
    const [directory] = [1, 0]
        .map(index => ({ index, generation: word(index * directoryBytes + DIRECTORY.generationAt) }))
        .filter(({ index, generation }) =>
            headWords(pages, generation).every((wanted, at) => word(index * directoryBytes + 4 * at) === wanted),
        )
        .toSorted((first, second) => second.generation - first.generation)
    const stored: Stored = { entries: {}, hasProgram: false, directory }
    if (!directory) return stored
    const end = (directory.index + 1) * directoryBytes
    for (let at = end - directoryBytes + DIRECTORY.headBytes; at + ENTRY.bytes <= end; at += ENTRY.bytes) {
        const [offset, size] = [word(at + ENTRY.offsetAt), word(at + ENTRY.sizeAt)]
        const key = directories.toString("utf8", at, at + ENTRY.offsetAt).split("\0")[0]
        if (offset === ERASED) break
        if (key === PROGRAM.key) stored.hasProgram = size > PROGRAM.headBytes
        else if (offset + size <= end) stored.entries[key] = directories.subarray(offset, offset + size)
    }
    return stored
}

/**
 * The writes that replace a store's program and entries, in order. Cut short at any point, they leave the old entries or
 * the new, and a whole program or none: the directory that counts is not touched, and each head is written last.
 */
export function storeRewrite(
    pages: number,
    { directory = { index: 1, generation: 0 } }: Stored,
    bytecode: Uint8Array,
    entries: Entries,
): { at: number; bytes: Buffer }[] {
    const next = { index: 1 - directory.index, generation: directory.generation + 1 }
    const image = storeImage(pages, bytecode, entries, next)
    const directoryBytes = directoriesBytes(pages) / 2
    const headLast = (at: number, end: number): { at: number; bytes: Buffer }[] => [
        { at, bytes: Buffer.from(image.subarray(at, end)).fill(0xff, 0, Math.min(SECTOR_BYTES, end - at)) },
        { at, bytes: image.subarray(at, at + SECTOR_BYTES) },
    ]
    const directoryAt = next.index * directoryBytes
    return [...headLast(2 * directoryBytes, image.length), ...headLast(directoryAt, directoryAt + directoryBytes)]
}
