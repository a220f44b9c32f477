// The page's timeline: what happened, in the terminal's words, and bounded.
import { stripVTControlCharacters } from "node:util"
import type { SimEvent } from "../session/events"
import { Timeline } from "../report/timeline"

export type Tone = "decision" | "plain" | "good" | "step" | "warning" | "failure"

export interface Entry {
    /** Counts up from 1. */
    id: number
    t: number
    tone: Tone
    text: string
    /** Routine entries are dropped on their own, so that a month of switchings does not push a crash out. */
    isRoutine: boolean
    /** Marked on the plots. */
    isCrash: boolean
}

export interface JournalView {
    entries: Entry[]
    /** The ids below which entries have been dropped. */
    keptFrom: { routine: number; notable: number }
    dropped: number
}

export const MOST_ENTRIES = 3000
const LONGEST_TEXT = 600
/** An output that switches this soon after a decision which says so needs no line of its own. */
const ECHO_MS = 2000

function toneOf(event: SimEvent): Tone {
    switch (event.kind) {
        case "decision":
        case "output":
            return "decision"
        case "step":
            return "step"
        case "start":
        case "clear":
            return "good"
        case "alert":
            return "warning"
        case "link":
            return event.isUp ? "good" : "warning"
        case "panic":
        case "refused":
            return "failure"
        case "exit":
            return event.reason === "crash" ? "failure" : "plain"
        case "check":
            return ({ passed: "good", skipped: "warning", failed: "failure" } as const)[event.verdict]
        default:
            return "plain"
    }
}

export class Journal {
    latestId = 0

    private readonly words = new Timeline()
    private readonly routine: Entry[] = []
    private readonly notable: Entry[] = []
    private decision = { t: -Infinity, text: "" }

    note(event: SimEvent): void {
        const said = event.kind === "note" ? event.text : this.words.describe(event)
        if (!said) return
        const whole = stripVTControlCharacters(said).trim().replace(/^> /, "")
        if (event.kind === "decision") this.decision = event
        if (event.kind === "output" && event.t - this.decision.t < ECHO_MS && this.decision.text.includes(whole)) return

        const text = whole.length > LONGEST_TEXT ? `${whole.slice(0, LONGEST_TEXT)}…` : whole
        const isRoutine = ["decision", "output", "log", "network"].includes(event.kind)
        const list = isRoutine ? this.routine : this.notable
        const isCrash = event.kind === "panic" || (event.kind === "exit" && event.reason === "crash")
        list.push({ id: ++this.latestId, t: event.t, tone: toneOf(event), text, isRoutine, isCrash })
        if (list.length > MOST_ENTRIES) list.shift()
    }

    after(id: number): JournalView {
        const { routine, notable } = this
        return {
            entries: [...routine, ...notable].filter(entry => entry.id > id).sort((a, b) => a.id - b.id),
            keptFrom: { routine: routine[0]?.id ?? 0, notable: notable[0]?.id ?? 0 },
            dropped: this.latestId - routine.length - notable.length,
        }
    }
}
