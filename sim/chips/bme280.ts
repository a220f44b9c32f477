import { type Clock, I2cChip } from "./chip"

const REGISTER = { trim: 0x88, id: 0xd0, reset: 0xe0, moreTrim: 0xe1, humidity: 0xf2, control: 0xf4, data: 0xf7 }
const RESET_WORD = 0xb6
const MODE_BITS = 0x03
const START_MS = 2
/** With one sample of each quantity. */
const MEASUREMENT_MS = 9.3
const NO_RESULT = [0x80, 0, 0, 0x80, 0, 0, 0x80, 0]

/** One chip's calibration. */
const T = [27_504, 26_435, -1000]
const P = [36_477, -10_685, 3024, 2855, 140, -7, 15_500, -14_600, 6000]
const H = [75, 362, 3, 313, 50, 30]

// What a raw value means, in the steps of the data sheet, so that they check the driver's shorter form.

function fineOf(raw: number): number {
    return (raw / 2 ** 14 - T[0] / 2 ** 10) * T[1] + (raw / 2 ** 17 - T[0] / 2 ** 13) ** 2 * T[2]
}

function pascalsOf(raw: number, fine: number): number {
    const v = fine / 2 - 64_000
    const offset = ((v ** 2 * P[5]) / 2 ** 15 + 2 * v * P[4]) / 4 + P[3] * 2 ** 16
    const divisor = (1 + ((P[2] * v ** 2) / 2 ** 19 + P[1] * v) / 2 ** 34) * P[0]
    const p = ((2 ** 20 - raw - offset / 2 ** 12) * 6250) / divisor
    return p + ((P[8] * p ** 2) / 2 ** 31 + (P[7] * p) / 2 ** 15 + P[6]) / 16
}

function percentOf(raw: number, fine: number): number {
    const v = fine - 76_800
    const drift = 1 + (H[2] * v) / 2 ** 26
    const h = (raw - 64 * H[3] - (H[4] * v) / 2 ** 14) * (H[1] / 2 ** 16) * drift * (1 + (H[5] * v * drift) / 2 ** 26)
    return h * (1 - (H[0] * h) / 2 ** 19)
}

/** The first raw value of so many bits that is not too low. */
function bisect(bits: number, isTooLow: (raw: number) => boolean): number {
    let [low, high] = [0, 2 ** bits - 1]
    while (low < high) {
        const middle = (low + high) >> 1
        if (isTooLow(middle)) low = middle + 1
        else high = middle
    }
    return low
}

/** Bosch BME280 in forced mode. It has no checksum, and a read that comes too early gives the result before. */
export class Bme280 extends I2cChip {
    override readonly senselessFault = "absent"
    /** °C */
    temperature = 20
    /** % */
    humidity = 50
    /** hPa */
    pressure = 1013
    /** A BMP280 has 0x58. */
    id = 0x60

    private readonly registers = Buffer.alloc(256)
    private pointer = 0
    private deafUntilMs = 0
    private measuredAtMs = Infinity

    constructor(nowMs: Clock, address = 0x76) {
        super(address, nowMs)
        this.registers.set(
            [...T, ...P, H[0] << 8].flatMap(word => [word, word >> 8]),
            REGISTER.trim,
        )
        this.registers.set(
            [H[1], H[1] >> 8, H[2], H[3] >> 4, (H[4] << 4) | (H[3] & 0xf), H[4] >> 4, H[5]],
            REGISTER.moreTrim,
        )
        this.registers.set(NO_RESULT, REGISTER.data)
    }

    powerCycle(): void {
        this.registers.fill(0, REGISTER.humidity).set(NO_RESULT, REGISTER.data)
        this.deafUntilMs = this.nowMs() + START_MS
        this.measuredAtMs = Infinity
    }

    /** Pairs of a register and its value, or the register to read from. */
    protected receive(bytes: Uint8Array): boolean {
        if (this.nowMs() < this.deafUntilMs) return false
        this.pointer = bytes[0]
        for (let at = 0; at + 1 < bytes.length; at += 2) {
            const [register, value] = bytes.subarray(at)
            if (register === REGISTER.reset && value === RESET_WORD) {
                this.powerCycle()
                this.noteReset()
            } else if (register === REGISTER.humidity || register === REGISTER.control) this.registers[register] = value
            else return false
            if (register === REGISTER.control && value & MODE_BITS) this.measuredAtMs = this.nowMs() + MEASUREMENT_MS
        }
        return true
    }

    protected answer(): number[] {
        if (this.nowMs() >= this.measuredAtMs && this.fault !== "wedged") this.finish()
        this.registers[REGISTER.id] = this.id
        return [...this.registers.subarray(this.pointer)]
    }

    private finish(): void {
        const warm = bisect(20, raw => fineOf(raw) < this.temperature * 5120)
        const heavy = bisect(20, raw => pascalsOf(raw, fineOf(warm)) > this.pressure * 100)
        const wet = this.registers[REGISTER.humidity]
            ? bisect(16, raw => percentOf(raw, fineOf(warm)) < this.humidity)
            : 0x8000
        this.registers.set(
            [...[heavy, warm].flatMap(raw => [raw >> 12, raw >> 4, raw << 4]), wet >> 8, wet],
            REGISTER.data,
        )
        this.registers[REGISTER.control] &= ~MODE_BITS
        this.measuredAtMs = Infinity
    }
}
