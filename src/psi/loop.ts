// The need loop: sense, choose, act, judge, and sleep for as long as arousal allows.
import * as ds from "@devicescript/core"
import { describeReason } from "../kernel/errors"
import { Process } from "../kernel/process"
import { sleep } from "../kernel/wait"
import { Exit } from "../otp/link"
import { act } from "./act"
import { Action } from "./action"
import { choose, chosen, pending, waiting } from "./choose"
import { judgeEnd } from "./judge"
import { mood, settleMood } from "./mood"
import { ease, nextTurnMs, sortMotives, weighNeeds } from "./motives"
import { Need } from "./need"
import { rankRemedies, unranked } from "./rank"
import { review, reviewAtMs } from "./review"
import { endRun } from "./run"
import { Trouble } from "./trouble"

const SLOWEST_PACE_MS = 30_000
const FASTEST_PACE_MS = 8000
/** On a trend that is about to start or end a motive, it looks again sooner still. */
const SHORTEST_WAIT_MS = 4000

/** @devsWhenUsed */
export class NeedLoop {
    private decidedMs: number
    private elapsedMs: number
    private sensorPace: number
    /** The actions whose runs may be out of line with the decision. */
    private affected: number

    constructor(
        readonly needs: Need[],
        readonly actions: Action[],
        readonly budgetWatts: number,
        readonly troubles: Trouble[] | undefined,
    ) {
        this.affected = 0
    }

    /** Works out what to do, and switches nothing. */
    decide(): void {
        const nowMs = ds.millis()
        const elapsedMs = (this.elapsedMs = nowMs - (this.decidedMs ?? nowMs))
        const wereChosen = chosen
        const wereWaiting = waiting
        const werePending = pending
        this.decidedMs = nowMs
        weighNeeds(this.needs, elapsedMs)
        const isNews = !!unranked
        if (isNews) rankRemedies()
        sortMotives()
        choose(this.budgetWatts, elapsedMs)
        this.affected |= (chosen ^ wereChosen) | (waiting ^ wereWaiting) | pending | werePending
        // One that still waits may do so for another reason now.
        if (isNews || this.affected) this.affected |= waiting
        settleMood(1 - ease, elapsedMs)
    }

    /** Carries the decision out, and gives the verdicts that are due. Gives the time until the next decision. */
    async follow(self: Process): Promise<number> {
        const isReviewDue = ds.millis() >= (reviewAtMs ?? 0)
        // On a slow chip, this and the decision together would hold up the outputs' actors for too long.
        if (this.affected || isReviewDue) await sleep(0)
        if (this.affected) await act(self, this.actions, this.affected, this.budgetWatts, this.elapsedMs)
        this.affected = 0
        if (isReviewDue) {
            if (this.troubles) for (const trouble of this.troubles) trouble._watch()
            if (review(self, this.actions)) return 0
        }
        return this.pace()
    }

    /** The task of an action has ended by itself. */
    hear(self: Process, exit: Exit): void {
        for (const action of this.actions) {
            if (action._task !== exit.from) continue
            const hasCrashed = exit.reason !== "normal"
            const block = action._output?.blockedBy()
            // A dose that was cut short is not judged.
            const wasHeldBack = block === "override" || block === "sensor" || block === "down"
            if (!wasHeldBack) judgeEnd(action, hasCrashed ? describeReason(exit.reason) : undefined)
            if (hasCrashed || wasHeldBack || !action._chosenFor._need.sensor) endRun(self, action)
            else action._isSettling = true
            action._task = undefined
            this.affected |= action._bit
        }
    }

    /** The tasks died with the loop. Steady ones start again at the next decision, so their outputs never flicker. */
    recover(self: Process): void {
        for (const action of this.actions) {
            if (action._steady) action._task = undefined
            else if (action._task) endRun(self, action)
            this.affected |= action._bit
        }
    }

    private pace(): number {
        const calm = 1 - mood().arousal
        const sensorPace = Math.round(1 + 2 * calm * calm)
        if (sensorPace !== this.sensorPace) {
            this.sensorPace = sensorPace
            for (const need of this.needs) need.sensor?.pace(sensorPace)
        }
        const paceMs = FASTEST_PACE_MS + (SLOWEST_PACE_MS - FASTEST_PACE_MS) * calm
        return Math.max(SHORTEST_WAIT_MS, Math.min(paceMs, nextTurnMs))
    }
}
