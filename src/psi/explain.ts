// Puts each decision in a line, in the user's units.
import { report } from "../parts/report"
import { Action } from "./action"
import { isPressing } from "./motives"
import { Need } from "./need"

let latest: string
/** The actions of which the latest word was that they wait. */
export let toldToWait: number

/** The latest decision that changed anything, such as "fan on: humidity 91 % is over 85; heater waits (interlock)". */
export function lastDecision(): string {
    return latest ?? ""
}

export function describeNeed(need: Need): string {
    const value = need._value
    if (value === undefined) return `${need.name} has no reading`
    const scale = Math.abs(value) < 10 ? 100 : Math.abs(value) < 1000 ? 10 : 1
    let shown = Math.round(value * scale)
    // Or a need could be "18, which is under 18".
    if (value < need.low && shown >= need.low * scale) shown--
    if (value > need.high && shown <= need.high * scale) shown++
    return `${need.name} ${shown / scale} ${need.unit} is ${placeOf(need)}`
}

function placeOf(need: Need): string {
    if (need._value < need.low) return `under ${need.low}`
    if (need._value > need.high) return `over ${need.high}`
    if (!need._direction) return "comfortable"
    return isPressing(need, 0) ? `near ${need._direction > 0 ? need.low : need.high}` : `on its way to ${need._goal}`
}

function status(action: Action): string {
    if (action._obstacle || !action._isRunning) return action._obstacle
    return action._task ? (action._steady?.blockedBy() ?? "on") : "for its effect"
}

/** Reports what has changed since the last time, and then who still waits. `actions` includes `toldToWait`. */
export function explain(actions: Action[]): void {
    let changes = ""
    let waits = ""
    let isNews = false
    toldToWait = 0
    for (const action of actions) {
        const before = action._told
        const now = (action._told = status(action))
        const effect = action._chosenFor
        if (now && now !== "on") {
            waits += `; ${action.name} waits (${now})`
            toldToWait |= action._bit
        }
        if (now === before) continue
        if (now === "on") {
            changes += `; ${action.name} on: ${describeNeed(effect._need)}${effect._failures ? " (retry)" : ""}`
        } else if (!now) {
            if (before !== "on" && before !== "for its effect") continue
            const isLeft = effect._need._direction === effect._sign
            changes += `; ${action.name} off: ${describeNeed(effect._need)}${isLeft ? ", and is left to others" : ""}`
        }
        isNews = true
    }
    if (isNews) report("decision", (latest = (changes + waits).slice(2)))
}
