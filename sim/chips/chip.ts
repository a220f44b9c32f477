/** Milliseconds on whatever clock the board runs on. */
export type Clock = () => number

/**
 * - `absent`: it acknowledges nothing, as with a loose wire.
 * - `corrupt`: one bit of each answer arrives flipped.
 * - `wedged`: no measurement ends until the chip's reset command, which cures it.
 * - `hang`: it holds the clock line, so a transfer never ends. The bus acts on this one.
 * - `open`, `short`: the probe behind it is cut, or shorted.
 * - `brownout`: its supply sags when it measures, so it starts afresh.
 */
export type ChipFault = "absent" | "corrupt" | "wedged" | "hang" | "open" | "short" | "brownout"

export abstract class SimulatedChip {
    fault?: ChipFault
    /** The fault that stands for a reading which is no number. A chip with no checksum has to show it in another way. */
    readonly senselessFault: ChipFault = "corrupt"
    /** How many reset commands it has obeyed. */
    resets = 0
    /** How many transfers it refused for coming at the wrong time or making no sense: each is a driver's mistake. */
    refusals = 0

    constructor(protected readonly nowMs: Clock) {}

    /** Back to the state at power-on. */
    abstract powerCycle(): void

    protected noteReset(): void {
        this.resets++
        if (this.fault === "wedged") this.fault = undefined
    }
}

/** An I2C target, one whole transfer (from start to stop) at a time. */
export abstract class I2cChip extends SimulatedChip {
    constructor(
        readonly address: number,
        nowMs: Clock,
    ) {
        super(nowMs)
    }

    /** False is a NACK. */
    write(bytes: Uint8Array): boolean {
        if (this.fault === "absent") return false
        const isAccepted = bytes.length === 0 || this.receive(bytes)
        if (!isAccepted) this.refusals++
        return isAccepted
    }

    /** Undefined is a NACK. Past the end of the chip's answer, the idle bus reads as ones. */
    read(length: number): Uint8Array | undefined {
        if (this.fault === "absent") return undefined
        const answer = this.answer()
        if (!answer) {
            this.refusals++
            return undefined
        }
        const bytes = Uint8Array.from({ length }, (_, index) => answer[index] ?? 0xff)
        if (this.fault === "corrupt") bytes[Math.min(1, length - 1)] ^= 0x40
        return bytes
    }

    protected abstract receive(bytes: Uint8Array): boolean
    protected abstract answer(): number[] | undefined
}

/** The checksum of Sensirion's and Aosong's sensors: polynomial x⁸ + x⁵ + x⁴ + 1, starting from 0xFF. */
export function crc8(bytes: number[]): number {
    const bits = bytes.flatMap(byte => [7, 6, 5, 4, 3, 2, 1, 0].map(shift => (byte >> shift) & 1))
    return bits.reduce((crc, bit) => ((crc << 1) & 0xff) ^ (crc >> 7 === bit ? 0 : 0x31), 0xff)
}

/** A word as Sensirion sends it. */
export function withCrc(word: number): number[] {
    const bytes = [word >> 8, word & 0xff]
    return [...bytes, crc8(bytes)]
}

/** What a converter gives: a whole number from 0 to its largest. */
export function quantise(counts: number, largest: number): number {
    return Math.min(largest, Math.max(0, Math.round(counts) || 0))
}
