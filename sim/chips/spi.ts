// Parts on the SPI controller's pins, one bit at a time, as most of them see a waveform and not bytes.
import { type Clock, SimulatedChip } from "./chip"

export type Bit = 0 | 1

/** GPIO numbers. */
export interface SpiPins {
    miso?: number
    mosi?: number
    sck?: number
    cs?: number
}

export interface SpiController {
    hz: number
    mode: number
    /** Whether the controller has that GPIO at present. */
    has(gpio: number | undefined): boolean
}

/** One bit on MOSI. The controller samples MISO at `sampleUs`. */
export interface Tick {
    sent: Bit
    startUs: number
    sampleUs: number
}

export abstract class SpiChip extends SimulatedChip {
    constructor(
        nowMs: Clock,
        readonly pins: SpiPins,
    ) {
        super(nowMs)
    }

    /** Gives its level on MISO. The board pulls that up, so a part that is absent or idle gives 1. */
    abstract tick(tick: Tick, controller: SpiController): Bit
}

/** A true SPI target, which listens to the clock while its CS pin is low. */
export abstract class SelectedChip extends SpiChip {
    override readonly senselessFault = "open"
    protected abstract readonly modes: number[]

    private isSelected = false
    private bitCount = 0
    private incoming = 0
    private outgoing = 0

    select(isSelected: boolean): void {
        if (isSelected === this.isSelected) return
        this.isSelected = isSelected
        this.bitCount = 0
        if (isSelected) this.begin()
        else this.end()
    }

    tick({ sent }: Tick, controller: SpiController): Bit {
        if (!this.isSelected || this.fault === "absent" || !controller.has(this.pins.sck)) return 1
        const [index, bit] = [this.bitCount >> 3, this.bitCount++ & 7]
        if (bit === 0) this.outgoing = this.byteToSend(index)
        this.incoming = ((this.incoming << 1) | sent) & 0xff
        if (bit === 7) this.receive(this.incoming, index)
        if (!this.modes.includes(controller.mode)) this.refusals++
        return ((this.outgoing >> (7 - bit)) & 1) as Bit
    }

    protected abstract begin(): void
    protected abstract byteToSend(index: number): number
    protected receive(_byte: number, _index: number): void {}
    protected end(): void {}
}

/** Sends one byte from `startUs` on, and gives the one that came in. Like an RP2040, it ORs all the inputs that it has. */
export function shiftByte(chips: SpiChip[], controller: SpiController, byte: number, startUs: number): number {
    const bitUs = 1e6 / controller.hz
    const heardOn = new Map<number | undefined, number>()
    for (const chip of chips) {
        const [isHeard, isDriven] = [controller.has(chip.pins.miso), controller.has(chip.pins.mosi)]
        if (!isHeard && !isDriven) continue
        let heard = 0
        for (let bit = 0; bit < 8; bit++) {
            const sent = (isDriven ? (byte >> (7 - bit)) & 1 : 0) as Bit
            const tick = { sent, startUs: startUs + bit * bitUs, sampleUs: startUs + (bit + 0.5) * bitUs }
            heard = (heard << 1) | chip.tick(tick, controller)
        }
        if (isHeard) heardOn.set(chip.pins.miso, heard & (heardOn.get(chip.pins.miso) ?? 0xff))
    }
    return [...heardOn.values()].reduce((all, heard) => all | heard, 0)
}

/** Times the pulses that the board sends. */
export class PulseTimer {
    /** Undefined between pulses. */
    startedUs?: number

    /** Gives a pulse's length at the tick that ends it. */
    measure({ sent, startUs }: Tick): number | undefined {
        const { startedUs } = this
        this.startedUs = sent ? (startedUs ?? startUs) : undefined
        return sent || startedUs === undefined ? undefined : startUs - startedUs
    }
}
