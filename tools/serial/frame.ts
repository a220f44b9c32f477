// A Jacdac frame: CRC (2 bytes), size of the packets (1), flags (1), device id (8), then packets. A packet: size of
// its data (1), service index (1), command (2), then the data, padded to a multiple of 4. All is little-endian.

export const FRAME_HEADER_BYTES = 12
const PACKET_HEADER_BYTES = 4
export const LARGEST_PAYLOAD_BYTES = 236

export const FLAGS = { command: 0x01, ackRequested: 0x02, broadcast: 0x04 } as const
export const GET_REGISTER = 0x1000
export const SET_REGISTER = 0x2000
/** Service 0 of every device. Its report 0 is the announcement: flags, then the class of each other service. */
export const CONTROL_SERVICE = 0
export const ANNOUNCE = 0
/** The service index of an acknowledgement, whose command is the CRC of the frame that asked for it. */
export const ACK_SERVICE = 0x3f
/** The service index of a command to every service of a class, which then stands in place of the device. */
export const BROADCAST_SERVICE = 0x3d

export interface Packet {
    service: number
    command: number
    data: Uint8Array
}

export interface Frame {
    /** The 8 bytes that name the receiver of a command, or the sender of a report. */
    device: Uint8Array
    flags: number
    packets: Packet[]
}

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 8
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1
    return crc
})

/** CRC-16/CCITT-FALSE of `bytes` from `start` up to `end`. */
export function crc16(bytes: Uint8Array, start = 0, end = bytes.length): number {
    let crc = 0xffff
    for (let at = start; at < end; at++) crc = ((crc << 8) & 0xffff) ^ CRC_TABLE[(crc >> 8) ^ bytes[at]]
    return crc
}

function padded(size: number): number {
    return (size + 3) & ~3
}

/** The CRC that a frame carries. */
export function frameCrc(frame: Uint8Array): number {
    return frame[0] | (frame[1] << 8)
}

/** Whether the bytes begin with a whole frame whose CRC is right. */
export function isIntact(frame: Uint8Array): boolean {
    const end = FRAME_HEADER_BYTES + frame[2]
    return frame.length >= end && crc16(frame, 2, end) === frameCrc(frame)
}

/** A device acts on all the packets of a frame in one go, or on none. */
export function encodePackets(device: Uint8Array, flags: number, packets: Packet[]): Uint8Array {
    const size = packets.reduce((sum, { data }) => sum + PACKET_HEADER_BYTES + padded(data.length), 0)
    if (size > PACKET_HEADER_BYTES + LARGEST_PAYLOAD_BYTES)
        throw new RangeError(`${size - PACKET_HEADER_BYTES} bytes do not fit in a Jacdac packet`)
    const frame = new Uint8Array(FRAME_HEADER_BYTES + size)
    frame[2] = size
    frame[3] = flags
    frame.set(device, 4)
    let at = FRAME_HEADER_BYTES
    for (const { service, command, data } of packets) {
        frame[at] = data.length
        frame[at + 1] = service
        frame[at + 2] = command
        frame[at + 3] = command >> 8
        frame.set(data, at + PACKET_HEADER_BYTES)
        at += PACKET_HEADER_BYTES + padded(data.length)
    }
    const crc = crc16(frame, 2)
    frame[0] = crc
    frame[1] = crc >> 8
    return frame
}

/** A frame of one packet. */
export function encodeFrame(
    device: Uint8Array,
    flags: number,
    service: number,
    command: number,
    data: Uint8Array = new Uint8Array(),
): Uint8Array {
    return encodePackets(device, flags, [{ service, command, data }])
}

/** The parts of a frame, as views of its bytes. A packet that runs past the frame's end is left out. */
export function decodeFrame(frame: Uint8Array): Frame {
    const end = Math.min(frame.length, FRAME_HEADER_BYTES + frame[2])
    const packets: Packet[] = []
    for (let at = FRAME_HEADER_BYTES; at + PACKET_HEADER_BYTES + frame[at] <= end;) {
        const start = at + PACKET_HEADER_BYTES
        packets.push({
            service: frame[at + 1] & 0x3f,
            command: frame[at + 2] | (frame[at + 3] << 8),
            data: frame.subarray(start, start + frame[at]),
        })
        at = start + padded(frame[at])
    }
    return { device: frame.subarray(4, FRAME_HEADER_BYTES), flags: frame[3], packets }
}

/** Whether a frame is to or from this device. */
export function namesDevice(frame: Uint8Array, device: Uint8Array): boolean {
    for (let at = 0; at < 8; at++) if (frame[4 + at] !== device[at]) return false
    return true
}

/** The class of each service in an announcement, by service index. */
export function announcedClasses(data: Uint8Array): number[] {
    const view = new DataView(data.buffer, data.byteOffset, data.length)
    return Array.from({ length: data.length >> 2 }, (_, index) => (index === 0 ? 0 : view.getUint32(4 * index, true)))
}
