// Why an output is as it is, in a sentence or two.
import { amount, band, clock, number, span } from "./format"
import type { OutputView } from "./types"

/** Why an output is off, by the firmware's word for it. */
export const BLOCKS: Record<string, [word: string, why: string]> = {
    override: ["held off", "A person holds it off"],
    sensor: ["no reading", "A sensor that it requires has no reading"],
    interlock: ["locked out", "An output that excludes it is on"],
    rest: ["resting", "It has not been off for long enough"],
    budget: ["budget spent", "It has used up its daily budget"],
    down: ["down", "Its driver does not answer"],
    "cut-off": ["cut off", "A reading is past its cut-off"],
    blind: ["rationed", "Its effect does not show, so it gets no more than a usual day took"],
    guard: ["tripped", "An output that it guards is stuck on"],
    resets: ["backing off", "The board resets each time that it starts"],
    lead: ["waiting", "The output that it runs with has to run first"],
    companion: ["waiting", "The output that it runs with cannot run"],
    condition: ["not allowed", "The condition that it needs does not hold"],
    travel: ["off", "Its cover can go no further that way now"],
    test: ["paused", "It is paused, to see whether it is missed"],
}

function personsWord({ override, overrideEndsMs = 0 }: OutputView, nowMs: number): string {
    return `A person holds it ${override}${overrideEndsMs > nowMs ? `, for ${span(overrideEndsMs - nowMs)} more` : ""}`
}

function service(level: number, { need, sign, isRunning }: NonNullable<OutputView["served"]>): string {
    const { name, value, unit, target, low, high, mode } = need
    if (mode === "off") return `Its need, ${name}, is switched off`
    if (value === undefined) return `Its need, ${name}, has no reading`
    const goal = target === undefined ? `comfortable is ${band(low, high)}` : `the target is ${number(target)}`
    const state = `${name} is ${amount(value, unit)}, and ${goal}`
    if (level === 0) return `${isRunning ? "Between runs" : "Not called for"}: ${state}`
    const isHolding = target !== undefined && value >= (low ?? target) && value <= (high ?? target)
    return `On to ${isHolding ? "hold" : sign > 0 ? "raise" : "lower"} ${name}: ${state.replace(name, "it")}`
}

function purposeOf(output: OutputView, nowMs: number): string[] {
    const { level, override = "auto", blockedBy, served, decision, cover, runsFor } = output
    if (override !== "auto") return [personsWord(output, nowMs)]
    if (cover) return level > 0 ? [`It is ${cover.isOpening ? "opening" : "closing"} ${cover.name}`] : []
    const company = level > 0 && runsFor.length > 0 ? [`It runs with ${runsFor.join(" and ")}`] : []
    if (served) return [service(level, served), ...company]
    const stillHolds = decision?.isOn ? level > 0 || blockedBy : decision && level === 0
    return stillHolds ? [`Decided at ${clock(decision!.t)}: ${decision!.text}`, ...company] : company
}

export function reasonOf(output: OutputView, nowMs: number): string {
    const { level, blockedBy = "override" } = output
    const block = level === 0 && blockedBy !== "override" && BLOCKS[blockedBy] ? [BLOCKS[blockedBy][1]] : []
    return [...purposeOf(output, nowMs), ...block].map(sentence => `${sentence}.`).join(" ")
}
