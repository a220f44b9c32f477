// The stored format. A record has two slots that are written in turn, so a torn write leaves the one before it.
//
//   bytes 0-3  FNV-1a of the rest, little-endian     byte 5  sequence number
//   byte 4     format version                        byte 6  the value's own version     from byte 7: JSON
import { Stored } from "./stored"
import { jsonBytes } from "./json"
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

function checksum(bytes: Buffer, from: number): number {
    let hash = 0x811c9dc5 | 0
    for (let index = from; index < bytes.length; index++) hash = Math.imul(hash ^ bytes[index], 0x01000193)
    return hash
}

/** A setting's key has at most 13 bytes, so a longer name is stored under its hash. */
export function slotKey(record: Stored<unknown>, slot: number): string {
    const bytes = Buffer.from(record.key)
    return `~${slot}${bytes.length > MAX_KEY_BYTES ? checksum(bytes, 0) : record.key}`
}

function isIntact(bytes: Buffer): boolean {
    return bytes?.length > HEADER_BYTES && bytes.getAt(0, "i32") === checksum(bytes, CHECKSUM_BYTES)
}

/** Takes the newest good copy, and notes any damage. Nothing that the flash holds makes it throw. */
export async function loadRecord(record: Stored<unknown>): Promise<void> {
    let newest: Buffer
    for (let slot = 0; slot < 2; slot++) {
        const bytes = await readSetting(slotKey(record, slot))
        if (!isIntact(bytes)) {
            if (bytes?.length !== 0) record._damage = "older"
        } else if (!newest || ((bytes[SEQUENCE_AT] - newest[SEQUENCE_AT]) & 0xff) < 0x80) {
            newest = bytes
        }
    }
    if (newest) {
        record._sequence = newest[SEQUENCE_AT]
        try {
            record.value = decode(record, newest)
        } catch {
            record._damage = "lost"
        }
    } else if (record._damage) {
        record._damage = "lost"
    }
    record._savedText = JSON.stringify(record.value)
}

function decode(record: Stored<unknown>, bytes: Buffer): unknown {
    const version = bytes[VERSION_AT]
    if (bytes[FORMAT_AT] !== FORMAT_VERSION || version > record._version) throw new Error("from a later release")
    const value: unknown = JSON.parse(bytes.slice(HEADER_BYTES).toString())
    return version === record._version ? value : record._migrate(value, version)
}

/** Writes the slot that does not hold the newest copy. Gives what went wrong, if anything did. */
export async function writeRecord(record: Stored<unknown>, text: string): Promise<string | undefined> {
    const json = jsonBytes(text)
    if (json.length > MAX_JSON_BYTES) return "it is over 200 bytes"
    const sequence = ((record._sequence ?? -1) + 1) & 0xff
    const bytes = Buffer.alloc(HEADER_BYTES + json.length)
    bytes.set(json, HEADER_BYTES)
    bytes[FORMAT_AT] = FORMAT_VERSION
    bytes[SEQUENCE_AT] = sequence
    bytes[VERSION_AT] = record._version
    bytes.setAt(0, "i32", checksum(bytes, CHECKSUM_BYTES))
    if (!(await writeSetting(slotKey(record, sequence & 1), bytes))) return "the store is full or broken"
    record._sequence = sequence
    record._savedText = text
    return undefined
}
