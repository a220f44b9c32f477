import { type Clock, crc8, I2cChip, quantise } from "./chip"

const BUSY = 0x80
const CALIBRATED = 0x08
const IDLE_STATUS = 0x10
const POWER_UP_MS = 40
const RESET_MS = 20
const CALIBRATION_MS = 10
const FULL_SCALE = 2 ** 20

/** Aosong AHT20. A read always gives the status and the latest result, which is the old one while it is busy. */
export class Aht20 extends I2cChip {
    /** °C */
    temperature = 20
    /** % */
    humidity = 50
    measurements = 0
    measurementMs = 80

    private deafUntilMs: number
    private busyUntilMs = 0
    private isCalibrated = false
    private result = [0, 0, 0, 0, 0]
    private nextResult?: number[]

    constructor(nowMs: Clock, address = 0x38) {
        super(address, nowMs)
        this.deafUntilMs = nowMs() + POWER_UP_MS
    }

    powerCycle(): void {
        this.restart(POWER_UP_MS)
    }

    protected receive(bytes: Uint8Array): boolean {
        if (this.nowMs() < this.deafUntilMs) return false
        switch (Buffer.from(bytes).toString("hex")) {
            case "71":
                return true
            case "ba":
                this.restart(RESET_MS)
                this.noteReset()
                return true
            case "be0800":
                this.isCalibrated = true
                this.deafUntilMs = this.nowMs() + CALIBRATION_MS
                return true
            case "ac3300":
                if (this.isBusy()) return false
                this.measure()
                return true
            default:
                return false
        }
    }

    protected answer(): number[] | undefined {
        if (this.nowMs() < this.deafUntilMs) return undefined
        if (!this.isBusy()) this.result = this.nextResult ?? this.result
        const frame = [IDLE_STATUS | (this.isBusy() ? BUSY : 0) | (this.isCalibrated ? CALIBRATED : 0), ...this.result]
        return [...frame, crc8(frame)]
    }

    private isBusy(): boolean {
        return this.nowMs() < this.busyUntilMs
    }

    private restart(durationMs: number): void {
        this.deafUntilMs = this.nowMs() + durationMs
        this.busyUntilMs = 0
        this.isCalibrated = false
        this.result = [0, 0, 0, 0, 0]
        this.nextResult = undefined
    }

    private measure(): void {
        this.measurements++
        this.busyUntilMs = this.fault === "wedged" ? Infinity : this.nowMs() + this.measurementMs
        // Without its calibration the chip still measures, but wrongly.
        const scale = this.isCalibrated ? FULL_SCALE : FULL_SCALE * 0.9
        // A measurement is never exactly 0, which stands for none.
        const wet = Math.max(1, quantise((this.humidity / 100) * scale, FULL_SCALE - 1))
        const warm = quantise(((this.temperature + 50) / 200) * scale, FULL_SCALE - 1)
        this.nextResult = [wet >> 12, wet >> 4, (wet << 4) | (warm >> 16), warm >> 8, warm].map(byte => byte & 0xff)
    }
}
