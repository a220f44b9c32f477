// Puts a motive's actions in order of preference, when something that bears on them has changed.
import * as ds from "@devicescript/core"
import { Effect } from "./effect"
import { motives, SERIOUS_URGE, wishes } from "./motives"

/** The needs whose order is out of date, each by either of its two bits. */
export let unranked: number

export function rankAfresh(bits: number): void {
    unranked = (unranked ?? 0) | bits
}

export function rankRemedies(): void {
    for (const need of motives) {
        if (!(unranked & (3 * need._bit))) continue
        const remedies: Effect[] = (need._remedies = [])
        const appeals: number[] = []
        need._setbacks = 0
        for (const effect of need._effects) {
            if (effect._sign !== need._direction) continue
            if (effect._failures > need._setbacks) need._setbacks = effect._failures
            const appeal = appealOf(effect, wishes & ~need._wish)
            let index = remedies.length
            for (; index > 0 && appeals[index - 1] < appeal; index--) {
                appeals[index] = appeals[index - 1]
                remedies[index] = remedies[index - 1]
            }
            appeals[index] = appeal
            remedies[index] = effect
        }
    }
    unranked = 0
}

function appealOf(effect: Effect, otherWishes: number): number {
    const action = effect._action
    let appeal = effect._worth
    // To change horses costs a switching.
    if (action._isRunning) appeal *= 1.5
    if (action._helps & otherWishes) appeal *= 2
    if (action._harms & otherWishes) appeal /= 2
    // What has failed goes behind all that has not, but for a retry, which a serious need cannot put first.
    if (!effect._failures || (action._isRunning && action._isProved)) return appeal
    return appeal * (ds.millis() < effect._retryAtMs ? 1e-6 : effect._need._urge < SERIOUS_URGE ? 1e3 : 1e-3)
}
