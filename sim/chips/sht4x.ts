import { type Clock, I2cChip, quantise, withCrc } from "./chip"

const MEASURE = 0xfd
const SOFT_RESET = 0x94
const MEASUREMENT_MS = 8.3
const RESET_MS = 1

/** Sensirion SHT40, SHT41 and SHT45. It answers nothing while it works, and each result once. */
export class Sht4x extends I2cChip {
    /** °C */
    temperature = 20
    /** % */
    humidity = 50

    private busyUntilMs = 0
    private shares: number[] = []

    constructor(nowMs: Clock, address = 0x44) {
        super(address, nowMs)
    }

    powerCycle(): void {
        this.busyUntilMs = this.nowMs() + RESET_MS
        this.shares = []
    }

    protected receive([command, ...rest]: Uint8Array): boolean {
        if (this.nowMs() < this.busyUntilMs || rest.length > 0) return false
        if (command === SOFT_RESET) {
            this.powerCycle()
            this.noteReset()
        } else if (command === MEASURE && this.fault !== "wedged") {
            this.busyUntilMs = this.nowMs() + MEASUREMENT_MS
            this.shares = [(this.temperature + 45) / 175, (this.humidity + 6) / 125]
        }
        return command === SOFT_RESET || command === MEASURE
    }

    protected answer(): number[] | undefined {
        if (this.nowMs() < this.busyUntilMs || this.shares.length === 0) return undefined
        return this.shares.splice(0).flatMap(share => withCrc(quantise(share * 0xffff, 0xffff)))
    }
}
