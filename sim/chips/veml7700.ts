import { type Clock, I2cChip, quantise } from "./chip"

const [CONFIGURATION, LIGHT, LAST_REGISTER] = [0, 4, 7]
const SHUT_DOWN = 0x0001
/** By bits 12 and 11, and by bits 9 to 6, of the configuration. */
const GAINS = [1, 2, 1 / 8, 1 / 4]
const TIMES_MS: Record<number, number> = { 12: 25, 8: 50, 0: 100, 1: 200, 2: 400, 3: 800 }
/** At a gain of 2 for 800 ms. */
const FINEST_LUX = 0.0042
const WAKING_MS = 2.5
const SLOWEST = 1.3

/** What it shows at a low gain, which is too little in bright light: the inverse of Vishay's correction. */
function bent(lux: number): number {
    const corrected = (x: number): number => 6.0135e-13 * x ** 4 - 9.3924e-9 * x ** 3 + 8.1488e-5 * x ** 2 + 1.0023 * x
    let [least, most] = [0, lux]
    while (most - least > 1e-4) {
        const middle = (least + most) / 2
        if (corrected(middle) < lux) least = middle
        else most = middle
    }
    return most
}

/** Vishay VEML7700. It has no checksum and no busy flag: a read that comes too early gives the result before. */
export class Veml7700 extends I2cChip {
    override readonly senselessFault = "absent"
    lux = 1000

    private configuration = SHUT_DOWN
    private pointer = CONFIGURATION
    private counts = 0
    private readyAtMs = Infinity

    constructor(nowMs: Clock, address = 0x10) {
        super(address, nowMs)
    }

    powerCycle(): void {
        this.configuration = SHUT_DOWN
        this.counts = 0
        this.readyAtMs = Infinity
    }

    protected receive([pointer, ...word]: Uint8Array): boolean {
        if (pointer > LAST_REGISTER || (word.length !== 0 && word.length !== 2)) return false
        this.pointer = pointer
        if (pointer !== CONFIGURATION || word.length === 0) return true
        this.configuration = word[0] | (word[1] << 8)
        this.readyAtMs = this.configuration & SHUT_DOWN ? Infinity : this.nowMs() + WAKING_MS + SLOWEST * this.timeMs()
        if (this.fault === "brownout") this.powerCycle()
        return this.timeMs() !== undefined
    }

    protected answer(): number[] {
        if (this.nowMs() >= this.readyAtMs) {
            const gain = GAINS[(this.configuration >> 11) & 3]
            const luxPerCount = (FINEST_LUX * 2 * 800) / (gain * this.timeMs())
            this.counts = quantise((gain < 1 ? bent(this.lux) : this.lux) / luxPerCount, 0xffff)
        }
        const word = this.pointer === CONFIGURATION ? this.configuration : this.pointer === LIGHT ? this.counts : 0
        return [word & 0xff, word >> 8]
    }

    private timeMs(): number {
        return TIMES_MS[(this.configuration >> 6) & 0xf]
    }
}
