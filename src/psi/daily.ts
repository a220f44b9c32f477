import { clearAlert, raiseAlert } from "../parts/alerts"
import { areWritesStamped, Stored, stored } from "../store/stored"
import { BandNeed } from "./band-need"
import type { Effect } from "./effect"
import { describeNeed } from "./explain"
import type { Need, NeedOptions } from "./need"

const HOUR_MS = 3_600_000
const HOURS = 24
/** An hour's sum is kept as a whole number of these parts of the sensor's range, so that a day fits one record. */
const PARTS_OF_RANGE = 100_000

/** @devsWhenUsed */
export class DailyNeed extends BandNeed {
    /** The sum of each of the past hours, oldest first, in `quantum`s. */
    private readonly hours: Stored<number[]>
    private quantum: number
    private pastSum: number
    private hourSum: number
    private hourMs: number

    constructor(name: string, options: NeedOptions) {
        super(name, `${options.sensor?.unit}·h`, options)
        this.hours = stored<number[]>(`#${name}`, { version: 1, initial: [] })
        this.hourSum = this.hourMs = 0
    }

    override start(): void {
        this.takeUpBand()
        const range = this.sensor.range()
        const hours = this.hours.value
        this.quantum = Math.max(-range[0], range[1]) / PARTS_OF_RANGE
        // Nothing is known of the day before the first boot. It counts as generous, or a first night would look dark.
        const low = this.low ?? this.criticalLow ?? 0
        const generous = Math.min(2 * low, (low + (this.high ?? Infinity)) / 2)
        while (hours.length < HOURS) hours.push(Math.round(generous / HOURS / this.quantum))
        this.pastSum = 0
        for (const hour of hours) this.pastSum += hour * this.quantum
    }

    override sense(elapsedMs: number): void {
        const reading = (this.reading = this.sensor.value())
        if (areWritesStamped()) this.passInDark(this.hours.takeLostMs())
        // While there is no reading, today counts as yesterday did.
        this.add(reading ?? this.oldest(), elapsedMs)
        const expired = (this.oldest() * this.hourMs) / HOUR_MS
        this.amount = reading === undefined ? undefined : this.pastSum + this.hourSum - expired
        if (this.urge() === 1) this.callAboutSum()
    }

    /** A lamp holds the reading up, but does not keep raising it. */
    override isStalled(effect: Effect): boolean {
        return effect.sign > 0 && this.reading < effect.size() / 3
    }

    /** Time without power adds nothing, and the hours before it grow old. */
    private passInDark(lostMs: number): void {
        for (let leftMs = Math.min(lostMs, HOURS * HOUR_MS); leftMs > 0; leftMs -= HOUR_MS) {
            this.add(0, Math.min(leftMs, HOUR_MS))
        }
    }

    private add(reading: number, elapsedMs: number): void {
        this.hourSum += (reading * elapsedMs) / HOUR_MS
        this.hourMs += elapsedMs
        if (this.hourMs < HOUR_MS) return
        const hours = this.hours.value
        const newest = Math.round(this.hourSum / this.quantum)
        this.pastSum += (newest - hours.shift()) * this.quantum
        hours.push(newest)
        // A dark hour that a power cut loses makes little difference, and the flash has few writes to give.
        if (newest !== 0) this.hours.saveSoon()
        this.hourSum = 0
        this.hourMs %= HOUR_MS
        if (this.isComfortable()) for (const direction of [1, -1]) clearAlert(this.alertName(direction))
    }

    private oldest(): number {
        return this.hours.value[0] * this.quantum
    }

    /** The alarm in `parts` watches readings, and knows nothing of sums. */
    private callAboutSum(): void {
        const text = `${describeNeed(this)}, and past its critical value`
        raiseAlert(this.alertName(this.motive.direction), text, undefined, "critical")
    }

    private alertName(direction: number): string {
        return `${this.name} too ${direction > 0 ? "low" : "high"}`
    }
}

/** A need for a sensor's sum over the last 24 hours. Its band is in the sensor's unit times hours, such as lux·h. */
export function dailyNeed(name: string, options: NeedOptions): Need {
    return new DailyNeed(name, options)
}
