import { quantise } from "./chip"
import { type Bit, PulseTimer, SpiChip, type Tick } from "./spi"

const POWER_UP_MS = 1000
const REST_MS = 2000

/** Aosong DHT22 behind a transistor. Each answer is the measurement that it took after the answer before. */
export class Dht22 extends SpiChip {
    /** °C */
    temperature = 20
    /** % */
    humidity = 50
    /** Typical. Its clock is not precise, so tests stretch them. */
    timesUs = { wait: 30, greeting: 80, low: 50, zero: 27, one: 70 }
    /** As some later chips do, in place of the data sheet's sign bit. */
    sendsTwosComplement = false

    protected readonly leastStartUs: number = 1000

    private readonly pulses = new PulseTimer()
    private readyAtMs = POWER_UP_MS
    private measured?: number[]
    /** The times at which its output changes, the first being a fall. */
    private edgesUs: number[] = []

    powerCycle(): void {
        this.readyAtMs = this.nowMs() + POWER_UP_MS
        this.measured = undefined
    }

    tick(tick: Tick): Bit {
        const lowUs = this.pulses.measure(tick)
        if (lowUs !== undefined && this.fault !== "absent") this.answer(lowUs, tick.startUs)
        while (this.edgesUs[0] <= tick.sampleUs) this.edgesUs.shift()
        return tick.sent || this.fault === "short" || this.edgesUs.length % 2 ? 0 : 1
    }

    private answer(lowUs: number, atUs: number): void {
        if (lowUs < this.leastStartUs || this.nowMs() < this.readyAtMs) {
            this.refusals++
            return
        }
        this.readyAtMs = this.nowMs() + REST_MS
        const bytes = this.measured ?? this.measure()
        this.measured = this.measure()
        if (this.fault === "corrupt") bytes[1] ^= 0x40
        const { wait, greeting, low, zero, one } = this.timesUs
        const bits = bytes.flatMap(byte =>
            [7, 6, 5, 4, 3, 2, 1, 0].flatMap(shift => [low, (byte >> shift) & 1 ? one : zero]),
        )
        let edgeUs = atUs
        this.edgesUs = [wait, greeting, greeting, ...bits, low].map(durationUs => (edgeUs += durationUs))
    }

    private measure(): number[] {
        const bytes = this.encode()
        return [...bytes, bytes.reduce((sum, byte) => sum + byte) & 0xff]
    }

    protected encode(): number[] {
        const wet = quantise(10 * this.humidity, 1000)
        const size = quantise(10 * Math.abs(this.temperature), 1250)
        const warm = this.temperature >= 0 ? size : this.sendsTwosComplement ? -size & 0xffff : 0x8000 | size
        return [wet >> 8, wet & 0xff, warm >> 8, warm & 0xff]
    }
}
