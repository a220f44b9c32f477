import { report } from "./report"

/** A call for a person. */
export interface Alert {
    /** The part or the need that it is about. */
    readonly name: string
    readonly text: string
    /** Tells apart alerts about one part that come and go on their own. */
    readonly topic?: string
}

let alerts: Alert[]

/** The alerts that stand now, oldest first. Do not change the list. */
export function activeAlerts(): Alert[] {
    if (!alerts) alerts = []
    return alerts
}

function indexOfAlert(name: string, topic: string): number {
    for (let index = activeAlerts().length - 1; index >= 0; index--) {
        if (alerts[index].name === name && alerts[index].topic === topic) return index
    }
    return -1
}

/** Raising an alert that stands already does nothing, so it never nags. */
export function raiseAlert(name: string, text: string, topic?: string): void {
    if (indexOfAlert(name, topic) >= 0) return
    alerts.push({ name, text, topic })
    report("alert", name, text)
}

export function clearAlert(name: string, topic?: string): void {
    const index = indexOfAlert(name, topic)
    if (index < 0) return
    alerts.insert(index, -1)
    for (const other of alerts) if (other.name === name) return
    report("clear", name)
}
