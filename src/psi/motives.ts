// Which needs ask for action, and how strongly. This and choose.ts run at every decision, and are written for few
// opcodes: `npm run bench -- mind` counts them.
import { remove } from "../kernel/scheduler"
import { wishOf } from "./effect"
import { mood } from "./mood"
import { Need } from "./need"
import { rankAfresh } from "./rank"

/** A motive that has won by waiting keeps its claim until it has been served this long. */
export const TURN_MS = 3 * 60_000
/** A serious motive that waits gains its own strength again in this time, so that it wins in the end. */
const PATIENCE_MS = 5 * 60_000
/** From this urge on, a motive is sure of a turn, and its last remedy is never given up. */
export const SERIOUS_URGE = 0.5

/** A motive whose remedy has failed this often in a row no longer alarms as it did. */
const FAILURES_TO_HABITUATE = 5

/** Time outside the band counts this many times over while the need is plainly getting worse. */
const WORSENING_HASTE = 4

/** The needs that ask for action, the strongest first, and what they wish for. */
export let motives: Need[]
export let wishes: number
/** The soonest that, on its trend, a need will become a motive or stop being one. */
export let nextTurnMs: number
/** 1 with no motive, and 0 with a critical one. */
export let ease: number

export function declareMotives(): void {
    motives = []
    wishes = 0
}

/** Senses and weighs every need. */
export function weighNeeds(needs: Need[], elapsedMs: number): void {
    const threshold = mood().threshold
    /** The greatest share of the way to a turn that a need covers in a millisecond. */
    let approach = 0
    ease = 1
    for (const need of needs) {
        const value = need._sense(elapsedMs)
        let direction = need._direction
        // No arithmetic on what may be undefined: the RP2040 makes it an infinity, and not NaN.
        let lack = 0
        if (direction) if (value !== undefined) lack = direction * (need._goal - value)
        if (lack <= 0) {
            const toLow = value === undefined || need.low === undefined ? Infinity : value - need.low - need._margin
            const toHigh = value === undefined || need.high === undefined ? Infinity : need.high - value - need._margin
            const next = toLow < 0 ? 1 : toHigh < 0 ? -1 : 0
            if (next | direction) turn(need, (direction = next))
            if (!direction) {
                const share = need._lead / (need._lead < 0 ? -toLow : toHigh) / need._trendMs
                if (share > approach) approach = share
                continue
            }
            lack = direction * (need._goal - value)
        }
        const gain = direction * need._lead
        const share = gain / lack / need._trendMs
        if (share > approach) approach = share
        let urge = lack / need._span
        if (urge > 1) urge = 1
        need._urge = urge
        if (lack <= need._hysteresis) need._outsideMs = 0
        else need._outsideMs += 1 + (-20 * gain > need._hysteresis ? WORSENING_HASTE * elapsedMs : elapsedMs)
        ease *= 1 - (need._setbacks < FAILURES_TO_HABITUATE ? urge : urge / 2)
        if (need._waitedMs > TURN_MS) urge *= 1 + (need._waitedMs - TURN_MS) / PATIENCE_MS
        need._strength = need._importance * urge + (need._servedMs > 0 ? threshold : 0)
    }
    nextTurnMs = 1 / approach
}

/** Whether the need is where a motive would begin, or within `slack` of that. */
export function isPressing(need: Need, slack: number): boolean {
    const margin = need._margin + slack
    return need._value < (need.low ?? -Infinity) + margin || need._value > (need.high ?? Infinity) - margin
}

/** Begins a motive, or with a direction of 0 ends one. */
export function turn(need: Need, direction: number): void {
    if (!direction) remove(motives, need)
    else if (!need._direction) motives.push(need)
    need._direction = direction
    wishes = (wishes & ~(3 * need._bit)) | (need._wish = direction ? wishOf(need, direction) : 0)
    // What serves or harms this need has another appeal now, to every need that it bears on.
    for (const effect of need._effects) rankAfresh(effect._action._helps)
    need._urge = need._outsideMs = need._waitedMs = need._servedMs = 0
    if (!direction) return
    need._goal = direction > 0 ? need.low + need._hysteresis : need.high - need._hysteresis
    need._span = direction > 0 ? need._goal - need.criticalLow : need.criticalHigh - need._goal
}

/** Strongest first. An insertion sort, as the order is mostly that of the decision before. */
export function sortMotives(): void {
    for (let index = 1; index < motives.length; index++) {
        const need = motives[index]
        for (let at = index; motives[at - 1]._strength < need._strength;) {
            motives[at] = motives[at - 1]
            motives[--at] = need
            if (!at) break
        }
    }
}
