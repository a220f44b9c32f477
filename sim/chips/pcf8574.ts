import { type Clock, I2cChip } from "./chip"

/** NXP PCF8574. A pin is low if the chip or a contact pulls it. With the fault `wedged` it ignores what is written. */
export class Pcf8574 extends I2cChip {
    override readonly senselessFault = "absent"
    /** Which pins a contact pulls low. */
    readonly isClosed = Array<boolean>(8).fill(false)
    onChange?: () => void

    private latch = 0xff

    constructor(nowMs: Clock, address = 0x20) {
        super(address, nowMs)
    }

    pullsLow(pin: number): boolean {
        return (this.latch & (1 << pin)) === 0
    }

    powerCycle(): void {
        this.latch = 0xff
        this.onChange?.()
    }

    protected receive(bytes: Uint8Array): boolean {
        if (this.fault !== "wedged") this.latch = bytes.at(-1)!
        this.onChange?.()
        return true
    }

    protected answer(): number[] {
        return [this.isClosed.reduce((levels, isClosed, pin) => (isClosed ? levels & ~(1 << pin) : levels), this.latch)]
    }
}
