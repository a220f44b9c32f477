import { AirSensors } from "./air-chip"
import { dht } from "./dht"
import { LinePins } from "./one-wire"

/** In the tenths of the temperature. */
const BELOW_ZERO = 0x80

/** An Aosong DHT11. It wakes after 18 ms, and is given 20. */
export function dht11(pins: LinePins): AirSensors {
    return dht({ name: "DHT11", startBytes: 305, decode }, pins)
}

/** Whole units, each followed by its tenths, which older chips leave at 0. */
function decode(frame: Buffer): number[] {
    const size = (10 * frame[2] + (frame[3] & ~BELOW_ZERO)) / 10
    return [frame[3] & BELOW_ZERO ? -size : size, (10 * frame[0] + frame[1]) / 10]
}
