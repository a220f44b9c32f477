// The runtime's store in flash, made ahead of time. It has two directories, of which the newer one counts, and then
// the pages of the program. A directory has its entries at the front and the values of small entries at the back.
import { InputError } from "../../support/input-error"
import { SECTOR_BYTES } from "./uf2"

const DIRECTORY = { magic: [0x52545346, 0x6becea0a], headBytes: 24 }
const ENTRY = { bytes: 24, offsetAt: 16, sizeAt: 20 }
const PROGRAM = { key: "*prog", magic: [0x8d8abd53, 0xb27c4b2b], headBytes: 128 }
const VALUE_ALIGNMENT = 8

function directoryPages(pages: number): number {
    return Math.max(1, Math.floor(pages / 16))
}

/** The largest program that a store of so many pages takes. The runtime never uses the last page. */
export function programCapacity(pages: number): number {
    return (pages - 2 * directoryPages(pages) - 1) * SECTOR_BYTES - PROGRAM.headBytes
}

/** Both directories as on a new chip, where the runtime makes a new store. */
export function blankStore(pages: number): Buffer {
    return Buffer.alloc(2 * directoryPages(pages) * SECTOR_BYTES, 0xff)
}

function fnv1a(bytes: Uint8Array): number {
    return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x1000193), 0x811c9dc5) >>> 0
}

/** A store that holds a program and entries by their raw keys, up to the program's end. */
export function storeImage(pages: number, bytecode: Uint8Array, entries: Record<string, Uint8Array> = {}): Buffer {
    if (bytecode.length > programCapacity(pages)) {
        throw new InputError(`the program has ${bytecode.length} bytes, and the board holds ${programCapacity(pages)}`)
    }
    const directoryBytes = directoryPages(pages) * SECTOR_BYTES
    const programAt = 2 * directoryBytes
    const store = Buffer.alloc(programAt + PROGRAM.headBytes + bytecode.length, 0xff)
    const writeWords = (at: number, words: number[]): void =>
        words.forEach((word, index) => store.writeUInt32LE(word, at + 4 * index))

    const generation = 1
    writeWords(0, [...DIRECTORY.magic, generation, SECTOR_BYTES, pages + (directoryPages(pages) << 16), 0])
    let entryAt = DIRECTORY.headBytes
    const addEntry = (key: string, offset: number, size: number): void => {
        store.fill(0, entryAt, entryAt + ENTRY.offsetAt).write(key, entryAt)
        writeWords(entryAt + ENTRY.offsetAt, [offset, size])
        entryAt += ENTRY.bytes
    }

    addEntry(PROGRAM.key, programAt, PROGRAM.headBytes + bytecode.length)
    store.fill(0, programAt, programAt + PROGRAM.headBytes).set(bytecode, programAt + PROGRAM.headBytes)
    writeWords(programAt, [PROGRAM.magic[0], bytecode.length, PROGRAM.magic[1], fnv1a(bytecode)])

    let valueAt = directoryBytes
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
