// The stored format. A record has two slots that are written in turn, so a torn write leaves the one before it.
//
//   bytes 0-3  FNV-1a of the rest, little-endian     byte 5  sequence number
//   byte 4     format                                byte 6  the value's own version
//
// In format 1 the JSON follows. Format 2 first has four bytes for the time of writing, in seconds since 1970. It is
// written only while a clock knows the time.
import { readSetting, writeSetting } from "./settings"

const PLAIN_FORMAT = 1
const STAMPED_FORMAT = 2
const CHECKSUM_BYTES = 4
const FORMAT_AT = 4
const SEQUENCE_AT = 5
const VERSION_AT = 6
const HEADER_BYTES = 7
const STAMP_BYTES = 4
/** With key and header, 232 bytes would abort the runtime when they are read. */
export const MAX_JSON_BYTES = 200
const MAX_KEY_BYTES = 11

/** What one slot holds. */
export interface Copy {
    /** Counts writes; its lowest bit is the slot. */
    sequence: number
    /** Of the value's shape. Infinity for a format of a later release. */
    version: number
    json: Buffer
    /** When it was written, in seconds since 1970, if that was known. */
    stampSeconds?: number
}

export interface Found {
    /** A slot was unreadable. */
    isDamaged: boolean
    /** The newest good copy, if there is one. */
    copy?: Copy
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

function decode(bytes: Buffer): Copy {
    const copy: Copy = { sequence: bytes[SEQUENCE_AT], version: bytes[VERSION_AT], json: bytes.slice(HEADER_BYTES) }
    if (bytes[FORMAT_AT] === STAMPED_FORMAT) {
        copy.stampSeconds = bytes.getAt(HEADER_BYTES, "u32")
        copy.json = bytes.slice(HEADER_BYTES + STAMP_BYTES)
    } else if (bytes[FORMAT_AT] !== PLAIN_FORMAT) copy.version = Infinity
    return copy
}

function encode({ sequence, version, json, stampSeconds }: Copy): Buffer {
    const isStamped = stampSeconds !== undefined
    const jsonAt = HEADER_BYTES + (isStamped ? STAMP_BYTES : 0)
    const bytes = Buffer.alloc(jsonAt + json.length)
    bytes[FORMAT_AT] = isStamped ? STAMPED_FORMAT : PLAIN_FORMAT
    bytes[SEQUENCE_AT] = sequence & 0xff
    bytes[VERSION_AT] = version
    if (isStamped) bytes.setAt(HEADER_BYTES, "u32", Math.ceil(stampSeconds))
    bytes.set(json, jsonAt)
    bytes.setAt(0, "i32", checksum(bytes, CHECKSUM_BYTES))
    return bytes
}

export async function readRecord(key: string): Promise<Found> {
    const found: Found = { isDamaged: false }
    for (let slot = 0; slot < 2; slot++) {
        const bytes = await readSetting(slotKey(key, slot))
        if (bytes?.length === 0) continue
        if (!isIntact(bytes)) found.isDamaged = true
        else if (isNewer(bytes[SEQUENCE_AT], found.copy?.sequence)) found.copy = decode(bytes)
    }
    return found
}

/** True when the copy has been read back. */
export async function writeRecord(key: string, copy: Copy): Promise<boolean> {
    return await writeSetting(slotKey(key, copy.sequence & 1), encode(copy))
}
