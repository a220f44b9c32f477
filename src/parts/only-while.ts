// Holds an output off while a condition is not met.
import * as ds from "@devicescript/core"
import type { Actuator } from "./actuator"
import { Condition, follow, isPart, nameOf, numberFor } from "./condition"
import { Block, Bond } from "./limits"

/** For a condition that can change with no word, as a schedule does. */
const LOOK_EVERY_MS = 900

export class OnlyWhile implements Bond {
    private wasMet: boolean

    constructor(
        private readonly output: Actuator,
        private readonly condition: Condition,
    ) {
        this.wasMet = false
        follow(condition, this)
    }

    /** A flow comes only once the pump runs. To run a companion for a switch or a schedule would be of no use. */
    mayComeWithCompanion(): boolean {
        return typeof this.condition === "function" || isPart(this.condition) || this.isMet()
    }

    look(): void {
        if (this.isMet() === this.wasMet) return
        this.wasMet = !this.wasMet
        this.output.wake()
    }

    blockOn(): Block | undefined {
        return this.isMet() ? undefined : "condition"
    }

    describe(): string {
        if (typeof this.condition === "function") return "its condition is not met"
        return `${nameOf(this.condition)} is ${numberFor(this.output.name, this.condition) === undefined ? "not known" : "off"}`
    }

    asksFor(): boolean {
        return false
    }

    dueMs(): number {
        const isIdle = !this.output.isOn() && this.output.wishedLevel() === 0
        return isIdle || isPart(this.condition) ? Infinity : ds.millis() + LOOK_EVERY_MS
    }

    private isMet(): boolean {
        return (numberFor(this.output.name, this.condition) ?? 0) > 0
    }
}
