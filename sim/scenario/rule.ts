import type { SimEvent } from "../session/events"
import type { Path } from "./source"

/** One `always` rule with its memory. Both methods give what broke it, if anything did. */
export interface Rule {
    /** Where it is written, under `always`. */
    path: Path
    text: string
    /** Time has passed with nothing changed. It is called before each `note` too. */
    look?(nowMs: number): string | void
    note?(event: SimEvent): string | void
}

/** Follows when one output goes on and off. */
export class Switch {
    level = 0
    sinceMs = -Infinity

    constructor(readonly name: string) {}

    /** If the event turns it on or off: how long it had been the other way. */
    follow(event: SimEvent): number | undefined {
        if (event.kind !== "output" || event.name !== this.name) return undefined
        const hasFlipped = event.value > 0 !== this.level > 0
        this.level = event.value
        if (!hasFlipped) return undefined
        const lastedMs = event.t - this.sinceMs
        this.sinceMs = event.t
        return lastedMs
    }
}

/** A device whose store is erased takes itself for new. */
export function isErasure(event: SimEvent): boolean {
    return event.kind === "step" && event.step === "store" && event.value === "erased"
}

/** The program stops running. */
export function endsLife(event: SimEvent): boolean {
    if (event.kind !== "step") return event.kind === "panic" || event.kind === "reset"
    return event.step === "store" || (event.step === "power" && event.value !== "on")
}
