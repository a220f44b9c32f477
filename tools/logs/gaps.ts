import { median, stepsOf } from "./numbers"
import type { Gap } from "./series"

const USUAL_STEPS_IN_GAP = 5
const SHORTEST_GAP_SECONDS = 300
const SHORTEST_CHANGE_ONLY_GAP_SECONDS = 6 * 3600
const NEIGHBOURS = 5

export interface GapRules {
    maxGapSeconds?: number
    isChangeOnly: boolean
    /** For a reading's index, when the log itself says that the sensor went away after it. */
    lostAt: Map<number, number>
}

/** Also gives the usual time between readings. */
export function findGaps(seconds: Float64Array, rules: GapRules): { stepSeconds: number; gaps: Gap[] } {
    const { maxGapSeconds, isChangeOnly, lostAt } = rules
    const steps = stepsOf(seconds)
    const stepSeconds = Math.round(median(steps, step => step > 0) * 1000) / 1000 || 0
    const shortest = isChangeOnly ? SHORTEST_CHANGE_ONLY_GAP_SECONDS : SHORTEST_GAP_SECONDS
    const longest = maxGapSeconds ?? Math.max(shortest, USUAL_STEPS_IN_GAP * stepSeconds)
    // A logger that was set to a slower pace has not fallen silent.
    const isNewPace = (index: number): boolean =>
        [
            steps.subarray(Math.max(0, index - NEIGHBOURS), index),
            steps.subarray(index + 1, index + 1 + NEIGHBOURS),
        ].some(side => side.length >= 3 && steps[index] <= 1.5 * median(side) && steps[index] >= median(side) / 1.5)

    const gaps: Gap[] = []
    steps.forEach((step, index) => {
        const isLong = step > longest && (maxGapSeconds !== undefined || !isNewPace(index))
        const overdue = isLong ? seconds[index] + Math.min(stepSeconds, longest) : Infinity
        const fromSeconds = Math.min(overdue, lostAt.get(index) ?? Infinity)
        if (fromSeconds < seconds[index + 1]) gaps.push({ fromSeconds, toSeconds: seconds[index + 1] })
    })
    return { stepSeconds, gaps }
}
