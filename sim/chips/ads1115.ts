import { type Clock, I2cChip } from "./chip"

const CONFIG = 1
const START = 0x8000
const CONFIG_AT_POWER_ON = 0x0583
const FULL_SCALE_VOLTS = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256]
const SAMPLES_PER_SECOND = [8, 16, 32, 64, 128, 250, 475, 860]
/** Its clock may be a tenth slow. */
const SLOWEST = 0.9

/** TI ADS1115 in single-shot mode, each pin against ground. A read that comes too early gives the result before. */
export class Ads1115 extends I2cChip {
    override readonly senselessFault = "absent"
    /** On A0 to A3. */
    readonly volts = [0, 0, 0, 0]

    private pointer = 0
    private config = CONFIG_AT_POWER_ON
    private counts = 0
    private conversion?: { counts: number; endsAtMs: number }

    constructor(nowMs: Clock, address = 0x48) {
        super(address, nowMs)
    }

    powerCycle(): void {
        this.config = CONFIG_AT_POWER_ON
        this.counts = 0
        this.conversion = undefined
    }

    protected receive(bytes: Uint8Array): boolean {
        this.pointer = bytes[0]
        if (bytes.length === 1) return true
        if (this.pointer !== CONFIG || bytes.length !== 3) return false
        const word = (bytes[1] << 8) | bytes[2]
        this.config = word & ~START
        this.catchUp()
        if (word & START && !this.conversion) this.convert()
        return true
    }

    protected answer(): number[] {
        this.catchUp()
        const word = this.pointer === CONFIG ? this.config | (this.conversion ? 0 : START) : this.counts
        return [(word >> 8) & 0xff, word & 0xff]
    }

    private convert(): void {
        const [input, gain, rate] = [12, 9, 5].map(shift => (this.config >> shift) & 7)
        const counts = Math.round((0x8000 * (this.volts[input - 4] ?? 0)) / FULL_SCALE_VOLTS[gain])
        const endsAtMs = this.nowMs() + 1000 / SAMPLES_PER_SECOND[rate] / SLOWEST
        this.conversion = { counts: Math.min(0x7fff, Math.max(-0x8000, counts)), endsAtMs }
    }

    private catchUp(): void {
        if (!this.conversion || this.nowMs() < this.conversion.endsAtMs || this.fault === "wedged") return
        this.counts = this.conversion.counts
        this.conversion = undefined
    }
}
