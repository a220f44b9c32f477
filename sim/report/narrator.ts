// Tells a run in few lines: one for a change with its reason, and a duty for an output that keeps switching.
import { colors } from "../../support/colors"
import { formatDuration, MINUTE_MS, SECOND_MS } from "../../support/duration"
import { printable } from "../../support/terminal"
import { describeLevel } from "../scenario/expectations"
import type { EventOf, SimEvent } from "../session/events"
import type { Session } from "../session/session"
import { stamped, Timeline } from "./timeline"

/** A decision and a switching this close together are one thing. */
const SAME_MOMENT_MS = 2 * SECOND_MS
/** After so many changes in a row with no reason given, an output is summed up once in each period. */
const DUTY = { afterChanges: 4, periodMs: 30 * MINUTE_MS }
/** What an output does next is then worth seeing. */
const TURNING_POINTS: SimEvent["kind"][] = ["step", "alert", "boot", "panic", "summary"]

/** One output's changes since it was last told of. */
class Duty {
    private level = 0
    private changedMs = -Infinity
    private changesInARow = 0
    private untold?: { fromMs: number; levelMs: number; changes: number }

    /** Whether the change needs a line of its own. */
    follow({ t, value }: EventOf<"output">, hasReason: boolean): boolean {
        const { untold } = this
        if (untold) {
            untold.levelMs += this.level * (t - Math.max(this.changedMs, untold.fromMs))
            untold.changes++
        }
        this.changesInARow = hasReason ? 0 : t - this.changedMs > DUTY.periodMs ? 1 : this.changesInARow + 1
        this.level = value
        this.changedMs = t
        if (!untold && this.changesInARow >= DUTY.afterChanges) this.untold = { fromMs: t, levelMs: 0, changes: 0 }
        return !untold
    }

    latestChange(name: string): EventOf<"output"> {
        return { t: this.changedMs, kind: "output", name, value: this.level }
    }

    isDue(nowMs: number): boolean {
        return this.untold !== undefined && nowMs >= this.untold.fromMs + DUTY.periodMs
    }

    /** Undefined if there is nothing to tell. Unless it `goesOn`, the next changes are told one by one. */
    tell(nowMs: number, goesOn: boolean): string | undefined {
        const { untold } = this
        this.untold = goesOn && untold?.changes ? { fromMs: nowMs, levelMs: 0, changes: 0 } : undefined
        if (!this.untold) this.changesInARow = 0
        if (!untold?.changes) return undefined
        const spanMs = Math.max(1, nowMs - untold.fromMs)
        const levelMs = untold.levelMs + this.level * (nowMs - this.changedMs)
        const span = formatDuration(SECOND_MS * Math.round(spanMs / SECOND_MS))
        const changes = untold.changes === 1 ? "1 change" : `${untold.changes} changes`
        return `at ${Math.round((100 * levelMs) / spanMs)} % for ${span}, in ${changes}; now ${describeLevel(this.level)}`
    }
}

/** A line of the story, without its stamp. For a duty, the event is the output's latest change. */
export interface Told {
    t: number
    text: string
    event: SimEvent
}

export class Narrator {
    private readonly timeline: Timeline
    private readonly duties = new Map<string, Duty>()
    /** Held for a moment, in case the other half follows. */
    private held: EventOf<"output" | "decision">[] = []
    /** Checks that came between the two halves. */
    private readonly queued: Told[] = []

    /** A verbose one tells every event as it is. */
    constructor(
        private readonly print: (line: string, told: Told) => void,
        private readonly isVerbose = false,
    ) {
        this.timeline = new Timeline(isVerbose)
    }

    /** Keeps the story up with the session's clock between events. */
    follow(session: Session): void {
        session.every(SECOND_MS, () => this.passTime(session.nowMs))
    }

    note(event: SimEvent): void {
        // It would come again at each boot, so the command says it once, beside the notes.
        if (event.kind === "warning") return
        this.passTime(event.t)
        if (!this.isVerbose && (event.kind === "output" || event.kind === "decision")) {
            if (event.kind === "decision" && this.held.some(({ kind }) => kind === "decision")) this.tellHeld()
            this.held.push(event)
            return
        }
        const text = this.timeline.describe(event)
        if (text && event.kind === "check" && this.held.length > 0) {
            this.queued.push({ t: event.t, text, event })
            return
        }
        if (text || event.kind === "summary") this.tellHeld()
        if (TURNING_POINTS.includes(event.kind))
            for (const name of this.duties.keys()) this.tellDuty(name, event.t, false)
        if (text) this.tell({ t: event.t, text, event })
    }

    passTime(nowMs: number): void {
        if (nowMs >= this.held[0]?.t + SAME_MOMENT_MS) this.tellHeld()
        if (this.held.length > 0) return
        for (const [name, duty] of this.duties) if (duty.isDue(nowMs)) this.tellDuty(name, nowMs, true)
    }

    private tellHeld(): void {
        this.tellChanges(this.held.splice(0))
        for (const told of this.queued.splice(0)) this.tell(told)
    }

    private tellChanges(held: EventOf<"output" | "decision">[]): void {
        const decision = held.find(event => event.kind === "decision")
        const clauses = decision?.text.split("; ") ?? []
        const changes = held.filter(event => event.kind === "output")
        const names = changes.map(({ name }) => name)
        const isMerged = new Set<number>()
        for (const event of held) {
            if (event.kind === "decision") continue
            const word = event.value > 0 ? "on" : "off"
            const own = clauses.findIndex(clause => clause.startsWith(`${event.name} ${word}: `))
            // An action need not have the name of its output.
            const isFree = (clause: string, at: number): boolean =>
                !isMerged.has(at) && clause.includes(` ${word}: `) && !names.includes(clause.split(` ${word}: `)[0])
            const at = own >= 0 ? own : clauses.findIndex(isFree)
            if (at >= 0) this.tellDuty(event.name, event.t, false)
            if (!this.dutyOf(event.name).follow(event, at >= 0)) continue
            const change = colors.bold(printable(`${event.name} ${describeLevel(event.value)}`))
            const reason = at < 0 ? "" : clauses[at].slice(clauses[at].indexOf(` ${word}: `) + word.length + 1)
            isMerged.add(at)
            this.tell({ t: event.t, text: change + colors.dim(printable(reason)), event })
        }
        const rest = clauses.filter((_, at) => !isMerged.has(at)).join("; ")
        if (!rest) return
        const event: SimEvent = { t: held.at(-1)!.t, kind: "decision", text: rest }
        this.tell({ t: event.t, text: this.timeline.describe(event)!, event })
    }

    private tellDuty(name: string, nowMs: number, goesOn: boolean): void {
        const duty = this.dutyOf(name)
        const text = duty.tell(nowMs, goesOn)
        if (!text) return
        this.tell({ t: nowMs, text: `${colors.bold(printable(name))} ${text}`, event: duty.latestChange(name) })
    }

    private tell(told: Told): void {
        this.print(stamped(told.t, told.text), told)
    }

    private dutyOf(name: string): Duty {
        if (!this.duties.has(name)) this.duties.set(name, new Duty())
        return this.duties.get(name)!
    }
}
