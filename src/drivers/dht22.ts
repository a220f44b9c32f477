import { AirSensors } from "./air-chip"
import { dht } from "./dht"
import { LinePins } from "./one-wire"

/** An Aosong DHT22 or AM2302. It wakes after 1.2 ms. */
export function dht22(pins: LinePins): AirSensors {
    return dht({ name: "DHT22", startBytes: 18, decode }, pins)
}

function decode(frame: Buffer): number[] {
    return [signedTenths((frame[2] << 8) | frame[3]) / 10, ((frame[0] << 8) | frame[1]) / 10]
}

/** The data sheet has a sign bit; some chips send two's complement, which no true temperature resembles. */
function signedTenths(word: number): number {
    if (word < 0x8000) return word
    return word < 0xc000 ? 0x8000 - word : word - 0x10000
}
