import { type Clock, I2cChip, quantise } from "./chip"

const POWER_DOWN = 0x00
const POWER_ON = 0x01
const RESET = 0x07
const ONE_TIME = 0x20
const DEFAULT_TIME_REGISTER = 69
const COUNTS_PER_LUX = 1.2

/** By the low bits of a measurement's opcode. The times are the longest, at the default of the time register. */
const RESOLUTIONS: Record<number, { durationMs: number; gain: number; step: number }> = {
    0: { durationMs: 180, gain: 1, step: 1 },
    1: { durationMs: 180, gain: 2, step: 1 },
    3: { durationMs: 24, gain: 1, step: 4 },
}

/** ROHM BH1750. It has no checksum and no busy flag: a read that comes too early gives the result before. */
export class Bh1750 extends I2cChip {
    override readonly senselessFault = "absent"
    lux = 1000

    private isOn = false
    private timeRegister = DEFAULT_TIME_REGISTER
    private counts = 0
    private measurement?: { opcode: number; endsAtMs: number }

    constructor(nowMs: Clock, address = 0x23) {
        super(address, nowMs)
    }

    powerCycle(): void {
        this.isOn = false
        this.timeRegister = DEFAULT_TIME_REGISTER
        this.counts = 0
        this.measurement = undefined
    }

    /** It takes one opcode for each stop condition. */
    protected receive(bytes: Uint8Array): boolean {
        if (bytes.length !== 1) return false
        this.catchUp()
        const [opcode] = bytes
        if (opcode === POWER_ON || opcode === POWER_DOWN) {
            this.isOn = opcode === POWER_ON
            this.measurement = undefined
        } else if (opcode === RESET) {
            if (!this.isOn) return true
            this.counts = 0
            this.noteReset()
        } else if (opcode >> 3 === 0b01000) this.timeRegister = (this.timeRegister & 0x1f) | ((opcode & 7) << 5)
        else if (opcode >> 5 === 0b011) this.timeRegister = (this.timeRegister & 0xe0) | (opcode & 0x1f)
        else if ([1, 2].includes(opcode >> 4) && (opcode & 0xf) in RESOLUTIONS) this.begin(opcode)
        else return false
        return true
    }

    protected answer(): number[] {
        this.catchUp()
        return [this.counts >> 8, this.counts & 0xff]
    }

    private begin(opcode: number): void {
        const durationMs = (RESOLUTIONS[opcode & 0xf].durationMs * this.timeRegister) / DEFAULT_TIME_REGISTER
        this.isOn = true
        this.measurement = { opcode, endsAtMs: this.nowMs() + durationMs }
    }

    private catchUp(): void {
        if (!this.measurement || this.nowMs() < this.measurement.endsAtMs || this.fault === "wedged") return
        const { opcode } = this.measurement
        const { gain, step } = RESOLUTIONS[opcode & 0xf]
        const counts = (this.lux * COUNTS_PER_LUX * gain * this.timeRegister) / DEFAULT_TIME_REGISTER
        this.counts = quantise(Math.round(counts / step) * step, 0xffff)
        if (!(opcode & ONE_TIME)) return this.begin(opcode)
        this.isOn = false
        this.measurement = undefined
    }
}
