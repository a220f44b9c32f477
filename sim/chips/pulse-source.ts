import { type Bit, SpiChip, type Tick } from "./spi"

/** A flow meter's or a fan's square wave. A cut wire looks like a wheel at rest. */
export class PulseSource extends SpiChip {
    override readonly senselessFault = "absent"
    /** Hz */
    rate = 0

    powerCycle(): void {}

    tick({ sampleUs }: Tick): Bit {
        return this.fault !== undefined || ((sampleUs / 1e6) * this.rate) % 1 < 0.5 ? 1 : 0
    }
}
