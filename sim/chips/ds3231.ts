import { type Clock, I2cChip } from "./chip"

const REGISTER_COUNT = 0x13
const TIME_REGISTERS = 7
const STATUS = 0x0f
const HAS_STOPPED = 0x80
const TWELVE_HOURS = 0x40
const AFTERNOON = 0x20

const toBcd = (value: number): number => parseInt(String(value), 16)
const fromBcd = (bcd: number): number => Number(bcd.toString(16))

/** Maxim DS3231. It starts as one that was set, and keeps time through a power cut while it has its battery. */
export class Ds3231 extends I2cChip {
    override readonly senselessFault = "absent"
    hasBattery = true
    showsTwelveHours = false

    private readonly registers = new Uint8Array(REGISTER_COUNT)
    private pointer = 0
    /** UTC at the board's time 0. */
    private originMs = Date.UTC(2026, 0, 1)

    constructor(nowMs: Clock, address = 0x68) {
        super(address, nowMs)
    }

    /** Milliseconds since 1970. */
    get utcMs(): number {
        return this.originMs + this.nowMs()
    }

    set utcMs(timeMs: number) {
        this.originMs = timeMs - this.nowMs()
    }

    powerCycle(): void {
        if (this.hasBattery) return
        this.utcMs = Date.UTC(2000, 0, 1)
        this.registers[STATUS] |= HAS_STOPPED
    }

    protected receive([pointer, ...values]: Uint8Array): boolean {
        if (pointer + Math.max(1, values.length) > REGISTER_COUNT) return false
        this.showTime()
        this.registers.set(values, pointer)
        this.pointer = pointer
        if (pointer >= TIME_REGISTERS || values.length === 0) return true
        const [second, minute, hour, , date, month, year] = [...this.registers].map(fromBcd)
        this.utcMs = Date.UTC(2000 + year, month - 1, date, hour, minute, second)
        this.showsTwelveHours = false
        return true
    }

    protected answer(): number[] {
        this.showTime()
        return [...this.registers.subarray(this.pointer)]
    }

    private showTime(): void {
        const now = new Date(this.utcMs)
        const hour = now.getUTCHours()
        const date = [now.getUTCDay() + 1, now.getUTCDate(), now.getUTCMonth() + 1, now.getUTCFullYear() % 100]
        this.registers.set([now.getUTCSeconds(), now.getUTCMinutes(), hour, ...date].map(toBcd))
        if (this.showsTwelveHours)
            this.registers[2] = TWELVE_HOURS | (hour >= 12 ? AFTERNOON : 0) | toBcd(hour % 12 || 12)
    }
}
