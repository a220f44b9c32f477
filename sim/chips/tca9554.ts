import { type Clock, I2cChip } from "./chip"

const [INPUT_PORT, OUTPUT_PORT, POLARITY, DIRECTIONS] = [0, 1, 2, 3]
const AT_POWER_ON = [0, 0xff, 0, 0xff]

/** Texas Instruments TCA9554. With the fault `wedged` it ignores what is written. */
export class Tca9554 extends I2cChip {
    override readonly senselessFault = "absent"
    /** Which pins a contact pulls low. */
    readonly isClosed = Array<boolean>(8).fill(false)
    onChange?: () => void

    private registers = [...AT_POWER_ON]
    private pointer = INPUT_PORT

    constructor(nowMs: Clock, address = 0x20) {
        super(address, nowMs)
    }

    pullsLow(pin: number): boolean {
        return ((this.registers[DIRECTIONS] | this.registers[OUTPUT_PORT]) & (1 << pin)) === 0
    }

    /** The weak pull-up of an input closes no relay. */
    drivesHigh(pin: number): boolean {
        return (~this.registers[DIRECTIONS] & this.registers[OUTPUT_PORT] & (1 << pin)) !== 0
    }

    powerCycle(): void {
        this.registers = [...AT_POWER_ON]
        this.onChange?.()
    }

    protected receive([pointer, ...values]: Uint8Array): boolean {
        if (pointer > DIRECTIONS) return false
        this.pointer = pointer
        if (values.length > 0 && this.fault !== "wedged") this.registers[pointer] = values.at(-1)!
        this.onChange?.()
        return true
    }

    protected answer(): number[] {
        if (this.pointer !== INPUT_PORT) return [this.registers[this.pointer]]
        const isLow = (pin: number): boolean => this.pullsLow(pin) || (this.isClosed[pin] && !this.drivesHigh(pin))
        const levels = this.isClosed.reduce((byte, _, pin) => (isLow(pin) ? byte : byte | (1 << pin)), 0)
        return [levels ^ this.registers[POLARITY]]
    }
}
