// The VM keeps no count of the opcodes that it runs, so this adds one to its main loop.
import { instrumentVm, type VmModule } from "../../tools/compile/internals"

/** In WebAssembly: `steps = 131072; block; loop`, which starts the loop that runs one opcode a turn. */
const MAIN_LOOP = Buffer.from("41808008210302400340", "hex")
/** Emscripten leaves the first kilobyte of memory unused. */
const COUNTER_ADDRESS = 32
/** `memory[COUNTER_ADDRESS] += 1` */
const COUNT = Buffer.from([0x41, COUNTER_ADDRESS, 0x41, COUNTER_ADDRESS, 0x28, 2, 0, 0x41, 1, 0x6a, 0x36, 2, 0])
const HEADER_BYTES = 8

/** A length in a WebAssembly file, seven bits to the byte. */
interface Length {
    at: number
    value: number
    /** Where what it measures starts. */
    end: number
}

function readLength(wasm: Buffer, at: number): Length {
    let value = 0
    for (let end = at; ; end++) {
        value += (wasm[end] & 0x7f) << (7 * (end - at))
        if (wasm[end] < 0x80) return { at, value, end: end + 1 }
    }
}

/** Of the item around `position`, in a row of items that each have `gap` bytes, their length, and their content. */
function lengthAround(wasm: Buffer, position: number, start: number, gap: number): Length {
    let length = readLength(wasm, start + gap)
    while (length.end + length.value <= position) length = readLength(wasm, length.end + length.value + gap)
    return length
}

export function withCounter(original: Buffer): Buffer {
    const wasm = Buffer.from(original)
    const position = wasm.indexOf(MAIN_LOOP) + MAIN_LOOP.length
    if (position < MAIN_LOOP.length) throw new Error("the VM's main loop is not as in version 2.16.4")
    const section = lengthAround(wasm, position, HEADER_BYTES, 1)
    const body = lengthAround(wasm, position, readLength(wasm, section.end).end, 0)
    for (const { at, value, end } of [section, body]) {
        for (let index = at; index < end; index++) {
            wasm[index] = (((value + COUNT.length) >> (7 * (index - at))) & 0x7f) | (wasm[index] & 0x80)
        }
    }
    return Buffer.concat([wasm.subarray(0, position), COUNT, wasm.subarray(position)])
}

/** `use` gets a function that gives the opcodes which the newest VM has run so far. */
export async function countingOpcodes<Result>(use: (count: () => number) => Promise<Result>): Promise<Result> {
    let newest: VmModule
    const restore = instrumentVm(withCounter, module => (newest = module))
    try {
        return await use(() => newest.HEAPU32[COUNTER_ADDRESS / 4])
    } finally {
        restore()
    }
}
