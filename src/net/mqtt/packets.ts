// MQTT 3.1.1 on the wire. Section numbers are those of the OASIS standard.

/** First bytes, with the flags that 2.2.2 fixes for them. */
const CONNECT = 0x10
export const CONNACK = 0x20
export const PUBLISH = 0x30
export const RETAINED_PUBLISH = 0x31
export const ACKNOWLEDGED_PUBLISH = 0x32
export const ACKNOWLEDGED_RETAINED_PUBLISH = 0x33
export const PUBACK = 0x40
export const SUBSCRIBE = 0x82
export const SUBACK = 0x90
export const UNSUBSCRIBE = 0xa2
export const PINGREQ = 0xc0
export const PINGRESP = 0xd0
export const DISCONNECT = 0xe0

export const SUBSCRIPTION_REFUSED = 0x80

/** The broker gives the board up, and publishes its will, after one and a half times this (3.1.2.10). */
const KEEP_ALIVE_SECONDS = 20
/** The protocol's level, 4, and the flags for a clean session and a retained will at QoS 1 (3.1.2.3). */
const LEVEL_AND_FLAGS = 0x042e
const HAS_USER = 0x80
const HAS_PASSWORD = 0x40

/** Of a packet that comes in, without its fixed header. The rest of a longer one is skipped as it passes. */
export const LARGEST_PACKET_BYTES = 512

/** A string goes out after its length (1.5.3), a number as two bytes, and a buffer as it is. */
export type Field = string | number | Buffer

let lastPacketId: number

/** Never 0 (2.3.1). */
export function nextPacketId(): number {
    return (lastPacketId = ((lastPacketId ?? 0) % 0xffff) + 1)
}

/** Good for up to 16,383 bytes, which two bytes of length can state (2.2.3). */
export function packet(header: number, fields: Field[]): Buffer {
    let length = 0
    for (const field of fields) {
        if (typeof field === "number") length += 2
        else length += typeof field === "string" ? 2 + Buffer.from(field).length : field.length
    }
    let at = length < 128 ? 2 : 3
    const bytes = Buffer.alloc(at + length)
    bytes[0] = header
    bytes[1] = length < 128 ? length : 128 | (length & 127)
    if (length >= 128) bytes[2] = length >> 7
    for (const field of fields) {
        const data = (typeof field === "string" ? Buffer.from(field) : field) as Buffer
        if (typeof field !== "object") {
            const word = typeof field === "number" ? field : data.length
            bytes[at++] = word >> 8
            bytes[at++] = word & 255
        }
        if (typeof field === "number") continue
        bytes.blitAt(at, data, 0, data.length)
        at += data.length
    }
    return bytes
}

export function connectPacket(clientId: string, willTopic: string, user?: string, password?: string): Buffer {
    const login = !user ? 0 : password ? HAS_USER + HAS_PASSWORD : HAS_USER
    const fields: Field[] = ["MQTT", LEVEL_AND_FLAGS + login, KEEP_ALIVE_SECONDS, clientId, willTopic, "offline"]
    if (user) fields.push(user)
    if (user && password) fields.push(password)
    return packet(CONNECT, fields)
}

/** The packet being read: its first byte (-1 between packets), and what is known of its length and body. */
let header: number
let lengthShift: number
let bodyBytes: number
let readBytes: number
let body: Buffer

export function resetReader(): void {
    header = -1
    body = undefined
}

/** Takes the stream in pieces of any size. A packet that was too large comes with only its start. */
export function readPackets(chunk: Buffer, onPacket: (header: number, body: Buffer, isWhole: boolean) => void): void {
    const end = chunk.length
    let at = 0
    while (at < end) {
        if (header < 0) {
            header = chunk[at++]
            lengthShift = bodyBytes = readBytes = 0
            continue
        }
        if (lengthShift >= 0) {
            const byte = chunk[at++]
            bodyBytes += (byte & 127) << lengthShift
            lengthShift += 7
            if (byte >= 128) {
                if (lengthShift > 21) throw new Error("the broker does not speak MQTT")
                continue
            }
            lengthShift = -1
            body = Buffer.alloc(Math.min(bodyBytes, LARGEST_PACKET_BYTES))
        }
        const count = Math.min(bodyBytes - readBytes, end - at)
        if (readBytes < body.length) body.blitAt(readBytes, chunk, at, Math.min(count, body.length - readBytes))
        at += count
        readBytes += count
        if (readBytes < bodyBytes) return
        const firstByte = header
        const kept = body
        resetReader()
        onPacket(firstByte, kept, kept.length === bodyBytes)
    }
}
