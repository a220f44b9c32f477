// Lets the desktop VM run more code than its 16-bit program counter reaches, as a draft has, or a crowded firmware
// with a test's additions. The VM is given a copy of the image that has 64 KB of room before it. Every function begins
// as a stub that calls the host, which then moves the real code into that room.
import { InputError } from "../../../support/input-error"
import { DESCRIPTOR_BYTES, type Image, readImage, writeImage } from "../../../tools/compile/bytecode/image"
import { builtinStrings, byteOf, SMALL_INTEGERS } from "../../../tools/compile/bytecode/opcodes"
import type { VmModule } from "../../../tools/compile/internals"
import { CODE_LIMIT_BYTES } from "../../../tools/compile/language/size"
import { FRAME, type Inspector } from "./inspector"

/** The header lists each section's start and length: first the functions' descriptors, and then their code. */
const SECTIONS = { at: 32, count: 10, entryBytes: 8 }
const HEADER_BYTES = SECTIONS.at + SECTIONS.count * SECTIONS.entryBytes
/** Where an image with one function has its code. */
const STUB = { start: HEADER_BYTES + DESCRIPTOR_BYTES, bytes: 8 }
const ROOM = { start: STUB.start + STUB.bytes, end: CODE_LIMIT_BYTES - 4 }

interface Span {
    start: number
    bytes: number
}

function sectionOf(image: Buffer, index: number): Span {
    const at = SECTIONS.at + index * SECTIONS.entryBytes
    return { start: image.readUInt32LE(at), bytes: image.readUInt32LE(at + 4) }
}

/** `Buffer.alloc(1).fillRandom()` */
function stub(): Uint8Array {
    const name = builtinStrings().indexOf("fillRandom")
    const making = [SMALL_INTEGERS.byteOfZero + 1, byteOf("alloc_buffer"), byteOf("load_result")]
    return Uint8Array.of(...making, byteOf("builtin_field"), name, byteOf("call"))
}

export function needsPager(bytecode: Uint8Array): boolean {
    if (bytecode.length < CODE_LIMIT_BYTES) return false
    const { start, bytes } = sectionOf(Buffer.from(bytecode.subarray(0, HEADER_BYTES)), 1)
    return start + bytes >= CODE_LIMIT_BYTES
}

export class Pager {
    private readonly image: Buffer
    private readonly descriptors: Span
    /** By a function's index, where it is in the room. */
    private readonly loaded = new Map<number, Span>()
    private address = 0
    private nextStart = ROOM.start

    constructor(
        bytecode: Uint8Array,
        private readonly module: VmModule,
        private readonly inspector: Inspector,
    ) {
        this.image = Buffer.from(bytecode)
        this.descriptors = sectionOf(this.image, 0)
    }

    /** What is deployed in the program's place: its first function, as a stub. */
    starter(): Uint8Array {
        const whole = readImage(this.image)
        const functions = [{ ...whole.functions[0], code: stub() }]
        const rest: Partial<Image> = { numbers: [], utf8: [], buffers: [], specCount: 0, specs: Buffer.alloc(0) }
        return writeImage({ ...whole, ...rest, functions })
    }

    /** Whether the call came from a stub. If so, that function goes on from its real start. */
    onHostCall(): boolean {
        const frame = this.inspector.runningFrame()
        if (!frame || (this.module.HEAPU32[frame + FRAME.counters] & 0xffff) > ROOM.start) return false
        if (!this.address || this.inspector.imageAddress() !== this.address) this.install(frame)
        const words = this.module.HEAPU32
        const index = this.indexOf(frame)
        const { start, bytes } = this.loaded.get(index) ?? this.load(index)
        words[frame + FRAME.counters] = ((start + bytes) << 16) | start
        return true
    }

    /** The place in the program's own image of a program counter that the VM has just given. */
    imageCounter(counter: number): number {
        for (const [index, { start, bytes }] of this.loaded) {
            if (counter > start && counter <= start + bytes) return this.codeOf(index).start + counter - start
        }
        return 0
    }

    /** At each start of the program. */
    private install(frame: number): void {
        const { image, module } = this
        this.address ||= module._malloc(CODE_LIMIT_BYTES + image.length)
        const header = Buffer.from(image.subarray(0, HEADER_BYTES))
        for (let index = 0; index < SECTIONS.count; index++) {
            const at = SECTIONS.at + index * SECTIONS.entryBytes
            header.writeUInt32LE(CODE_LIMIT_BYTES + sectionOf(image, index).start, at)
        }
        module.HEAPU8.set(header, this.address)
        module.HEAPU8.set(stub(), this.address + STUB.start)
        module.HEAPU8.set(image, this.address + CODE_LIMIT_BYTES)
        for (let index = 0; index < this.descriptors.bytes / DESCRIPTOR_BYTES; index++) this.point(index, STUB)
        this.loaded.clear()
        this.inspector.setImageAddress(this.address)
        module.HEAPU32[frame + FRAME.descriptor] = this.descriptorAddress(0)
    }

    private load(index: number): Span {
        const { start, bytes } = this.codeOf(index)
        const span = this.makeRoom(bytes)
        this.module.HEAPU8.set(this.image.subarray(start, start + bytes), this.address + span.start)
        this.loaded.set(index, span)
        this.point(index, span)
        return span
    }

    /** Goes round the room, past the functions that are under way, and puts back to stubs those that are not. */
    private makeRoom(bytes: number): Span {
        const busy = new Set(this.inspector.frames().map(frame => this.indexOf(frame)))
        for (let start = this.nextStart, rounds = 0; rounds < 2;) {
            const inWay = [...this.loaded].filter(([, at]) => at.start < start + bytes && start < at.start + at.bytes)
            const stuck = inWay.find(([index]) => busy.has(index))?.[1]
            if (start + bytes > ROOM.end) [start, rounds] = [ROOM.start, rounds + 1]
            else if (stuck) start = stuck.start + stuck.bytes
            else {
                for (const [index] of inWay) {
                    this.loaded.delete(index)
                    this.point(index, STUB)
                }
                this.nextStart = start + bytes
                return { start, bytes }
            }
        }
        throw new InputError("too much of the program's code is under way at once; split its longest function")
    }

    private codeOf(index: number): Span {
        const at = this.descriptors.start + index * DESCRIPTOR_BYTES
        return { start: this.image.readUInt32LE(at), bytes: this.image.readUInt32LE(at + 4) }
    }

    private descriptorAddress(index: number): number {
        return this.address + CODE_LIMIT_BYTES + this.descriptors.start + index * DESCRIPTOR_BYTES
    }

    private indexOf(frame: number): number {
        return (this.module.HEAPU32[frame + FRAME.descriptor] - this.descriptorAddress(0)) / DESCRIPTOR_BYTES
    }

    private point(index: number, { start, bytes }: Span): void {
        this.module.HEAPU32.set([start, bytes], this.descriptorAddress(index) / 4)
    }
}
