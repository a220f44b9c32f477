// The runtime's settings store in an image of its flash: two areas, of which the newer is in use. An area is a header,
// entries that grow up from it, and their values, which grow down from its end. A key's last entry counts.
import type { StoreDamage } from "../target"

const MAGIC = 0x52545346
const HEADER = { generation: 8, pageBytes: 12, pagesPerArea: 18, bytes: 24 }
const ENTRY = { offset: 16, size: 20, bytes: 24 }
const ERASED = 0xffffffff
const VALUE_ALIGNMENT = 8
/** Marks a key whose value lies outside the areas, as the program does. */
const LARGE = "*"

interface Entry {
    key: string
    /** Where the entry itself is, and where its value is. */
    at: number
    offset: number
    size: number
}

class Store {
    private readonly flash: Buffer
    private readonly start: number
    private readonly end: number

    constructor(image: Uint8Array) {
        const flash = (this.flash = Buffer.from(image.buffer, image.byteOffset, image.length))
        const generation = (at: number): number =>
            flash.readUInt32LE(at) === MAGIC ? flash.readUInt32LE(at + HEADER.generation) : -1
        const areaBytes = flash.readUInt32LE(HEADER.pageBytes) * flash.readUInt16LE(HEADER.pagesPerArea)
        this.start = generation(0) > generation(areaBytes) ? 0 : areaBytes
        this.end = this.start + areaBytes
    }

    entries(): Entry[] {
        const { flash } = this
        const entries: Entry[] = []
        for (let at = this.start + HEADER.bytes; flash.readUInt32LE(at + ENTRY.offset) !== ERASED; at += ENTRY.bytes) {
            const key = flash.toString("latin1", at, flash.indexOf(0, at))
            const [offset, size] = [ENTRY.offset, ENTRY.size].map(field => flash.readUInt32LE(at + field))
            entries.push({ key, at, offset, size })
        }
        return entries
    }

    /** The settings that count and have a value, the one written last at the end. */
    settings(): Entry[] {
        return latest(this.entries()).filter(({ key, size }) => !key.startsWith(LARGE) && size > 0)
    }

    value({ offset, size }: Entry): Buffer {
        return this.flash.subarray(offset, offset + size)
    }

    /** Writes the area again, with no stale entry and only the settings given. With `fill`, junk takes what is left. */
    rewrite(settings: Entry[], fill: boolean): void {
        const large = latest(this.entries()).filter(({ key }) => key.startsWith(LARGE))
        const values = settings.map(entry => ({ key: entry.key, value: Buffer.from(this.value(entry)) }))
        let at = this.start + HEADER.bytes
        let top = this.end
        const add = (key: string, offset: number, size: number): void => {
            this.flash.fill(0, at, at + ENTRY.bytes).write(key, at, "latin1")
            this.flash.writeUInt32LE(offset, at + ENTRY.offset)
            this.flash.writeUInt32LE(size, at + ENTRY.size)
            at += ENTRY.bytes
        }
        this.flash.fill(0xff, at, top)
        for (const { key, offset, size } of large) add(key, offset, size)
        for (const { key, value } of values) {
            top -= Math.ceil(value.length / VALUE_ALIGNMENT) * VALUE_ALIGNMENT
            this.flash.set(value, top)
            add(key, top, value.length)
        }
        // The runtime wants one erased entry after the last.
        const junkStart = at + 2 * ENTRY.bytes
        if (fill && junkStart < top) {
            this.flash.fill(" ", junkStart, top)
            add(JUNK_KEY, junkStart, top - junkStart)
        }
    }
}

const JUNK_KEY = "junk"

function latest(entries: Entry[]): Entry[] {
    return entries.filter((entry, index) => entries.findLastIndex(({ key }) => key === entry.key) === index)
}

/** The stored settings as text, by key. */
export function readSettings(flash: Uint8Array): Record<string, string> {
    const store = new Store(flash)
    return Object.fromEntries(store.settings().map(entry => [entry.key, store.value(entry).toString()]))
}

/**
 * `torn`: the second half of the latest write never reached the flash. `corrupt`: a bit flips in every value.
 * `full`: no write fits any more. `erased`: every setting is gone.
 */
export function damageStore(flash: Uint8Array, damage: StoreDamage, random: () => number): void {
    const store = new Store(flash)
    const settings = store.settings().filter(({ key }) => key !== JUNK_KEY)
    if (damage === "full") store.rewrite(settings, true)
    if (damage === "erased") store.rewrite([], false)
    if (damage === "torn") for (const entry of settings.slice(-1)) store.value(entry).fill(0xff, entry.size >> 1)
    if (damage === "corrupt") {
        for (const entry of settings) {
            store.value(entry)[Math.floor(random() * entry.size)] ^= 1 << Math.floor(random() * 8)
        }
    }
}
