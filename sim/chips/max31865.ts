import { quantise } from "./chip"
import { SelectedChip } from "./spi"

const WRITE = 0x80
const CONFIG = { bias: 0x80, oneShot: 0x20, checkWires: 0x0c, clearFaults: 0x02, filter50Hz: 0x01, kept: 0xd1 }
const FAULT = { high: 0x80, referenceHigh: 0x20 }
const SETTLING_MS = 2
const FULL_SCALE = 0x8000
/** IEC 60751. */
const [A, B, C] = [3.9083e-3, -5.775e-7, -4.18301e-12]

/** Maxim MAX31865 in one-shot mode, with its thresholds as at power-on. */
export class Max31865 extends SelectedChip {
    /** °C */
    temperature = 20
    /** The reference resistor over the probe at 0 °C. */
    ratio = 4.3

    protected readonly modes = [1, 3]

    private config = 0
    private counts = 0
    private faults = 0
    private address = 0
    private biasedAtMs = 0
    private convertedAtMs?: number

    powerCycle(): void {
        this.config = this.counts = this.faults = 0
        this.convertedAtMs = undefined
    }

    protected begin(): void {
        if (this.convertedAtMs === undefined) return
        if (this.nowMs() < this.convertedAtMs) {
            this.refusals++
            return
        }
        this.convertedAtMs = undefined
        this.counts = quantise((FULL_SCALE * this.relativeOhms()) / this.ratio, FULL_SCALE - 1)
        if (this.counts === FULL_SCALE - 1) this.faults |= FAULT.high
    }

    protected byteToSend(index: number): number {
        if (index === 0 || this.address & WRITE) return 0xff
        const low = ((this.counts << 1) & 0xff) | Math.sign(this.faults)
        return [this.config, this.counts >> 7, low, 0xff, 0xff, 0, 0, this.faults][(this.address + index - 1) % 8]
    }

    protected override receive(byte: number, index: number): void {
        if (index === 0) this.address = byte
        else if (this.address === WRITE && index === 1) this.configure(byte)
    }

    private configure(byte: number): void {
        if (!(this.config & CONFIG.bias)) this.biasedAtMs = this.nowMs()
        this.config = byte & CONFIG.kept
        if (byte & CONFIG.clearFaults) this.faults = 0
        if (byte & CONFIG.checkWires && this.fault === "open") this.faults |= FAULT.referenceHigh
        if (!(byte & CONFIG.oneShot)) return
        if (!(byte & CONFIG.bias) || this.nowMs() < this.biasedAtMs + SETTLING_MS) this.refusals++
        else this.convertedAtMs = this.nowMs() + (byte & CONFIG.filter50Hz ? 66 : 55)
    }

    private relativeOhms(): number {
        if (this.fault === "open") return Infinity
        if (this.fault === "short") return 0.002
        const t = this.temperature
        return 1 + A * t + B * t ** 2 + (t < 0 ? C * (t - 100) * t ** 3 : 0)
    }
}
