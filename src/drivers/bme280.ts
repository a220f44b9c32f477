import { SensorDriver } from "../parts/sensor"
import { AirChip, airDriver, AirSensors, airSensors } from "./air-chip"
import { fail } from "./chip"
import { readRegisters, send } from "./i2c"

/** The temperature, the humidity and the pressure of a BME280. */
export interface Bme280Sensors extends AirSensors {
    /** hPa */
    pressure: SensorDriver
}

interface Bme extends AirChip {
    /** The factory's calibration: the 26 registers from 0x88, and the 7 from 0xe1. */
    trim?: Buffer
}

const CHIP_ID = 0x60
const RESET_MS = 3
const MEASUREMENT_MS = 10
/** The control register once a single measurement has ended. */
const ASLEEP_AGAIN = 0x24
/** What it holds before its first measurement. */
const NO_RESULT = 0x80000

/** A Bosch BME280 on I2C. Its address is 0x77 with the SDO pin high. */
export function bme280(options?: { address?: 0x76 | 0x77 }): Bme280Sensors {
    const chip: Bme = { model: "BME280", address: options?.address ?? 0x76, reset, measure }
    const sensors = airSensors(chip) as Bme280Sensors
    sensors.pressure = airDriver(chip, "pressure", 2)
    return sensors
}

async function reset(chip: Bme): Promise<void> {
    if ((await readRegisters(chip, 0xd0, 1))[0] !== CHIP_ID) fail(chip, "another chip answers, perhaps a BMP280")
    await send(chip, hex`e0b6`, RESET_MS)
    const first = await readRegisters(chip, 0x88, 26)
    chip.trim = first.concat(await readRegisters(chip, 0xe1, 7))
}

async function measure(chip: Bme): Promise<number[]> {
    // One sample of each quantity, once, as Bosch advises for weather: it warms the chip least.
    await send(chip, hex`f201 f425`, MEASUREMENT_MS)
    if ((await readRegisters(chip, 0xf4, 1))[0] !== ASLEEP_AGAIN) fail(chip, "stays busy")
    const bytes = await readRegisters(chip, 0xf7, 8)
    if (twentyBits(bytes, 0) === NO_RESULT && twentyBits(bytes, 3) === NO_RESULT) fail(chip, "no result")
    const fine = fineTemperature(chip.trim, twentyBits(bytes, 3))
    return [
        fine / 5120,
        humidity(chip.trim, fine, (bytes[6] << 8) | bytes[7]),
        pascals(chip.trim, fine, twentyBits(bytes, 0)) / 100,
    ]
}

function twentyBits(bytes: Buffer, at: number): number {
    return (bytes[at] << 12) | (bytes[at + 1] << 4) | (bytes[at + 2] >> 4)
}

// Bosch's compensation, as polynomials. t1 to t3, p1 to p9 and h1 to h6 are its names for the calibration.

/** In 1/5120 °C. */
function fineTemperature(trim: Buffer, raw: number): number {
    const offset = raw / 16_384 - trim.getAt(0, "u16") / 1024
    return offset * (trim.getAt(2, "i16") + (offset * trim.getAt(4, "i16")) / 64)
}

function pascals(trim: Buffer, fine: number, raw: number): number {
    const p = (index: number): number => trim.getAt(4 + 2 * index, "i16")
    const warmth = fine / 2 - 64_000
    const offset = 16 * p(4) + (warmth * (p(5) + (warmth * p(6)) / 65_536)) / 8192
    const gain = trim.getAt(6, "u16") * (1 + (warmth * (p(2) + (warmth * p(3)) / 524_288)) / 524_288 / 32_768)
    const linear = ((1_048_576 - raw - offset) * 6250) / gain
    return linear + (p(7) + (linear * (p(8) + (linear * p(9)) / 65_536)) / 32_768) / 16
}

function humidity(trim: Buffer, fine: number, raw: number): number {
    const h4 = (trim.getAt(29, "i8") << 4) | (trim[30] & 0xf)
    const h5 = (trim.getAt(31, "i8") << 4) | (trim[30] >> 4)
    const warmth = (fine - 76_800) / 67_108_864
    const drift = 1 + trim[28] * warmth
    const gain = (trim.getAt(26, "i16") / 65_536) * drift * (1 + trim.getAt(32, "i8") * warmth * drift)
    const linear = (raw - 64 * h4 - 4096 * h5 * warmth) * gain
    return Math.min(100, Math.max(0, linear * (1 - (trim[25] * linear) / 524_288)))
}
