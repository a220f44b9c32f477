// What an output gets whose effect does not show: as much as a usual day took, or else only trials, which grow rarer.
import { ration } from "../../parts/ration"
import type { Influence } from "./influence"

/** The first rest between trials, in periods. It doubles with each that fails. */
const FIRST_REST = 4
/** What doses do adds up for days, so their rests begin at an hour, and triple. */
const FIRST_DOSE_REST_MS = 3_600_000
/** With no rests, no trial could show anything. */
const MOST_SHARE = 0.8
/** A trial is a part of a dose, where the sensor is fine enough to show that. */
const SMALLEST_DOSE = 0.25
/** Trials grow rarer with each of so many that fail. */
const MOST_FAILED_TRIALS = 3

/** A trial counts as failed until it shows. */
export function countFailedTrial(influence: Influence, isNew: boolean): void {
    const learned = influence.learned()
    if (isNew && !(learned.failedTrials >= MOST_FAILED_TRIALS)) {
        learned.failedTrials = (learned.failedTrials ?? -1) + 1
        influence.saveChange()
    }
    setRation(influence)
}

function setRation(influence: Influence): void {
    const { effect, periodMs } = influence
    const { failedTrials, isBackwards } = influence.learned()
    const full = influence.fullShare()
    const usual = isBackwards ? 0 : Math.min(influence.usualShare(), MOST_SHARE * full)
    // Doses come no oftener than their `withinMs`, so small ones could not add up to a thirsty day.
    const part = Math.max(
        Math.max(SMALLEST_DOSE, (4 * usual) / full),
        influence.showMs(influence.ratePerMs()) / periodMs,
    )
    const trialMs = periodMs * full * (influence.isDose() ? Math.min(1, part) : 1)
    const doseRestMs = influence.isDose() ? FIRST_DOSE_REST_MS * 3 ** failedTrials : 0
    const restMs = Math.max(FIRST_REST * periodMs * 2 ** failedTrials, doseRestMs)
    ration(effect.action.output, effect.need.sensor, Math.max(usual, trialMs / restMs), trialMs)
}
