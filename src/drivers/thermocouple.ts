// Both chips convert by themselves while they are not selected, and a read gives their latest result.
import { sleep } from "../kernel/wait"
import { SensorDriver } from "../parts/sensor"
import { Chip, fail } from "./chip"
import { Pin } from "./hardware"
import { exchangeSpi, spiPort } from "./spi"
import { declareUse } from "./use"

/** Several chips may share `sck` and `miso`; each has a `cs` of its own. */
export interface ThermocouplePins {
    sck: Pin
    /** Marked SO or DO on the module. */
    miso: Pin
    cs: Pin
}

const CLOCK_HZ = 1_000_000
/** The slower chip's. A read that comes sooner stops the conversion, so the result would never change. */
const CONVERSION_MS = 230
const MAX31855_OPEN = 0x01
const MAX31855_SHORT_TO_GROUND = 0x02
const MAX31855_SHORT_TO_SUPPLY = 0x04
const MAX6675_OPEN = 0x04

/** A thermocouple on a MAX31855, in °C. */
export function max31855(pins: ThermocouplePins): SensorDriver {
    return thermocouple("MAX31855", pins, readMax31855)
}

/** A type K thermocouple on a MAX6675, from 0 to 1,023 °C. */
export function max6675(pins: ThermocouplePins): SensorDriver {
    return thermocouple("MAX6675", pins, readMax6675)
}

function thermocouple(model: string, pins: ThermocouplePins, read: SensorDriver["read"]): SensorDriver {
    const port = spiPort({ miso: pins.miso, sck: pins.sck, cs: pins.cs, hz: CLOCK_HZ, mode: 0 })
    const chip: Chip & SensorDriver = { model, port, read }
    declareUse(chip, { driver: model, chip, quantity: "temperature" })
    return chip
}

/** With no chip the wire reads all ones, and with an unpowered one all zeros, which would pass for 0 °C. */
async function readFrame(chip: Chip, length: number): Promise<Buffer> {
    await sleep(CONVERSION_MS)
    const frame = await exchangeSpi(chip.port, Buffer.alloc(length))
    let sum = 0
    for (let at = 0; at < length; at++) sum += frame[at]
    if (sum === 0 || sum === length * 0xff) fail(chip, "no answer; check its wiring")
    return frame
}

async function readMax31855(this: Chip): Promise<number> {
    const frame = await readFrame(this, 4)
    if (frame[3] & MAX31855_OPEN) fail(this, "the thermocouple is open")
    if (frame[3] & MAX31855_SHORT_TO_GROUND) fail(this, "the thermocouple is shorted to ground")
    if (frame[3] & MAX31855_SHORT_TO_SUPPLY) fail(this, "the thermocouple is shorted to the supply")
    return ((frame.getAt(0, "i8") << 6) | (frame[1] >> 2)) / 4
}

async function readMax6675(this: Chip): Promise<number> {
    const frame = await readFrame(this, 2)
    if (frame[1] & MAX6675_OPEN) fail(this, "the thermocouple is open")
    return ((frame[0] << 5) | (frame[1] >> 3)) / 4
}
