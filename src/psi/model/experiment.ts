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

/** @devsWhenUsed */
export class Experiment {
    private readonly endMs: number
    /** The stretch while the change was on its way to the reading, and the one in which it should have shown. */
    private lag: Stretch | undefined
    private during: Stretch | undefined

    constructor(
        private readonly model: Model,
        /** 1 for a trial, and -1 for a pause. */
        private readonly sign: number,
        private readonly before: Stretch,
        private readonly changeMs: number,
    ) {
        this.endMs = ds.millis() + changeMs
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
        return this.during ? this.model.periodMs() : this.lag ? this.changeMs : this.model.lateMs()
    }

    /** Takes each of its three stretches as it ends. The last gives the finding. */
    addStage(stretch: Stretch): Finding | undefined {
        const { model, before, during, sign } = this
        if (!during) {
            if (this.lag) this.during = stretch
            else this.lag = stretch
            return undefined
        }
        const working = sign > 0 ? during : before
        const bend = model.leastSlope((SHOWN_SHARE * working.share) / model.fullShare())
        if (Math.min(sign * (during.slope - before.slope), sign * (during.slope - stretch.slope)) >= bend)
            return "shown"
        return Math.abs(stretch.slope - before.slope) > 2 * bend ? "upset" : "not shown"
    }
}
