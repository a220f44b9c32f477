// One run of an output within a band, and the coasting after it: where its lateness and overshoot are learned.
import * as ds from "@devicescript/core"
import type { Influence } from "./influence"

/** The slope is taken between two heights over the lowest reading: the first of these shares of the hysteresis, */
const TURNED_SHARE = 0.15
/** and this many times that. */
const MEASURED_AT = 4
/** What comes later than this many latenesses after a run is not its overshoot. */
const COASTING_LATENESSES = 12
/** An overshoot that is on its way back gets this many times as long. */
const RETURN_FACTOR = 4
/** A reading coasts at most this many times as far as the run itself took it. More is the weather's doing. */
const FURTHEST_COAST = 3

/** @devsWhenUsed */
export class Cycle {
    private startMs: number | undefined
    private lowest: number
    /** When and where the reading had plainly turned. */
    private turnedMs: number | undefined
    private turned: number
    private isMeasured: boolean
    /** Where the reading was as the output went off, and its highest since. */
    private stopped: number
    private peak: number

    constructor(private readonly influence: Influence) {
        this.lowest = influence.effect.height()
    }

    /** False when it is over. */
    follow(): boolean {
        const influence = this.influence
        const effect = influence.effect
        const floor = influence.estimate.floor
        const output = effect.action.output
        const height = effect.height()
        if (output.isOn()) {
            if (this.startMs === undefined) this.startMs = output.switchedMs()
            this.peak = this.stopped = height
        }
        if (this.startMs === undefined) return true
        if (!this.isMeasured) this.measure(height, !output.isOn())
        if (output.isOn()) return true

        this.peak = Math.max(this.peak, height)
        let coastingMs = Math.max(influence.periodMs, COASTING_LATENESSES * influence.lateMs())
        if (height < this.peak - floor) coastingMs *= RETURN_FACTOR
        if (height > this.stopped - floor && ds.millis() < output.switchedMs() + coastingMs) return true
        if (this.coasts()) influence.learn("overshoot", Math.max(0, this.peak - this.stopped - floor / 2))
        return false
    }

    /** Whether the output is off, and the reading has gone on by no more than that can account for. */
    coasts(): boolean {
        if (this.startMs === undefined || this.influence.effect.action.output.isOn()) return false
        return this.peak - this.stopped < FURTHEST_COAST * (this.stopped - this.lowest + this.influence.estimate.floor)
    }

    private measure(height: number, isLast: boolean): void {
        const influence = this.influence
        const floor = influence.estimate.floor
        const plain = Math.max(floor, TURNED_SHARE * influence.effect.need.hysteresis)
        if (this.turnedMs === undefined) {
            this.lowest = Math.min(this.lowest, height)
            this.turned = height
            if (height - this.lowest >= plain) this.turnedMs = ds.millis()
        } else if (height - this.turned >= (isLast ? 1 : MEASURED_AT - 1) * plain) {
            const slope = (height - this.turned) / (ds.millis() - this.turnedMs)
            const lateMs = this.turnedMs - this.startMs - (this.turned - this.lowest) / slope
            // A lateness is known no better than the time that the reading takes to show a change.
            influence.learn("lateMs", Math.max(lateMs, Math.max(1000, floor / slope)))
            this.isMeasured = true
        }
        if (isLast) this.isMeasured = true
    }
}
