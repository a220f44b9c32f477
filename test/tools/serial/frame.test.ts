import { expect, test } from "vitest"
import { crc16, decodeFrame, encodeFrame, isIntact } from "../../../tools/serial/frame"

const device = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8)

test("the CRC has the check value of CRC-16/CCITT-FALSE", () => {
    expect(crc16(Buffer.from("123456789"))).toBe(0x29b1)
})

test("a packet of any size comes back as it went, and a flipped bit anywhere shows", () => {
    for (const size of [0, 1, 4, 5, 236]) {
        const data = Uint8Array.from({ length: size }, (_, index) => index + 1)
        const frame = encodeFrame(device, 1, 9, 0x1101, data)
        expect(decodeFrame(frame)).toEqual({ device, flags: 1, packets: [{ service: 9, command: 0x1101, data }] })
        expect(isIntact(frame)).toBe(true)
        expect(frame.some((byte, at) => isIntact(frame.with(at, byte ^ 4)))).toBe(false)
    }
    expect(() => encodeFrame(device, 0, 0, 0, new Uint8Array(237))).toThrow("do not fit")
})

test("a frame may hold several packets, and one that is cut short is left out", () => {
    const frame = Uint8Array.of(0, 0, 20, 0, ...device, 1, 2, 3, 0, 7, 0, 0, 0, 0, 4, 5, 0, 9, 6, 7, 0, 1, 2, 3, 4)
    expect(decodeFrame(frame).packets).toEqual([
        { service: 2, command: 3, data: Uint8Array.of(7) },
        { service: 4, command: 5, data: Uint8Array.of() },
    ])
})
