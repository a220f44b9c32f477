// What a blind output gets: as much as a usual day took, or else only trials, which grow rarer as they fail.
import type { Action } from "../action"
import type { Model } from "./model"

/** The first rest between trials, in periods. It doubles with each that fails. */
const FIRST_REST = 4
/** What doses do adds up for days, so their rests begin at an hour, and triple. */
const FIRST_DOSE_REST_MS = 3_600_000
/** With no rests, no trial could show anything. */
const MOST_SHARE = 0.8
/** A trial is a part of a dose, where the sensor is fine enough to show that. */
const SMALLEST_DOSE = 0.25

/** Sets the output's ration. Gives how long a trial lasts. */
export function ration(model: Model, action: Action): number {
    const periodMs = model.periodMs()
    const full = model.fullShare()
    const usual = Math.min(model.usualShare(), MOST_SHARE * full)
    // Doses come no oftener than their `withinMs`, so small ones could not add up to a thirsty day.
    const part = Math.max(Math.max(SMALLEST_DOSE, (4 * usual) / full), (3 * model.leastSlope(0)) / model.ratePerMs())
    const trialMs = periodMs * full * (model.isDose() ? Math.min(1, part) : 1)
    const failed = model.learned().failedTrials
    const restMs = Math.max(FIRST_REST * periodMs * 2 ** failed, model.isDose() ? FIRST_DOSE_REST_MS * 3 ** failed : 0)
    const share = Math.max(usual, trialMs / restMs)
    action.output.ration(share, trialMs)
    // An output goes on earning while it runs.
    return model.isDose() ? periodMs : trialMs / (full - share)
}
