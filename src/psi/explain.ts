// Puts each decision in a line, in the user's units.
import { report } from "../parts/report"
import type { Action } from "./action"
import type { Effect } from "./effect"
import { hasTargets } from "./features"
import type { Need } from "./need"

const SETTLING = "for its effect"
const PAUSING = "to see if it is missed"

let latest: string
/** By an action's index, what was last said of it: "on", why it waits, or undefined for off. */
let told: (string | undefined)[]

/** The latest decision that changed anything, such as "fan on: humidity 91 % is over 85; heater waits (interlock)". */
export function lastDecision(): string {
    return latest ?? ""
}

export function describeNeed(need: Need): string {
    const value = need.value()
    if (value === undefined) return `${need.name} has no reading`
    const scale = Math.abs(value) < 10 ? 100 : Math.abs(value) < 1000 ? 10 : 1
    let shown = Math.round(value * scale)
    // Or a need could be "18, which is under 18".
    if (value < need.low && shown >= need.low * scale) shown--
    if (value > need.high && shown <= need.high * scale) shown++
    return `${need.name} ${shown / scale} ${need.unit} is ${placeOf(need, value)}`
}

function placeOf(need: Need, value: number): string {
    const target = hasTargets() ? need.target() : undefined
    if (need.mode() === "off") return "left alone"
    if (value < need.low) return `under ${target ?? need.low}`
    if (value > need.high) return `over ${target ?? need.high}`
    if (target !== undefined) return `near its target of ${target}`
    if (!need.motive) return "comfortable"
    return need.isPressing(0)
        ? `near ${need.motive.direction > 0 ? need.low : need.high}`
        : `on its way to ${need.goalOf(need.motive.direction)}`
}

function isPast(lever: Effect): boolean {
    return lever.need.reading !== undefined && lever.lack() < -lever.need.hysteresis
}

function statusOf(action: Action, obstacle: string | undefined): string | undefined {
    const run = action.run
    if (run?.isSettling) return SETTLING
    if (action.output?.blockedBy() === "test") return PAUSING
    if (!run) return obstacle
    if (!action.isSteady || action.output.isOn()) return "on"
    // The rests of an output that is driven by time are part of its work, unless the reading is well past its target.
    if (run.effect.lever()) return isPast(run.effect) ? undefined : "on"
    return action.output.blockedBy() ?? "on"
}

/** Reports what has changed since the last time, and then who still waits. */
export function explain(actions: Action[], obstacles: (string | undefined)[]): void {
    if (!told) told = []
    let changes = ""
    let waits = ""
    let isNews = false
    for (const action of actions) {
        const before = told[action.index]
        const now = statusOf(action, obstacles[action.index])
        if (now && now !== "on") waits += `; ${action.name} waits (${now})`
        if (now === before) continue
        told[action.index] = now
        const isOff = !now && (before === "on" || before === SETTLING)
        if (now === "on" || isOff) changes += `; ${action.name} ${describeChange(action, isOff)}`
        if (now || isOff) isNews = true
    }
    if (isNews) report("decision", (latest = (changes + waits).slice(2)))
}

function describeChange(action: Action, isOff: boolean): string {
    const effect = action.latest.effect
    const why = describeNeed(effect.need)
    if (isOff) return `off: ${why}${effect.isWanted() && !action.run ? ", and is left to others" : ""}`
    if (effect.lever() && isPast(effect)) return `on: ${why}, but is on its way back, and would overshoot`
    return `on: ${why}${effect.failures > 0 ? " (retry)" : ""}`
}
