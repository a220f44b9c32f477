// The loader in an ESP32's ROM, in front of a board behind a pseudo-terminal, as far as esptool-js uses it.
// A pseudo-terminal has no reset lines. So the first word of the loader's protocol stands for the reset into it, and
// the board is taken to have been reset again soon after the last.
import { createHash } from "node:crypto"
import { inflateSync } from "node:zlib"
import { FLASH_BYTES } from "../../sim/targets/vm/vm"
import { platformOf } from "../../tools/flash/runtime"
import type { PtyBoard } from "./pty-board"

const SLIP = { end: 0xc0, escape: 0xdb, escapedEnd: 0xdc, escapedEscape: 0xdd }
const SYNC_START = Buffer.of(SLIP.end, 0, 0x08)
const OP = {
    memoryEnd: 0x06,
    sync: 0x08,
    readRegister: 0x0a,
    begin: 0x10,
    data: 0x11,
    end: 0x12,
    md5: 0x13,
    securityInfo: 0x14,
    eraseAll: 0xd0,
    read: 0xd2,
}
const REGISTERS = { chipMagic: 0x40001000, c3Minor: 0x60008850, c3Major: 0x60008858 }
const CLASSIC = { magic: 0x00f01d83, macLow: 0x3ff5a004, macHigh: 0x3ff5a008 }
const CHIP_IDS = { esp32c3: 5, esp32s3: 9 }
const RESET_AFTER_MS = 200
const SECTOR = 4096

const md5 = (bytes: Uint8Array) => createHash("md5").update(bytes).digest()

export class RomLoader {
    readonly flash = Buffer.alloc(4 * 1024 * 1024, 0xff)
    /** Where each write began. */
    readonly writes: number[] = []
    revision = { major: 0, minor: 4 }
    /** The runtime's speed is too much for the serial chip. */
    isLinkTooSlow = false

    private readonly storeAt = platformOf("esp32_devkit_c").storeAt
    private packet?: number[]
    private isEscaped = false
    private heardAtMs = 0
    private pending = { at: 0, pieces: [] as Buffer[] }

    constructor(
        private readonly board: PtyBoard,
        private readonly chip: "esp32" | keyof typeof CHIP_IDS,
    ) {
        board.hasRuntime = false
        board.intercept = bytes => this.take(bytes)
    }

    private take(bytes: Buffer) {
        const { board } = this
        if (!board.isHalted) {
            if (!bytes.includes(SYNC_START)) return false
            board.isHalted = true
            this.flash.set(board.vm.flash(), this.storeAt)
            bytes = bytes.subarray(bytes.indexOf(SYNC_START))
        }
        if (!this.packet && bytes[0] !== SLIP.end) {
            this.leave()
            return false
        }
        this.heardAtMs = performance.now()
        for (const byte of bytes) this.takeByte(byte)
        return true
    }

    private leave() {
        this.board.hasRuntime = !this.isLinkTooSlow && this.flash[this.chip === "esp32" ? 0x1000 : 0] === 0xe9
        const store = Uint8Array.from(this.flash.subarray(this.storeAt, this.storeAt + FLASH_BYTES))
        this.board.powerUp(store, this.heardAtMs + RESET_AFTER_MS)
    }

    private takeByte(byte: number) {
        const { packet, isEscaped } = this
        this.isEscaped = byte === SLIP.escape
        if (byte === SLIP.end) {
            this.packet = packet ? undefined : []
            // A shorter one acknowledges what was read.
            if (packet && packet.length >= 8) this.obey(packet[1], Buffer.from(packet.slice(8)))
        } else if (isEscaped) packet?.push(byte === SLIP.escapedEnd ? SLIP.end : SLIP.escape)
        else if (!this.isEscaped) packet?.push(byte)
    }

    private send(bytes: Uint8Array) {
        const quoted = { [SLIP.end]: [SLIP.escape, SLIP.escapedEnd], [SLIP.escape]: [SLIP.escape, SLIP.escapedEscape] }
        this.board.write(Uint8Array.from([SLIP.end, ...[...bytes].flatMap(byte => quoted[byte] ?? byte), SLIP.end]))
    }

    private reply(op: number, value = 0, data: Uint8Array = new Uint8Array(), status = [0, 0]) {
        const head = Buffer.of(1, op, data.length + 2, 0, 0, 0, 0, 0)
        head.writeUInt32LE(value, 4)
        this.send(Buffer.concat([head, data, Buffer.from(status)]))
    }

    private register(address: number) {
        const id = Buffer.from(this.board.id, "hex")
        const values = {
            [REGISTERS.chipMagic]: CLASSIC.magic,
            [REGISTERS.c3Minor]: this.revision.minor << 18,
            [REGISTERS.c3Major]: this.revision.major << 24,
            [CLASSIC.macHigh]: id.readUInt16BE(1),
            [CLASSIC.macLow]: id.readUInt32BE(3),
        }
        return values[address] ?? 0
    }

    private obey(op: number, data: Buffer) {
        const region = () => this.flash.subarray(data.readUInt32LE(0)).subarray(0, data.readUInt32LE(4))
        switch (op) {
            case OP.sync:
                for (let echo = 0; echo < 8; echo++) this.reply(op, 1)
                return
            case OP.readRegister:
                return this.reply(op, this.register(data.readUInt32LE()))
            case OP.securityInfo:
                if (this.chip === "esp32") return this.reply(0, 0, undefined, [1, 5])
                return this.reply(op, 0, Buffer.alloc(20).fill(CHIP_IDS[this.chip], 12, 13))
            case OP.memoryEnd:
                this.reply(op)
                return this.send(Buffer.from("OHAI"))
            case OP.md5:
                return this.reply(op, 0, md5(region()))
            case OP.read:
                this.reply(op)
                for (let at = 0; at < region().length; at += SECTOR) this.send(region().subarray(at, at + SECTOR))
                return this.send(md5(region()))
            case OP.eraseAll:
                this.flash.fill(0xff)
                break
            case OP.begin:
                this.pending = { at: data.readUInt32LE(12), pieces: [] }
                break
            case OP.data:
                this.pending.pieces.push(data.subarray(16))
                break
            case OP.end: {
                const { at, pieces } = this.pending
                const bytes = inflateSync(Buffer.concat(pieces))
                this.flash.fill(0xff, at, at + SECTOR * Math.ceil(bytes.length / SECTOR)).set(bytes, at)
                this.writes.push(at)
            }
        }
        this.reply(op)
    }
}
