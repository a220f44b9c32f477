// Reads the VM's C structures out of its memory, as a debug probe would. Offsets are in 32-bit words and hold for the
// pinned version; test/sim/targets/vm.test.ts checks them.
import { HEAP_BYTES } from "../../../tools/boards/definition"
import type { VmModule } from "../../../tools/compile/internals"

export { HEAP_BYTES }

const GC = { firstChunk: 1, threshold: 3, allocatedSinceCollection: 4, context: 5, words: 6 }
const CHUNK = { next: 0, end: 1, words: 2 }
const CONTEXT = { image: 57, runningFrame: 58, fibers: 60 }
const FIBER = { next: 0, wakeTime: 6, frame: 10 }
/** `counters` has the program counter in its lower half, and the end of the function in its upper. */
export const FRAME = { counters: 1, caller: 3, descriptor: 4 }
const FREE_TAG = 1
const TAG_SHIFT = 24
const SIZE_MASK = 0xffffff
const COLLECTION_THRESHOLD_WORDS = HEAP_BYTES / 4 / 4

export class Inspector {
    private gc = 0
    private addedChunk = 0

    constructor(private readonly module: VmModule) {}

    /** How many fibers exist. */
    fiberCount(): number {
        const memory = this.module.HEAPU32
        let count = 0
        for (let fiber = this.firstFiber(); fiber; fiber = memory[fiber + FIBER.next] >> 2) count++
        return count
    }

    /** The earliest wake time of any fiber on the VM's 32-bit millisecond clock; Infinity if none will wake. */
    nextWakeMs(): number {
        const memory = this.module.HEAPU32
        let earliest = Infinity
        for (let fiber = this.firstFiber(); fiber; fiber = memory[fiber + FIBER.next] >> 2) {
            const wake = memory[fiber + FIBER.wakeTime]
            if (wake !== 0 && wake < earliest) earliest = wake
        }
        return earliest
    }

    /** Bytes that survived the latest garbage collection, to within the rounding of the blocks allocated since. */
    liveBytes(): number {
        if (!this.locate()) return 0
        const memory = this.module.HEAPU32
        let used = 0
        for (let chunk = this.gc + GC.words; chunk; chunk = memory[chunk + CHUNK.next] >> 2) {
            const end = memory[chunk + CHUNK.end] >> 2
            for (let block = chunk + CHUNK.words; block < end; block += memory[block] & SIZE_MASK) {
                if (memory[block] >>> TAG_SHIFT !== FREE_TAG) used += memory[block] & SIZE_MASK
            }
        }
        return 4 * Math.max(0, used - (memory[this.gc + GC.allocatedSinceCollection] & SIZE_MASK))
    }

    /** Makes the program's next allocation collect garbage first, so that `liveBytes` is current after it. */
    requestCollection(): void {
        if (this.locate()) this.module.HEAPU32[this.gc + GC.allocatedSinceCollection] |= 1 << 24
    }

    /** Gives a program that has just started another heap than the usual 64 KB. */
    resizeHeap(bytes: number): void {
        if (bytes === HEAP_BYTES || !this.locate()) return
        if (bytes < HEAP_BYTES) this.shrinkHeap(bytes)
        else this.addChunk(bytes - HEAP_BYTES)
    }

    /** The call that is running now; 0 outside the program. */
    runningFrame(): number {
        return this.locate() ? this.module.HEAPU32[this.context() + CONTEXT.runningFrame] >> 2 : 0
    }

    /** Every call that is under way, in any fiber. */
    frames(): number[] {
        const memory = this.module.HEAPU32
        const frames: number[] = []
        for (let fiber = this.firstFiber(); fiber; fiber = memory[fiber + FIBER.next] >> 2) {
            for (let frame = memory[fiber + FIBER.frame] >> 2; frame; frame = memory[frame + FRAME.caller] >> 2)
                frames.push(frame)
        }
        return frames
    }

    /** In bytes: where the running program reads its image. */
    imageAddress(): number {
        return this.module.HEAPU32[this.context() + CONTEXT.image]
    }

    setImageAddress(address: number): void {
        this.module.HEAPU32[this.context() + CONTEXT.image] = address
    }

    /** The next collection finds its one free block. */
    private addChunk(bytes: number): void {
        const chunk = (this.addedChunk ||= this.module._malloc(bytes) >> 2)
        const memory = this.module.HEAPU32
        const [first, end] = [this.gc + GC.words, chunk + bytes / 4 - 1]
        memory.set([0, end * 4, (FREE_TAG << TAG_SHIFT) | (end - chunk - CHUNK.words)], chunk)
        memory[end] = memory[memory[first + CHUNK.end] >> 2]
        memory[first + CHUNK.next] = chunk * 4
    }

    /** Moves the heap's end mark into the free block that is nearly all of it at the start. */
    private shrinkHeap(bytes: number): void {
        const memory = this.module.HEAPU32
        const chunk = this.gc + GC.words
        const oldEnd = memory[chunk + CHUNK.end] >> 2
        const end = oldEnd - (HEAP_BYTES - bytes) / 4
        let last = chunk + CHUNK.words
        while (last + (memory[last] & SIZE_MASK) < oldEnd) last += memory[last] & SIZE_MASK
        if (memory[last] >>> TAG_SHIFT !== FREE_TAG || last >= end) throw new Error("the heap is already in use")
        memory[last] -= oldEnd - end
        memory[end] = memory[oldEnd]
        memory[chunk + CHUNK.end] = end * 4
    }

    private firstFiber(): number {
        return this.locate() ? this.module.HEAPU32[this.context() + CONTEXT.fibers] >> 2 : 0
    }

    private context(): number {
        return this.module.HEAPU32[this.gc + GC.context] >> 2
    }

    private isCollector(at: number): boolean {
        const memory = this.module.HEAPU32
        return (
            memory[at + GC.threshold] === COLLECTION_THRESHOLD_WORDS &&
            memory[at + GC.firstChunk] === (at + GC.words) * 4 &&
            memory[at + GC.context] !== 0
        )
    }

    /** Each start of the program allocates a new heap, and the end of one clears its first chunk. */
    private locate(): boolean {
        if (this.gc && this.isCollector(this.gc)) return true
        // The C heap in use lies within the first megabytes of the memory.
        const searched = this.module.HEAPU32.subarray(0, 1 << 19)
        for (let at = 0; (at = searched.indexOf(COLLECTION_THRESHOLD_WORDS, at + 1)) >= 0;) {
            if (this.isCollector((this.gc = at - GC.threshold))) return true
        }
        this.gc = 0
        return false
    }
}
