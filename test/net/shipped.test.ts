// What a board carries: discovery as data, only the code for what its firmware declares, and room on its heap.
import { beforeAll, expect, test } from "vitest"
import type { Trial } from "../../sim/trial/trial"
import { HEAP_BYTES } from "../../tools/boards/definition"
import { hasCodeFrom } from "../../tools/compile/language/size"
import { deliverAtOnce, recordPackets, ShippedBoard } from "./support/shipped"

/** An ESP32 reads its TCP window of 5,760 bytes in such pieces. */
const PIECE_BYTES = 1024
const PIECES_AT_ONCE = 6

let board: ShippedBoard
beforeAll(() => void (board = new ShippedBoard("esp32c3_supermini")))

const isDiscovery = (packet: Buffer) => packet.includes("/config{")
const isSweep = (packet: Buffer) => packet[0] === 0x82 && packet.includes("/+/config")

function discoveryOf(trial: Trial): string[] {
    const packets = recordPackets(trial)
    trial.run(15_000)
    return packets.filter(isDiscovery).map(String)
}

test("the shipped greenhouse announces what the checked one does, for its own id, without the making of it", () => {
    const { checked, shipped } = board
    const announced = discoveryOf(board.start({ seed: 2 }))
    expect(announced.length).toBeGreaterThan(40)
    const made = discoveryOf(board.start({ program: checked, seed: 2 }))
    expect(announced).toEqual(made)

    const files = ["net/home-assistant/discovery/entities.ts", "parts/setting.ts", "net/mqtt/outbox.ts"]
    expect(files.filter(file => hasCodeFrom(checked, file))).toContain(files[0])
    expect(files.filter(file => hasCodeFrom(shipped, file))).toEqual([])
})

test("it keeps a quarter of its heap free, which the collector needs to leave any of it in one piece", () => {
    expect(board.start().measureHeap()).toBeLessThanOrEqual(0.75 * HEAP_BYTES)
})

test.each([1, 2, 3])("it has room for its own discovery coming back, a whole window at a time (seed %i)", seed => {
    const trial = board.start({ seed })
    const packets = recordPackets(trial)
    trial.vm.runUntil(30_000, () => packets.some(isSweep))
    trial.run(100)
    const echo = Buffer.concat(packets.filter(isDiscovery))
    const pieces = Array.from({ length: Math.ceil(echo.length / PIECE_BYTES) }, (_, index) =>
        echo.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES),
    )
    expect(packets.filter(isSweep)).toHaveLength(1)
    expect(pieces.length).toBeGreaterThan(3 * PIECES_AT_ONCE)
    while (pieces.length > 0) {
        deliverAtOnce(trial, pieces.splice(0, PIECES_AT_ONCE))
        expect(() => trial.run(20)).not.toThrow()
    }
})

test("if that burst does end the program, the next start does not ask for it again", () => {
    const trial = board.start()
    const packets = recordPackets(trial)
    trial.vm.runUntil(30_000, () => packets.some(isSweep))
    deliverAtOnce(trial, Array(30).fill(Buffer.alloc(PIECE_BYTES)))
    expect(() => trial.run(20)).toThrow("out of memory")
    packets.length = 0
    trial.vm.runUntil(trial.vm.nowMs + 40_000)
    expect(packets.filter(isDiscovery).length).toBeGreaterThan(40)
    expect(packets.filter(isSweep)).toEqual([])
})
