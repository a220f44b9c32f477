import { type Bit, PulseTimer, SpiChip, type Tick } from "./spi"

const LEAST_TRIGGER_US = 10
const CYCLE_US = 60_000
/** From the trigger until the burst has gone out. */
const BURST_US = 460
const US_PER_CM = 58
const RANGE_CM = { least: 2, most: 400 }
const NO_ECHO_US = 38_000

/** An HC-SR04. Its echo pin is behind a divider, so with no module it is low. With the fault `open`, no echo comes back. */
export class Hcsr04 extends SpiChip {
    override readonly senselessFault = "open"
    /** cm */
    distance = 100

    private readonly pulses = new PulseTimer()
    private echo = { fromUs: -Infinity, toUs: -Infinity }

    powerCycle(): void {}

    tick(tick: Tick): Bit {
        if (this.fault === "absent") return 0
        const triggerUs = this.pulses.measure(tick)
        if (triggerUs !== undefined) this.ping(triggerUs, tick.startUs)
        return this.fault === "wedged" || (tick.sampleUs >= this.echo.fromUs && tick.sampleUs < this.echo.toUs) ? 1 : 0
    }

    private ping(triggerUs: number, atUs: number): void {
        const fromUs = atUs + BURST_US
        const isLost = this.fault === "open" || this.distance > RANGE_CM.most
        const echoUs = isLost ? NO_ECHO_US : Math.max(RANGE_CM.least, this.distance) * US_PER_CM
        if (triggerUs < LEAST_TRIGGER_US || fromUs < this.echo.fromUs + CYCLE_US) this.refusals++
        else this.echo = { fromUs, toUs: fromUs + echoUs }
    }
}
