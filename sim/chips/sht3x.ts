import { type Clock, I2cChip, quantise, withCrc } from "./chip"

/** The single-shot commands without clock stretching, and the longest that each takes. */
const MEASUREMENT_MS: Record<number, number> = { 0x2400: 15.5, 0x240b: 6.5, 0x2416: 4.5 }
const SOFT_RESET = 0x30a2
const READ_STATUS = 0xf32d
const CLEAR_STATUS = 0x3041
const RESET_MS = 1.5
const STATUS_AFTER_RESET = 0x8010

/** Sensirion SHT30, SHT31 and SHT35 in single-shot mode. It answers nothing while it works, and each result once. */
export class Sht3x extends I2cChip {
    /** °C */
    temperature = 20
    /** % */
    humidity = 50
    measurements = 0

    private busyUntilMs = 0
    private result?: number[]
    private status = STATUS_AFTER_RESET

    constructor(nowMs: Clock, address = 0x44) {
        super(address, nowMs)
    }

    powerCycle(): void {
        this.busyUntilMs = this.nowMs() + RESET_MS
        this.result = undefined
        this.status = STATUS_AFTER_RESET
    }

    protected receive(bytes: Uint8Array): boolean {
        if (this.nowMs() < this.busyUntilMs || bytes.length !== 2) return false
        const command = (bytes[0] << 8) | bytes[1]
        if (command in MEASUREMENT_MS) this.measure(MEASUREMENT_MS[command])
        else if (command === READ_STATUS) this.result = withCrc(this.status)
        else if (command === CLEAR_STATUS) this.status = 0
        else if (command === SOFT_RESET) {
            this.powerCycle()
            this.noteReset()
        } else return false
        return true
    }

    protected answer(): number[] | undefined {
        if (this.nowMs() < this.busyUntilMs) return undefined
        const { result } = this
        this.result = undefined
        return result
    }

    private measure(durationMs: number): void {
        this.measurements++
        this.busyUntilMs = this.nowMs() + durationMs
        const words = [(this.temperature + 45) / 175, this.humidity / 100].map(part => quantise(part * 0xffff, 0xffff))
        this.result = this.fault === "wedged" ? undefined : words.flatMap(withCrc)
    }
}
