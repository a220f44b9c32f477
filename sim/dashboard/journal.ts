// The page's timeline: what happened, in the terminal's words, and bounded.
import { stripVTControlCharacters } from "node:util"
import { printable } from "../../support/terminal"
import { type Action, describeAction } from "../session/action"
import type { SimEvent } from "../session/events"
import { Narrator, type Told } from "../report/narrator"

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
/** The terminal waits two seconds for a decision's switching; a page that a person is watching waits a tenth. */
const IMPATIENCE_MS = 1900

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

    private readonly narrator = new Narrator((_, told) => this.add(told))
    private readonly routine: Entry[] = []
    private readonly notable: Entry[] = []
    private takenBack = 0

    note(event: SimEvent): void {
        if (event.kind === "note") this.add({ t: event.t, text: event.text, event })
        else this.narrator.note(event)
    }

    /** Takes back the line of a step that was not obeyed, if it has one, and says why instead. */
    refuse(t: number, action: Action, why: string): void {
        const step = describeAction(action)
        const last = this.notable.at(-1)
        if (last?.tone === "step" && last.text === printable(step)) {
            this.notable.pop()
            this.takenBack++
        }
        const text = printable(`refused: ${step} (${why})`)
        this.add({ t, text, event: { t, kind: "refused", text } })
    }

    /** Tells what was held back in case more would follow. */
    passTime(nowMs: number): void {
        this.narrator.passTime(nowMs + IMPATIENCE_MS)
    }

    private add({ t, text: said, event }: Told): void {
        const whole = stripVTControlCharacters(said).trim().replace(/^> /, "")
        const text = whole.length > LONGEST_TEXT ? `${whole.slice(0, LONGEST_TEXT)}…` : whole
        const isRoutine = ["decision", "output", "learned", "log", "network"].includes(event.kind)
        const list = isRoutine ? this.routine : this.notable
        const isCrash = event.kind === "panic" || (event.kind === "exit" && event.reason === "crash")
        list.push({ id: ++this.latestId, t, tone: toneOf(event), text, isRoutine, isCrash })
        if (list.length > MOST_ENTRIES) list.shift()
    }

    after(id: number): JournalView {
        const { routine, notable } = this
        return {
            entries: [...routine, ...notable].filter(entry => entry.id > id).sort((a, b) => a.id - b.id),
            keptFrom: { routine: routine[0]?.id ?? 0, notable: notable[0]?.id ?? 0 },
            dropped: this.latestId - this.takenBack - routine.length - notable.length,
        }
    }
}
