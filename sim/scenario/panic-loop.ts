// A run in which the firmware never stays up must not pass for a good one, just because nothing was expected of it.
import { MINUTE_MS } from "../../support/duration"
import { INJECTED_PANIC } from "../session/command-queue"
import type { EventOf, SimEvent } from "../session/events"

/** Fewer may be bad luck, unless the firmware does not come up even with nothing done to it. */
const LOOPING_BOOTS = 3

export class PanicLoop {
    private readonly lives: { startMs: number; panic?: EventOf<"panic"> }[] = []

    constructor(private readonly failsByItself: boolean) {}

    note(event: SimEvent): void {
        const life = this.lives.at(-1)
        if (event.kind === "boot") this.lives.push({ startMs: event.t })
        if (event.kind === "panic" && event.code !== INJECTED_PANIC && life) life.panic = event
    }

    /**
     * Says so if every boot has ended in a panic. A scenario may check what a firmware does that has worked and then
     * keeps failing, and its own checks then decide.
     */
    failure(endMs: number, hasChecks: boolean): string | undefined {
        const { lives } = this
        const first = lives[0]?.panic
        if (!first || (lives.length < LOOPING_BOOTS && !this.failsByItself)) return undefined
        if (hasChecks && first.t >= MINUTE_MS) return undefined
        const longestMs = lives.reduce((most, { startMs, panic }) => Math.max(most, (panic?.t ?? 0) - startMs), 0)
        const wasCutShort = endMs - lives.at(-1)!.startMs < longestMs + MINUTE_MS
        if (!lives.every((life, index) => life.panic || (index === lives.length - 1 && wasCutShort))) return undefined
        const cause = [first.text, first.source].filter(Boolean).join(", at ")
        return `it panics at every boot, with ${first.code}${cause && ` (${cause})`}`
    }
}
