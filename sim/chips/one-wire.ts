import type { Ds18b20 } from "./ds18b20"
import { type Bit, PulseTimer, SpiChip, type Tick } from "./spi"

/** The probes on one wire, a time slot at a time. Any of them can hold it low. */
export class OneWireLine {
    readonly probes: Ds18b20[] = []

    isShorted(): boolean {
        return this.probes.some(probe => probe.fault === "short")
    }

    /** True if a probe answers. */
    reset(): boolean {
        return this.probes.filter(probe => probe.reset()).length > 0
    }

    /** What the probes will send in the next slot. */
    nextBit(): Bit {
        return this.probes.every(probe => probe.nextBit === 1) ? 1 : 0
    }

    /** Gives the line's level in a slot in which the board sends this. */
    slot(sent: Bit): Bit {
        const level = (sent & this.nextBit()) as Bit
        for (const probe of this.probes) probe.hear(level)
        return level
    }
}

const LEAST_RESET_US = 480
/** A probe answers 15 to 60 µs after a reset, for 60 to 240 µs. Only this much of that is certain. */
const PRESENCE_US = { from: 60, to: 75 }
/** The longest low that is a 1, and the shortest time for which a probe holds its 0. */
const DATA_VALID_US = 15
const SLOT_US = { least: 60, most: 120 }

/** A line that MOSI pulls low through a transistor. Its probes are as unforgiving as the data sheet allows. */
export class OneWireOnSpi extends SpiChip {
    readonly line = new OneWireLine()

    private readonly pulses = new PulseTimer()
    private held = { fromUs: 0, toUs: 0 }
    private freeAtUs = 0

    powerCycle(): void {
        for (const probe of this.line.probes) probe.powerCycle()
    }

    tick(tick: Tick): Bit {
        const { sent, startUs, sampleUs } = tick
        if (sent && this.pulses.startedUs === undefined) this.beginPulse(startUs)
        const lowUs = this.pulses.measure(tick)
        if (lowUs !== undefined) this.endPulse(lowUs, startUs)
        const isHeld = sampleUs >= this.held.fromUs && sampleUs < this.held.toUs
        return sent || isHeld || this.line.isShorted() ? 0 : 1
    }

    private beginPulse(atUs: number): void {
        if (atUs < this.freeAtUs) this.refusals++
        this.freeAtUs = atUs + SLOT_US.least + 1
        if (this.line.nextBit() === 0) this.held = { fromUs: atUs, toUs: atUs + DATA_VALID_US }
    }

    private endPulse(lowUs: number, atUs: number): void {
        if (lowUs >= LEAST_RESET_US) {
            if (this.line.reset()) this.held = { fromUs: atUs + PRESENCE_US.from, toUs: atUs + PRESENCE_US.to }
            this.freeAtUs = atUs + LEAST_RESET_US
        } else if (lowUs < DATA_VALID_US) this.line.slot(1)
        else if (lowUs >= SLOT_US.least && lowUs <= SLOT_US.most) this.line.slot(0)
        else this.refusals++
    }
}
