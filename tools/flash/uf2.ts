// UF2, the file format of the RP2040's boot drive: blocks of 512 bytes, each with an address and 256 bytes of flash.
import { InputError } from "../../support/input-error"

export const FLASH_START = 0x10000000
export const SECTOR_BYTES = 4096

const LARGEST_FLASH_BYTES = 16 * 1024 * 1024
const BLOCK_BYTES = 512
const PAGE_BYTES = 256
const MAGIC = { first: 0x0a324655, second: 0x9e5d5157, last: 0x0ab16f30 }
const AT = { flags: 8, address: 12, size: 16, number: 20, count: 24, family: 28, data: 32, lastMagic: 508 }
const FLAG = { notFlash: 1, hasFamily: 0x2000 }
const RP2040_FAMILY = 0xe48bff56

/** What is to be written to an RP2040's flash, as whole sectors. The rest of the flash stays as it is. */
export class FlashImage {
    /** By offset in the flash. */
    readonly sectors = new Map<number, Buffer>()

    /** Throws an InputError that names the file. */
    static fromUf2(bytes: Uint8Array, file: string): FlashImage {
        const refuse = (cause: string): never => {
            throw new InputError(cause, { file })
        }
        const uf2 = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
        if (uf2.length < 4 || uf2.readUInt32LE(0) !== MAGIC.first) refuse("not a UF2 file")
        if (uf2.length % BLOCK_BYTES !== 0 || uf2.length / BLOCK_BYTES < uf2.readUInt32LE(AT.count)) {
            refuse("this UF2 file is cut short; get it again")
        }
        const image = new FlashImage()
        for (let start = 0; start < uf2.length; start += BLOCK_BYTES) {
            const word = (at: number): number => uf2.readUInt32LE(start + at)
            const isWhole = word(0) === MAGIC.first && word(4) === MAGIC.second && word(AT.lastMagic) === MAGIC.last
            if (!isWhole) refuse(`this UF2 file is damaged at byte ${start}; get it again`)
            if (word(AT.flags) & FLAG.notFlash) continue
            const offset = word(AT.address) - FLASH_START
            const isForRp2040 = word(AT.flags) & FLAG.hasFamily && word(AT.family) === RP2040_FAMILY
            if (!isForRp2040 || word(AT.size) !== PAGE_BYTES || offset < 0 || offset >= LARGEST_FLASH_BYTES) {
                refuse("this UF2 file is not for the flash of an RP2040")
            }
            image.write(offset, uf2.subarray(start + AT.data, start + AT.data + PAGE_BYTES))
        }
        return image
    }

    /** What is not written of a sector is padded: the boot ROM mishandles a partial one (erratum RP2040-E14). */
    write(offset: number, bytes: Uint8Array): void {
        for (let done = 0; done < bytes.length;) {
            const within = (offset + done) % SECTOR_BYTES
            const start = offset + done - within
            if (!this.sectors.has(start)) this.sectors.set(start, Buffer.alloc(SECTOR_BYTES, 0xff))
            const piece = bytes.subarray(done, done + SECTOR_BYTES - within)
            this.sectors.get(start)!.set(piece, within)
            done += piece.length
        }
    }

    /** The flash of a new chip after this image is written, up to the image's end. */
    toFlash(): Buffer {
        const flash = Buffer.alloc(Math.max(0, ...this.sectors.keys()) + SECTOR_BYTES, 0xff)
        for (const [offset, sector] of this.sectors) flash.set(sector, offset)
        return flash
    }

    toUf2(): Buffer {
        const count = (this.sectors.size * SECTOR_BYTES) / PAGE_BYTES
        const uf2 = Buffer.alloc(count * BLOCK_BYTES)
        let number = 0
        for (const [offset, sector] of [...this.sectors].sort(([a], [b]) => a - b)) {
            for (let page = 0; page < SECTOR_BYTES; page += PAGE_BYTES, number++) {
                const block = uf2.subarray(number * BLOCK_BYTES)
                const address = FLASH_START + offset + page
                const head = [
                    MAGIC.first,
                    MAGIC.second,
                    FLAG.hasFamily,
                    address,
                    PAGE_BYTES,
                    number,
                    count,
                    RP2040_FAMILY,
                ]
                head.forEach((word, index) => block.writeUInt32LE(word, 4 * index))
                sector.copy(block, AT.data, page, page + PAGE_BYTES)
                block.writeUInt32LE(MAGIC.last, AT.lastMagic)
            }
        }
        return uf2
    }
}
