// The timeline, newest first. It holds what the server holds, and draws only a page of that.
import { byId, element, keyedList, onPress, segments, setText } from "./dom.js"
import { clock, count } from "./format.js"

const PAGE = 100
const FILTERS = {
    all: () => true,
    decisions: ({ tone }) => tone === "decision",
    incidents: ({ isRoutine }) => !isRoutine,
}

/** "heater on: it is cold" shows what was done first, and its reason more quietly. */
function wording({ text, tone }) {
    return (tone === "decision" ? text.split(/(?<=;) /) : [text]).flatMap(clause => {
        const [, deed, reason = ""] = /^(.*?)(: .*)?$/s.exec(clause)
        return [element("span.deed", {}, deed), reason, " "]
    })
}

export class Timeline {
    entries = []
    dropped = 0
    filter = "all"
    limit = PAGE

    constructor(timeWindow) {
        this.list = keyedList(
            byId("entries"),
            entry => `${this.run} ${entry.id}`,
            entry => {
                const time = element("button.time", { title: "Show this moment in the plots" }, clock(entry.t))
                onPress(time, () => timeWindow.centreOn(entry.t))
                return {
                    node: element(
                        `li.${entry.tone}`,
                        {},
                        time,
                        element("span.dot"),
                        element("span.text", {}, ...wording(entry)),
                    ),
                }
            },
        )
        this.mark = segments(byId("filters"), filter => this.draw({ filter, limit: PAGE }))
        byId("search").addEventListener("input", () => this.draw({ limit: PAGE }))
        onPress(byId("older"), () => this.draw({ limit: this.limit + 5 * PAGE }))
    }

    get query() {
        return this.run ? { run: this.run, after: this.latestId } : {}
    }

    get latestId() {
        return this.entries.at(-1)?.id ?? 0
    }

    get crashesMs() {
        return this.entries.filter(({ isCrash }) => isCrash).map(({ t }) => t)
    }

    update({ run, journal: { entries, keptFrom, dropped } }) {
        const isSameRun = run === this.run
        if (!isSameRun) this.entries = []
        const fresh = entries.filter(({ id }) => id > this.latestId)
        if (isSameRun && fresh.length === 0) return
        const isKept = ({ id, isRoutine }) => id >= (isRoutine ? keptFrom.routine : keptFrom.notable)
        this.draw({ run, dropped, entries: this.entries.filter(isKept).concat(fresh) })
    }

    draw(changes) {
        Object.assign(this, changes)
        const sought = byId("search").value.trim().toLowerCase()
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
