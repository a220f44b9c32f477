// Alerts as Home Assistant gets them: what stands now, and an event for each one raised or cleared.
import { activeAlerts, Alert } from "../../parts/alerts"
import { publish } from "../mqtt/client"
import { boardTopic, toJson } from "../text"

/** Home Assistant refuses a longer state. */
const LONGEST_STATE = 255
const LONGEST_TEXT = 160
/** A long message needs one piece of heap of its length, which a board cannot count on. */
const LONGEST_LIST = 480

let known: Alert[]
let changes: number

function announce(type: string, alerts: Alert[], except: Alert[]): void {
    for (const alert of alerts) {
        if (except.includes(alert)) continue
        const event = { event_type: type, name: alert.name, text: alert.text.slice(0, LONGEST_TEXT) }
        publish(boardTopic("alerts/event"), toJson(event), "alert")
    }
}

/** Also while offline, so that an alert which comes and goes meanwhile is told afterwards. */
export function watchAlerts(): void {
    const active = activeAlerts()
    // Alerts are only ever added at the end, so this tells that nothing has changed.
    if (known?.length === active.length && known[known.length - 1] === active[active.length - 1]) return
    announce("cleared", known ?? [], active)
    announce("raised", active, known ?? [])
    known = active.slice()
    changes = (changes ?? 0) + 1
}

export function alertChanges(): number {
    return changes
}

/** As many as fit, newest first. */
function listed(): Alert[] {
    const alerts: Alert[] = []
    let length = 0
    for (let index = known.length - 1; index >= 0; index--) {
        const text = known[index].text.slice(0, LONGEST_TEXT)
        length += known[index].name.length + text.length
        if (length <= LONGEST_LIST) alerts.push({ name: known[index].name, text })
    }
    return alerts
}

export function alertAttributes(): string {
    const byName: Record<string, string> = {}
    for (const alert of listed()) if (typeof byName[alert.name] !== "string") byName[alert.name] = alert.text
    return toJson(byName)
}

export function alertSummary(): string {
    const texts = listed().map(alert => alert.text)
    return texts.join(" | ").slice(0, LONGEST_STATE) || "none"
}
