import { readBinary } from "../../../tools/flash/runtime"
import { InputError } from "../../../support/input-error"

const ROM_BYTES = 16 * 1024
/** "Mu" and 1. */
const MAGIC = { at: 0x10, bytes: Buffer.of(0x4d, 0x75, 1) }
const ELF = { magic: "\x7fELF", tableAt: 28, entryBytesAt: 42, countAt: 44, load: 1 }

function fromElf(elf: Buffer): Buffer {
    const rom = Buffer.alloc(ROM_BYTES)
    for (let index = 0; index < elf.readUInt16LE(ELF.countAt); index++) {
        const entry = elf.readUInt32LE(ELF.tableAt) + index * elf.readUInt16LE(ELF.entryBytesAt)
        const [type, offset, , address, size] = [0, 4, 8, 12, 16].map(at => elf.readUInt32LE(entry + at))
        if (type === ELF.load && address < ROM_BYTES) elf.copy(rom, address, offset, offset + size)
    }
    return rom
}

/** A list of words in a source file, as rp2040js has it. The file is never run. */
function fromSource(text: string): Buffer {
    const words = text.slice(text.indexOf("[")).match(/\b0x[\da-f]+\b/gi) ?? []
    return Buffer.from(Uint32Array.from(words, Number).buffer)
}

function decode(bytes: Buffer): Buffer | undefined {
    try {
        if (bytes.toString("latin1", 0, 4) === ELF.magic) return fromElf(bytes)
        return bytes.length > ROM_BYTES ? fromSource(bytes.toString()) : bytes
    } catch {
        return undefined
    }
}

/** Reads the RP2040's boot ROM from a binary, an ELF file, or a source file that lists its words. */
export function readBootRom(file: string): Uint8Array {
    const rom = decode(readBinary(file))
    if (rom?.length === ROM_BYTES && rom.subarray(MAGIC.at, MAGIC.at + MAGIC.bytes.length).equals(MAGIC.bytes))
        return rom
    throw new InputError(
        "not an RP2040 boot ROM; give its 16 KB as a binary or an ELF file, or demo/bootrom.ts of rp2040js",
        { file },
    )
}
