import { I2cChip } from "./chip"

interface Flag {
    register: number
    bit: number
}

interface Layout {
    /** The registers of the second, minute, hour, weekday, date, month and year. */
    time: number[]
    hasStopped: Flag
    twelveHours: Flag
}

const AFTERNOON = 0x20

const toBcd = (value: number): number => parseInt(String(value), 16)
const fromBcd = (bcd: number): number => Number(bcd.toString(16))

/** A real-time clock. It starts as one that was set, and keeps time through a power cut while it has its battery. */
export abstract class ClockChip extends I2cChip {
    override readonly senselessFault = "absent"
    hasBattery = true
    showsTwelveHours = false

    protected abstract readonly registers: Uint8Array
    protected abstract readonly layout: Layout
    private hasStopped = false
    private pointer = 0
    /** UTC at the board's time 0. */
    private originMs = Date.UTC(2026, 0, 1)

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
        this.hasStopped = true
    }

    protected receive([pointer, ...values]: Uint8Array): boolean {
        if (pointer + Math.max(1, values.length) > this.registers.length) return false
        this.showTime()
        this.registers.set(values, pointer)
        this.pointer = pointer
        this.hasStopped = this.isSet(this.layout.hasStopped)
        this.showsTwelveHours = this.isSet(this.layout.twelveHours)
        if (!this.layout.time.some(place => place >= pointer && place < pointer + values.length)) return true
        const [second, minute, hour, , date, month, year] = this.layout.time.map(place =>
            fromBcd(this.registers[place]),
        )
        this.utcMs = Date.UTC(2000 + year, month - 1, date, hour, minute, second)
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
        const values = [now.getUTCSeconds(), now.getUTCMinutes(), hour, ...date].map(toBcd)
        if (this.showsTwelveHours) values[2] = (hour >= 12 ? AFTERNOON : 0) | toBcd(hour % 12 || 12)
        this.layout.time.forEach((place, index) => (this.registers[place] = values[index]))
        this.show(this.layout.hasStopped, this.hasStopped)
        this.show(this.layout.twelveHours, this.showsTwelveHours)
    }

    private isSet({ register, bit }: Flag): boolean {
        return (this.registers[register] & bit) !== 0
    }

    private show({ register, bit }: Flag, isSet: boolean): void {
        this.registers[register] = isSet ? this.registers[register] | bit : this.registers[register] & ~bit
    }
}
