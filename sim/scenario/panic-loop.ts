// A run in which the firmware never stays up must not pass for a good one, just because nothing was expected of it.
import { MINUTE_MS } from "../../support/duration"
import { INJECTED_PANIC } from "../session/command-queue"
import type { EventOf, SimEvent } from "../session/events"

export class PanicLoop {
    private bootCount = 0
    private readonly panics: EventOf<"panic">[] = []

    note(event: SimEvent): void {
        if (event.kind === "boot") this.bootCount++
        if (event.kind === "panic" && event.code !== INJECTED_PANIC) this.panics.push(event)
    }

    /**
     * Says so if every boot has ended in a panic; the last may have been cut short by the end of the run. A scenario
     * may check what a firmware does that has worked and then keeps failing, and its own checks then decide.
     */
    failure(hasChecks: boolean): string | undefined {
        const [first, second] = this.panics
        if (!second || this.panics.length < this.bootCount - 1 || (hasChecks && first.t >= MINUTE_MS)) return undefined
        const cause = [first.text, first.source].filter(Boolean).join(", at ")
        return `it panics at every boot, with ${first.code}${cause && ` (${cause})`}`
    }
}
