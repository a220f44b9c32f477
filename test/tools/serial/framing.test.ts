import { expect, test } from "vitest"
import { encodeFrame } from "../../../tools/serial/frame"
import { seededRandom } from "../../../support/random"
import { StreamDecoder, wrapFrame } from "../../../tools/serial/framing"
import { Lifecycle } from "../../../tools/serial/lifecycle"

const hex = bytes => Buffer.from(bytes).toString("hex")
const bytesOf = (...pieces) => Buffer.concat(pieces.map(piece => Buffer.from(piece)))
const FRAME = encodeFrame(Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 0xfe), 0, 1, 0x1101, Uint8Array.of(0xfe, 0xfd, 0xfc, 0x0a))

function decode(...chunks) {
    const got = { frames: [] as string[], lines: [] as string[] }
    const decoder = new StreamDecoder({
        onFrame: frame => got.frames.push(hex(frame)),
        onLine: line => got.lines.push(line),
    })
    for (const chunk of chunks) decoder.push(chunk)
    return got
}

test("a frame goes between marks, with each 0xFE in it quoted", () => {
    expect(hex(wrapFrame(Uint8Array.of(1, 0xfe, 0xfd)))).toBe("fefc01fef8fdfefd")
})

test("a frame may come in the middle of a line, and of a letter, and the stream may be cut anywhere", () => {
    const stream = bytesOf("> 21 ", [0xc2], wrapFrame(FRAME), [0xb0, 0xfe, 0xf9, 0xfe, 0xfb], "C\r\n")
    for (let cut = 0; cut <= stream.length; cut++) {
        expect(decode(stream.subarray(0, cut), stream.subarray(cut))).toEqual({
            frames: [hex(FRAME)],
            lines: ["> 21 °C"],
        })
    }
})

test("no flipped bit gives a wrong frame, or costs the next one", () => {
    for (let bit = 0; bit < 8 * wrapFrame(FRAME).length; bit++) {
        const damaged = wrapFrame(FRAME)
        damaged[bit >> 3] ^= 1 << (bit & 7)
        expect(decode(damaged, wrapFrame(FRAME)).frames).toEqual([hex(FRAME)])
    }
})

test("after any noise, the next report and the next frame come through", () => {
    const random = seededRandom(1)
    for (let round = 0; round < 500; round++) {
        const noise = Array.from({ length: random() * 300 }, () =>
            random() < 0.2 ? 0xf8 + random() * 8 : random() * 256,
        )
        const { frames, lines } = decode(bytesOf(noise, '> ~.["snapshotEnd"]\n', wrapFrame(FRAME)))
        expect([frames, lines.at(-1)]).toEqual([[hex(FRAME)], '> ~.["snapshotEnd"]'])
    }
})

test("what a program prints is not searched for a report", () => {
    expect(decode(bytesOf('> look: > ~.["snapshotEnd"]\n')).lines).toEqual(['> look: > ~.["snapshotEnd"]'])
})

test("a line with a gap in it is not passed off as whole", () => {
    expect(decode(bytesOf("> heater o", [0xfe, 0xfa], "n\n")).lines).toEqual(["n"])
})

const ID = Buffer.from("a board!")
const ANNOUNCEMENT = encodeFrame(ID, 0, 0, 0, new Uint8Array(Uint32Array.of(0x10f, 0x1e4b7e66, 0x1134ea2b).buffer))
const PANIC_EVENT = encodeFrame(ID, 0, 2, 0x8580, new Uint8Array(Uint32Array.of(911, 100).buffer))
const [START, STOP] = ["* start: weensy (null)", "* stop program"]

test.each([
    ["a panic", [START, "! Exception: Panic_911 at (gpc:5)", STOP, START], "boot 911 boot"],
    ["a throw", [START, "! Unhandled exception", "* Exception: TypeError", STOP], "boot 60005"],
    ["no memory", [START, "! Exception: OutOfMemory", STOP], "boot 60004"],
    ["a restart", [START, "* RESTART requested", STOP, START], "boot 0 boot"],
    ["a reset", [START, START], "boot reset boot"],
    ["a lost start", ["> hello", "> again"], "boot"],
    ["a lost end", [START, "! Exception: InfiniteLoop", START], "boot 60001 boot"],
    ["a lost cause", [ANNOUNCEMENT, START, PANIC_EVENT, STOP, PANIC_EVENT, START, START], "boot 911 boot reset boot"],
    ["a program that prints the runtime's words", [START, `> ${STOP}`, `> ${START}`], "boot"],
])("a program's life is read from the log: %s", (_, inputs, expected) => {
    const seen: unknown[] = []
    const lifecycle = new Lifecycle({
        onLog() {},
        onBoot: () => seen.push("boot"),
        onPanic: code => seen.push(code),
        onReset: () => seen.push("reset"),
    })
    for (const input of inputs) {
        if (typeof input === "string") lifecycle.takeLine(input)
        else lifecycle.takeFrame(input)
    }
    expect(seen.join(" ")).toBe(expected)
})
