import type { Snapshot } from "../session/firmware-view"
import { formatDuration } from "../../support/duration"
import type { Condition } from "./expectations"
import type { TimedExpectation } from "./scenario"

/** A condition over time: it must come true by `within`, and from then on hold for `for`. */
export class Watch {
    readonly text: string
    /** When it must next be looked at, at the latest. */
    dueMs: number
    private hasComeTrue = false

    constructor(
        readonly condition: Condition,
        readonly expectation: TimedExpectation,
    ) {
        const { atMs, withinMs, forMs } = expectation
        const span = (word: string, ms: number): string => (ms ? ` ${word} ${formatDuration(ms)}` : "")
        this.text = `at ${formatDuration(atMs)}, ${condition.text}${span("within", withinMs)}${span("for", forMs)}`
        this.dueMs = atMs + withinMs
    }

    /** Undefined while it is open; else whether it failed, and how. */
    look(nowMs: number, snapshot?: Snapshot): { failure?: string } | undefined {
        const { forMs, withinMs } = this.expectation
        const mismatch = this.condition.mismatch(snapshot)
        if (mismatch === undefined) {
            if (!this.hasComeTrue) this.dueMs = Math.min(nowMs, this.dueMs) + forMs
            this.hasComeTrue = true
            return nowMs >= this.dueMs ? {} : undefined
        }
        if (!this.hasComeTrue && nowMs < this.dueMs) return undefined
        return { failure: forMs || withinMs ? `at ${formatDuration(nowMs)} ${mismatch}` : mismatch }
    }
}
