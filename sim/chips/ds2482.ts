import { type Clock, I2cChip } from "./chip"
import { OneWireLine } from "./one-wire"

const COMMAND = { reset: 0xf0, point: 0xe1, configure: 0xd2, lineReset: 0xb4, bit: 0x87, write: 0xa5, read: 0x96 }
const STATUS = { busy: 0x01, presence: 0x02, short: 0x04, wasReset: 0x10, bitRead: 0x20 }
const POINTER = { status: 0xf0, data: 0xe1, config: 0xc3 }
const LINE_RESET_MS = 1.25
const SLOT_MS = 0.073
/** Two bytes on I2C at 100 kHz. The desktop's clock stands still during a transfer, so a poll counts its own time. */
const POLL_MS = 0.18

/** Maxim DS2482-100 and DS2484, which speak 1-Wire for an I2C bus. They refuse a command while the line is busy. */
export class Ds2482 extends I2cChip {
    readonly line = new OneWireLine()

    private pointer = POINTER.status
    private status = STATUS.wasReset
    private data = 0
    private config = 0
    private busyUntilMs = 0

    constructor(nowMs: Clock, address = 0x18) {
        super(address, nowMs)
    }

    powerCycle(): void {
        this.restart()
        for (const probe of this.line.probes) probe.powerCycle()
    }

    protected receive([command, argument]: Uint8Array): boolean {
        if (command === COMMAND.reset) {
            this.restart()
            this.noteReset()
        } else if (command === COMMAND.point) this.pointer = argument
        else if (this.isBusy()) return false
        else if (command === COMMAND.configure) return this.configure(argument)
        else if (command === COMMAND.lineReset) {
            this.status = this.line.isShorted() ? STATUS.short : this.line.reset() ? STATUS.presence : 0
            this.work(LINE_RESET_MS)
        } else if (command === COMMAND.bit) this.status = this.touch(argument >> 7, 1) ? STATUS.bitRead : 0
        else if (command === COMMAND.write) this.touch(argument, 8)
        else if (command === COMMAND.read) this.data = this.touch(0xff, 8)
        else return false
        return true
    }

    protected answer(): number[] {
        if (this.pointer !== POINTER.status) return [this.pointer === POINTER.data ? this.data : this.config]
        const status = this.status | (this.isBusy() ? STATUS.busy : 0)
        this.busyUntilMs -= POLL_MS
        return [status]
    }

    private isBusy(): boolean {
        return this.nowMs() < this.busyUntilMs
    }

    private restart(): void {
        this.pointer = POINTER.status
        this.status = STATUS.wasReset
        this.config = this.busyUntilMs = 0
    }

    /** The high half of the byte must be the opposite of the low. */
    private configure(byte: number): boolean {
        this.pointer = POINTER.config
        this.config = byte & 0xf
        return byte >> 4 === (~byte & 0xf)
    }

    private touch(bits: number, count: number): number {
        let heard = 0
        for (let shift = 0; shift < count; shift++) heard |= this.line.slot((bits >> shift) & 1 ? 1 : 0) << shift
        this.work(count * SLOT_MS)
        return heard
    }

    private work(durationMs: number): void {
        this.pointer = POINTER.status
        this.busyUntilMs = this.fault === "wedged" ? Infinity : this.nowMs() + durationMs
    }
}
