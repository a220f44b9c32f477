import { quantise } from "./chip"
import { Dht22 } from "./dht22"

/** Aosong DHT11. It talks as a DHT22 does, but wakes later, and gives whole per cent. */
export class Dht11 extends Dht22 {
    protected override readonly leastStartUs = 18_000

    protected override encode(): number[] {
        const tenths = quantise(10 * Math.abs(this.temperature), 600)
        const sign = this.temperature < 0 ? 0x80 : 0
        return [quantise(this.humidity, 95), 0, Math.floor(tenths / 10), sign | (tenths % 10)]
    }
}
