// What an actuator does now, and why. No mind, however wrong, gets past these rules. Nothing here changes anything.
import * as ds from "@devicescript/core"
import type { Actuator } from "./actuator"
import { areOutputsHalted, Block, Bond, Limit, SHORTEST_RUN_MS } from "./limits"
import type { Sensor } from "./sensor"
import { hasBonds, hasInterlocks } from "./ties"

export interface Decision {
    level: number
    /** What would keep it from being on, whether or not it is wanted. */
    block?: Block
}

/** How often it writes its level again, in case the part has lost it. */
const BUSY_CHECK_MS = 10_000
const IDLE_CHECK_MS = 60_000

export function decide(output: Actuator): Decision {
    const decision = decideAlone(output)
    const bond = hasBonds() ? holdingBond(output) : undefined
    return bond ? { level: 0, block: decision.block ?? bond.blockOn(output) } : decision
}

function holdingBond(output: Actuator): Bond | undefined {
    for (const bond of output.ties.bonds()) if (bond.blockOn(output)) return bond
    return undefined
}

/** What it would do if it had no companion and no condition to wait for. The rules go from the strongest. */
export function decideAlone(output: Actuator): Decision {
    const overruled = overruledBy(output)
    if (overruled) {
        const isSafe = overruled === "down" || (overruled === "sensor" && !holdingLimit(output))
        return { level: isSafe ? output.safeLevel() : 0, block: overruled }
    }

    const isYielding = hasInterlocks() && yieldsToPerson(output)
    const wish = isYielding ? 0 : output.wishedLevel()
    const block = isYielding ? "interlock" : output.isOn() ? undefined : startBlockedBy(output)
    if (!output.isOn()) return { level: block ? 0 : wish, block }
    if (ds.millis() >= output.runEndMs()) return { level: 0, block }
    return { level: wish > 0 || ds.millis() >= output.heldUntilMs() ? wish : output.level(), block }
}

/** What holds it back whether it is on or off. */
function overruledBy(output: Actuator): Block | undefined {
    if (output.overridden() === "off") return "override"
    if (areOutputsHalted() || !output.isRunning() || !(output.isOn() || output.isKnownOff())) return "down"
    const limit = holdingLimit(output)
    // A cut-off that has been reached says more than the loss of a sensor.
    return limit?.block !== "cut-off" && missingSensor(output) ? "sensor" : limit?.block
}

function missingSensor(output: Actuator): Sensor | undefined {
    for (const sensor of output.ties.required()) if (sensor.value() === undefined) return sensor
    return undefined
}

function holdingLimit(output: Actuator): Limit | undefined {
    for (const limit of output.ties.limits()) if (limit.allowedMs() <= 0) return limit
    return undefined
}

/** A person's "on" for one side of an interlock goes before the firmware's wish for the other. */
function yieldsToPerson(output: Actuator): boolean {
    if (output.overridden() === "on") return false
    for (const other of output.ties.partners()) if (other.overridden() === "on" && !overruledBy(other)) return true
    return false
}

/** A partner whose state is not known may be on. */
function partnerInTheWay(output: Actuator): Actuator | undefined {
    for (const other of output.ties.partners()) {
        if (!other.isKnownOff() || ds.millis() < other.switchedMs() + output.ties.deadMs()) return other
    }
    return undefined
}

function startBlockedBy(output: Actuator): Block | undefined {
    const options = output.declaration()
    if (options.maxRunMs === 0) return "budget"
    if (hasInterlocks() && partnerInTheWay(output)) return "interlock"
    return ds.millis() < output.heldUntilMs() ? "rest" : undefined
}

/** When the decision could change with no word from anyone. */
export function nextLookMs(output: Actuator, leaseEndMs: number): number {
    const nowMs = ds.millis()
    const moments = [leaseEndMs, output.heldUntilMs()]
    if (hasInterlocks())
        for (const other of output.ties.partners()) moments.push(other.switchedMs() + output.ties.deadMs())
    if (hasBonds()) for (const bond of output.ties.bonds()) moments.push(bond.dueMs())
    if (output.isOn()) {
        // A limit that ran out during the write must not wait for the next look.
        if (decide(output).level === 0) return nowMs
        let endMs = output.runEndMs()
        for (const limit of output.ties.limits()) endMs = Math.min(endMs, nowMs + limit.allowedMs())
        // A look shortly before the end lets a budget reserve more.
        moments.push(endMs, endMs - SHORTEST_RUN_MS)
    }
    let nextMs = nowMs + (output.isOn() || output.wishedLevel() > 0 ? BUSY_CHECK_MS : IDLE_CHECK_MS)
    for (const momentMs of moments) if (momentMs > nowMs && momentMs < nextMs) nextMs = momentMs
    return nextMs
}

/** A block in words, to follow "the heater is held off: ". */
export function describeBlock(output: Actuator, block: Block): string {
    if (block === "override") return "a person's override has it off"
    if (block === "down") return "it cannot be switched"
    if (block === "sensor" && missingSensor(output)) return `${missingSensor(output).name} has no reading`
    if (block === "rest") return "it is resting between runs"
    if (hasBonds() && !decideAlone(output).block) return holdingBond(output).describe(output)
    if (!hasInterlocks() || block !== "interlock") return holdingLimit(output)?.describe() ?? "its longest run is 0"
    const partner = partnerInTheWay(output)
    return partner ? `its interlock with the ${partner.name}` : "its interlock, and an override on the other side"
}
