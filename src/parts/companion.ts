// `runsWith`: an output that needs another, as a heater needs its pump. Either of the two may have to go first.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import type { Actuator } from "./actuator"
import { decideAlone } from "./decide"
import { Block, Bond } from "./limits"
import type { OnlyWhile } from "./only-while"
import { Output } from "./output"

/** Another output that must run with this one, as a pump must with a heater. */
export interface RunsWithOptions {
    /** The companion. Asking for this output asks for that one. */
    output: Actuator
    /** How long the companion runs first. Default 0. Under 0, the companion starts this much later instead. */
    leadMs?: number
    /** How long the companion runs on. Under 0, it stops this much sooner. Default 0, or a lead that is under 0. */
    runOnMs?: number
}

/** @devsWhenUsed */
abstract class Pair implements Bond {
    /** What held at the last look. */
    private wasAsking: boolean
    private wasHeld: boolean

    constructor(
        protected readonly output: Actuator,
        protected readonly companion: Actuator,
        protected readonly leadMs: number,
        protected readonly runOnMs: number,
    ) {}

    look(): void {
        this.keepTime()
        const isAsking = this.asksFor(this.companion)
        const isHeld = !!this.blockOn(this.output)
        if (isAsking !== this.wasAsking) this.companion.wake()
        if (isHeld !== this.wasHeld) this.output.wake()
        this.wasAsking = isAsking
        this.wasHeld = isHeld
    }

    describe(output: Actuator): string {
        const name = this.companion.name
        if (output === this.companion) return "none of the outputs that it runs for is on"
        if (this.blockOn(output) === "lead") return `the ${name} must run first`
        return `it runs with the ${name}, which is held off: ${this.companion.holdText()}`
    }

    protected abstract keepTime(): void
    abstract blockOn(output: Actuator): Block | undefined
    abstract asksFor(output: Actuator): boolean
    abstract dueMs(): number
}

/**
 * The companion starts first and stops last.
 * @devsWhenUsed
 */
class CompanionFirst extends Pair {
    /** The output's own condition, if it has one. */
    gate: OnlyWhile
    /** Undefined while the companion is off, so that each of its starts gives a whole lead. */
    private leadEndMs: number

    protected override keepTime(): void {
        this.leadEndMs = this.companion.isWorking() ? (this.leadEndMs ?? ds.millis() + this.leadMs) : undefined
    }

    override blockOn(output: Actuator): Block | undefined {
        if (output !== this.output || this.isInVain()) return undefined
        if (this.companion.isWorking() && ds.millis() >= (this.leadEndMs ?? Infinity)) return undefined
        const block = this.companion.blockedBy()
        return !block || block === "rest" || block === "lead" ? "lead" : "companion"
    }

    override asksFor(output: Actuator): boolean {
        if (output !== this.companion) return false
        if (this.output.isOn() || ds.millis() < this.runOnEndMs()) return true
        return decideAlone(this.output).level > 0 && !this.isInVain()
    }

    override dueMs(): number {
        return ds.millis() < (this.leadEndMs ?? 0) ? this.leadEndMs : this.runOnEndMs()
    }

    private runOnEndMs(): number {
        const output = this.output
        return output.isOn() || output.switchedMs() === 0 ? 0 : output.switchedMs() + this.runOnMs
    }

    /** The gate then holds the output off, and tells why. */
    private isInVain(): boolean {
        return !!this.gate && !this.gate.mayComeWithCompanion()
    }
}

/**
 * The companion starts last and stops first, as a pump must that may never push against closed valves.
 * @devsWhenUsed
 */
class CompanionLast extends Pair {
    /** Until when the output stays on for the companion's sake. Infinity while that runs for it. */
    private lingerEndMs: number

    protected override keepTime(): void {
        if (this.isReady()) this.lingerEndMs = Infinity
        else if (this.lingerEndMs === Infinity) this.lingerEndMs = ds.millis() - this.runOnMs
    }

    override blockOn(output: Actuator): Block | undefined {
        if (output === this.output) {
            const isLingering = !this.isReady() && this.asksFor(output)
            return !isLingering && decideAlone(this.companion).block ? "companion" : undefined
        }
        for (const bond of output.ties.bonds()) {
            if (bond instanceof CompanionLast && bond.companion === output && bond.isReady()) return undefined
        }
        return "companion"
    }

    override asksFor(output: Actuator): boolean {
        if (output === this.companion) return this.isReady()
        return output.isOn() && ds.millis() < (this.lingerEndMs ?? 0)
    }

    override dueMs(): number {
        if (!this.output.isOn()) return Infinity
        if (this.isReady()) return this.lastMs()
        return ds.millis() < (this.lingerEndMs ?? 0) ? this.lingerEndMs : this.firstMs()
    }

    private isReady(): boolean {
        const isInTime = ds.millis() >= this.firstMs() && ds.millis() < this.lastMs()
        return isInTime && this.output.isWorking() && this.isWanted()
    }

    /** By anyone but this bond, which keeps it on only for the companion's sake. */
    private isWanted(): boolean {
        const output = this.output
        for (const bond of output.ties.bonds()) if (bond !== this && bond.asksFor(output)) return true
        return output.ownWish() > 0
    }

    /** This and the next bound the companion's share of the output's present run. */
    private firstMs(): number {
        return this.output.switchedMs() - this.leadMs
    }

    private lastMs(): number {
        return this.output.runEndMs() + this.runOnMs
    }
}

export function isCompanionLast(options: RunsWithOptions): boolean {
    return (options.leadMs ?? 0) < 0 || (options.runOnMs ?? 0) < 0
}

export function addCompanion(output: Actuator, options: RunsWithOptions, gate: OnlyWhile | undefined): void {
    const companion = options.output
    const leadMs = options.leadMs ?? 0
    const runOnMs = options.runOnMs ?? Math.min(leadMs, 0)
    let pair: Pair
    if (isCompanionLast(options)) {
        pair = new CompanionLast(output, companion, leadMs, runOnMs)
    } else {
        const first = new CompanionFirst(output, companion, leadMs, runOnMs)
        first.gate = gate
        pair = first
    }
    output.addBond(pair)
    companion.addBond(pair)
}

/** @manifest */
export function checkRunsWith(name: string, options: RunsWithOptions): void {
    const advice = "needs an output that is declared before this one; outputs cannot wait for each other in a circle"
    demand(options?.output instanceof Output, name, `runsWith ${advice}`)
    const leadMs = options.leadMs ?? 0
    const runOnMs = options.runOnMs ?? 0
    demand(Math.abs(leadMs) + Math.abs(runOnMs) < Infinity, name, "leadMs and runOnMs must be numbers")
    demand(leadMs * runOnMs >= 0, name, "leadMs and runOnMs must both be under 0, or neither")
    demand(!options.output.declaration().guards, name, "cannot run with a guard, which is on by itself")
    demand(!(isCompanionLast(options) && options.output.safeLevel() > 0), name, "its companion is on when safe")
}
