// A reading that stands still under a working output may be outmatched, or may not follow the output at all. Only a
// change of the output tells which: a pause in its work, or a trial while it rests. The weather seldom bends the
// reading's course both at the start of that and at its end.
import * as ds from "@devicescript/core"
import type { Model } from "./model"
import type { Stretch } from "./stretch"

/** "upset": the reading's own course changed meanwhile, which may have hidden the effect. */
export type Finding = "shown" | "not shown" | "upset"

/** The course must bend by this share of the output's rate. */
const SHOWN_SHARE = 0.15
/** A course that bends this many times as much in all, but too little at one end, leaves the matter open. */
const UPSET_BENDS = 2

/** @devsWhenUsed */
export class Experiment {
    /** The start of the stretch before the change. */
    readonly sinceMs: number
    private readonly endMs: number
    /** Whether the change is still on its way to the reading. */
    private isLate: boolean
    /** The stretch in which it should have shown. */
    private during: Stretch | undefined

    constructor(
        private readonly model: Model,
        /** 1 for a trial, and -1 for a pause. */
        private readonly sign: number,
        private readonly before: Stretch,
        private readonly changeMs: number,
        /** Added to the change and to the last stretch, where the lateness may be far less than the model says. */
        private readonly slackMs: number,
    ) {
        this.sinceMs = ds.millis() - before.lengthMs
        this.endMs = ds.millis() + changeMs + slackMs
        this.isLate = model.lateMs() > 0
    }

    holdsBack(): boolean {
        return this.sign < 0 && ds.millis() < this.endMs
    }

    /** Whether only the stretch after the change is left. */
    isEnding(): boolean {
        return !!this.during
    }

    /** How long its present stretch should be. */
    stageMs(): number {
        return this.during ? this.model.periodMs() + this.slackMs : this.isLate ? this.model.lateMs() : this.changeMs
    }

    /** Takes each of its stretches as it ends, until there is a finding. */
    addStage(stretch: Stretch): Finding | undefined {
        const { model, before, during, sign } = this
        if (this.isLate) {
            this.isLate = false
            return undefined
        }
        const working = sign > 0 ? (during ?? stretch) : before
        const bend = model.leastSlope((SHOWN_SHARE * working.share) / model.fullShare())
        if (!during) {
            this.during = stretch
            // With the wait known to be long enough, a reading that has not stirred spares the output a last stretch.
            const isFlat = Math.max(Math.abs(before.slope), Math.abs(stretch.slope)) < bend / 2
            return isFlat && sign < 0 && (model.isDose() || model.learned().lateMs > 0) ? "not shown" : undefined
        }
        const atStart = sign * (during.slope - before.slope)
        const atEnd = sign * (during.slope - stretch.slope)
        if (Math.min(atStart, atEnd) >= bend) return "shown"
        return Math.max(0, atStart) + Math.max(0, atEnd) > UPSET_BENDS * bend ? "upset" : "not shown"
    }
}
