// The alerts that stand now, as Home Assistant shows them.
import { activeAlerts, Alert } from "../../parts/alerts"
import { toJson } from "../text"
import { LONGEST_TEXT, noteChanges } from "./events"
import { textState } from "./values"

/** A long message needs one piece of heap of its length, which a board cannot count on. */
const LONGEST_LIST = 300

let known: Alert[]
let changes = 0

/** Also while offline, so that an alert which comes and goes meanwhile is told afterwards. */
export function watchAlerts(): void {
    const active = activeAlerts()
    // Alerts are only ever added at the end, so this tells that nothing has changed.
    if (known?.length === active.length && known[known.length - 1] === active[active.length - 1]) return
    noteChanges(known ?? [], active)
    known = active.slice()
    changes++
}

export function alertChanges(): number {
    return changes
}

/** As many as fit, newest first. */
function shownAlerts(): Alert[] {
    const shown: Alert[] = []
    let length = 0
    for (let index = known.length - 1; index >= 0; index--) {
        const name = known[index].name
        const text = known[index].text.slice(0, LONGEST_TEXT)
        length += name.length + text.length
        if (length > LONGEST_LIST) break
        shown.push({ name, text })
    }
    return shown
}

export function alertSummary(): string {
    const texts = shownAlerts().map(alert => alert.text)
    return textState(texts.join(" | "))
}

export function alertAttributes(): string {
    const byName: Record<string, string> = {}
    for (const alert of shownAlerts()) if (typeof byName[alert.name] !== "string") byName[alert.name] = alert.text
    return toJson(byName)
}
