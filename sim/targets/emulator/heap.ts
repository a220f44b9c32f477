import type { VmModule } from "../../../tools/compile/internals"
import { Inspector } from "../vm/inspector"
import type { Chip } from "./chip"

const RAM_START = 0x20000000

/** Bytes that survived the latest garbage collection. The runtime's structures are the desktop VM's, at other addresses. */
export function liveHeapBytes({ mcu: { sram } }: Chip): number {
    const isPointer = (word: number): boolean => word >= RAM_START && word < RAM_START + sram.length
    const HEAPU32 = new Uint32Array(sram.buffer).map(word => (isPointer(word) ? word - RAM_START : word))
    return new Inspector({ HEAPU32 } as VmModule).liveBytes()
}
