import { type Clock, I2cChip, quantise, withCrc } from "./chip"

const COMMAND = { start: 0x21b1, stop: 0x3f86, isReady: 0xe4b8, read: 0xec05 }
const PERIOD_MS = 5000
const STOP_MS = 500
const COMMAND_MS = 1
/** Only the low 11 bits say whether a result is ready. */
const READINESS = { no: 0x8000, yes: 0x8006 }

/** Sensirion SCD40 and SCD41, measuring every 5 s. It gives each result once, and refuses a start while it runs. */
export class Scd4x extends I2cChip {
    /** °C */
    temperature = 20
    /** % */
    humidity = 50
    /** ppm */
    co2 = 420

    private busyUntilMs = 0
    /** Undefined while it is idle. */
    private readyAtMs?: number
    private words?: number[]

    constructor(nowMs: Clock, address = 0x62) {
        super(address, nowMs)
    }

    powerCycle(): void {
        this.readyAtMs = this.words = undefined
    }

    protected receive(bytes: Uint8Array): boolean {
        if (this.nowMs() < this.busyUntilMs || bytes.length !== 2) return false
        const command = (bytes[0] << 8) | bytes[1]
        const isReady = this.nowMs() >= (this.readyAtMs ?? Infinity) && this.fault !== "wedged"
        this.busyUntilMs = this.nowMs() + (command === COMMAND.stop ? STOP_MS : COMMAND_MS)
        this.words = undefined
        if (command === COMMAND.stop) {
            this.powerCycle()
            this.noteReset()
        } else if (command === COMMAND.start && this.readyAtMs === undefined) this.readyAtMs = this.nowMs() + PERIOD_MS
        else if (command === COMMAND.isReady) this.words = [isReady ? READINESS.yes : READINESS.no]
        else if (command === COMMAND.read && isReady) this.takeResult()
        else return false
        return true
    }

    protected answer(): number[] | undefined {
        return this.nowMs() < this.busyUntilMs ? undefined : this.words?.flatMap(withCrc)
    }

    private takeResult(): void {
        this.readyAtMs = this.nowMs() + PERIOD_MS - ((this.nowMs() - this.readyAtMs!) % PERIOD_MS)
        const words = [this.co2, ((this.temperature + 45) / 175) * 0xffff, (this.humidity / 100) * 0xffff]
        this.words = words.map(word => quantise(word, 0xffff))
    }
}
