// The timeline, newest first. It holds what the server holds, and draws only a page of that.
import type { Entry } from "../journal"
import { byId, element, keyedList, type List, onPress, type Row, segments, setText } from "./dom"
import { clock, count } from "./format"
import type { View } from "./types"
import type { TimeWindow } from "./window"

const PAGE = 100
const FILTERS: Record<string, (entry: Entry) => boolean> = {
    all: () => true,
    decisions: ({ tone }) => tone === "decision",
    incidents: ({ isRoutine }) => !isRoutine,
}

/** "heater on: it is cold" shows what was done first, and its reason more quietly. */
function wording({ text, tone }: Entry): (Node | string)[] {
    return (tone === "decision" ? text.split(/(?<=;) /) : [text]).flatMap(clause => {
        const [, deed, reason = ""] = /^(.*?)(: .*)?$/s.exec(clause)!
        return [element("span.deed", {}, deed), reason, " "]
    })
}

function createLine(entry: Entry, timeWindow: TimeWindow): Row<Entry> {
    const time = element("button.time", { title: "Show this moment in the plots" }, clock(entry.t))
    onPress(time, () => timeWindow.centreOn(entry.t))
    const text = element("span.text", {}, ...wording(entry))
    return { node: element(`li.${entry.tone}`, {}, time, element("span.dot"), text) }
}

export class Timeline {
    private run?: string
    private entries: Entry[] = []
    private dropped = 0
    private filter = "all"
    private limit = PAGE
    private readonly list: List<Entry>
    private readonly search = byId<HTMLInputElement>("search")
    private readonly mark = segments(byId("filters"), filter => {
        this.filter = filter
        this.draw(PAGE)
    })

    constructor(timeWindow: TimeWindow) {
        const keyOf = (entry: Entry): string => `${this.run} ${entry.id}`
        this.list = keyedList(byId("entries"), keyOf, (entry: Entry) => createLine(entry, timeWindow))
        this.search.addEventListener("input", () => this.draw(PAGE))
        onPress(byId("older"), () => this.draw(this.limit + 5 * PAGE))
    }

    get query(): Record<string, string | number> {
        return this.run ? { run: this.run, after: this.latestId } : {}
    }

    get crashesMs(): number[] {
        return this.entries.filter(({ isCrash }) => isCrash).map(({ t }) => t)
    }

    private get latestId(): number {
        return this.entries.at(-1)?.id ?? 0
    }

    update({ run, journal: { entries, keptFrom, dropped } }: View): void {
        const isSameRun = run === this.run
        if (!isSameRun) this.entries = []
        const fresh = entries.filter(({ id }) => id > this.latestId)
        if (isSameRun && fresh.length === 0) return
        const isKept = ({ id, isRoutine }: Entry): boolean => id >= (isRoutine ? keptFrom.routine : keptFrom.notable)
        this.run = run
        this.dropped = dropped
        this.entries = this.entries.filter(isKept).concat(fresh)
        this.draw(this.limit)
    }

    private draw(limit: number): void {
        this.limit = limit
        const sought = this.search.value.trim().toLowerCase()
        const matches = this.entries
            .filter(FILTERS[this.filter])
            .filter(({ text }) => text.toLowerCase().includes(sought))
        const hasMore = matches.length > this.limit
        this.mark(this.filter)
        this.list(matches.slice(-this.limit).reverse())
        byId("older").hidden = !hasMore
        const dropped = this.dropped > 0 && !hasMore ? `Not kept: ${count(this.dropped, "older line")}.` : ""
        setText(byId("timeline-note"), matches.length === 0 ? `Nothing here. ${dropped}` : dropped)
    }
}
