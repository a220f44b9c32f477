import { quantise } from "./chip"
import { SelectedChip } from "./spi"

/** It converts while it is not selected. Selecting it too soon stops that, and it sends the result before. */
abstract class ThermocoupleChip extends SelectedChip {
    /** °C */
    temperature = 20

    protected readonly modes = [0]
    protected abstract readonly conversionMs: number

    private startedAtMs = 0
    private frame: number[] = []

    powerCycle(): void {
        this.startedAtMs = this.nowMs()
        this.frame = []
    }

    protected abstract convert(): number[]

    protected begin(): void {
        if (this.nowMs() - this.startedAtMs >= this.conversionMs) this.frame = this.convert()
        else this.refusals++
    }

    /** Without its supply, it holds the wire low. */
    protected byteToSend(index: number): number {
        return this.fault === "brownout" ? 0 : (this.frame[index] ?? 0) & 0xff
    }

    protected override end(): void {
        this.startedAtMs = this.nowMs()
    }
}

/** Its own temperature, 25 °C, in sixteenths. */
const COLD_JUNCTION_COUNTS = 400

export class Max31855 extends ThermocoupleChip {
    protected readonly conversionMs = 100

    protected convert(): number[] {
        const cause = this.fault === "open" ? 1 : this.fault === "short" ? 2 : 0
        const counts = cause ? 0x1fff : Math.round(4 * Math.min(1800, Math.max(-270, this.temperature)))
        return [counts >> 6, (counts << 2) | Math.sign(cause), COLD_JUNCTION_COUNTS >> 4, cause]
    }
}

/** It cannot tell a short, which reads as its own temperature. */
export class Max6675 extends ThermocoupleChip {
    protected readonly conversionMs = 220

    protected convert(): number[] {
        const counts = quantise(4 * (this.fault === "short" ? COLD_JUNCTION_COUNTS / 16 : this.temperature), 0xfff)
        return [counts >> 5, (counts << 3) | (this.fault === "open" ? 4 : 0)]
    }
}
