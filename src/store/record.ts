// The stored format. A record has two slots that are written in turn, so a torn write leaves the one before it.
//
//   bytes 0-3  FNV-1a of the rest, little-endian     byte 5  sequence number
//   byte 4     format version                        byte 6  the value's own version     from byte 7: JSON
import { readSetting, writeSetting } from "./settings"

const FORMAT_VERSION = 1
const CHECKSUM_BYTES = 4
const FORMAT_AT = 4
const SEQUENCE_AT = 5
const VERSION_AT = 6
const HEADER_BYTES = 7
/** With key and header, 232 bytes would abort the runtime when they are read. */
export const MAX_JSON_BYTES = 200
const MAX_KEY_BYTES = 11

/** What a record's slots hold. All but `isDamaged` are absent when neither has a good copy. */
export interface Found {
    /** A slot was unreadable. */
    isDamaged: boolean
    /** Counts writes; its lowest bit is the slot. */
    sequence?: number
    /** Infinity for a format of a later release. */
    version?: number
    json?: Buffer
}

function checksum(bytes: Buffer, from: number): number {
    let hash = 0x811c9dc5 | 0
    for (let index = from; index < bytes.length; index++) hash = Math.imul(hash ^ bytes[index], 0x01000193)
    return hash
}

/** A setting's key has at most 13 bytes, so a longer name is stored under its hash. */
export function slotKey(key: string, slot: number): string {
    const bytes = Buffer.from(key)
    return `~${slot}${bytes.length > MAX_KEY_BYTES ? checksum(bytes, 0) : key}`
}

function isIntact(bytes: Buffer | undefined): boolean {
    return !!bytes && bytes.length > HEADER_BYTES && bytes.getAt(0, "i32") === checksum(bytes, CHECKSUM_BYTES)
}

/** Sequence numbers are one byte, and go round. */
function isNewer(sequence: number, other: number | undefined): boolean {
    return other === undefined || ((sequence - other) & 0xff) < 0x80
}

/** Gives the newest good copy. */
export async function readRecord(key: string): Promise<Found> {
    const found: Found = { isDamaged: false }
    for (let slot = 0; slot < 2; slot++) {
        const bytes = await readSetting(slotKey(key, slot))
        if (bytes?.length === 0) continue
        if (!isIntact(bytes)) found.isDamaged = true
        else if (isNewer(bytes[SEQUENCE_AT], found.sequence)) {
            found.sequence = bytes[SEQUENCE_AT]
            found.version = bytes[FORMAT_AT] === FORMAT_VERSION ? bytes[VERSION_AT] : Infinity
            found.json = bytes.slice(HEADER_BYTES)
        }
    }
    return found
}

/** True when the copy has been read back. */
export async function writeRecord(key: string, sequence: number, version: number, json: Buffer): Promise<boolean> {
    const bytes = Buffer.alloc(HEADER_BYTES + json.length)
    bytes.set(json, HEADER_BYTES)
    bytes[FORMAT_AT] = FORMAT_VERSION
    bytes[SEQUENCE_AT] = sequence & 0xff
    bytes[VERSION_AT] = version
    bytes.setAt(0, "i32", checksum(bytes, CHECKSUM_BYTES))
    return await writeSetting(slotKey(key, sequence & 1), bytes)
}
