import * as ds from "@devicescript/core"
import { remove } from "../kernel/scheduler"
import { sleep } from "../kernel/wait"
import { report } from "./report"

/** A call for a person. */
export interface Alert {
    /** The part or the need that it is about. */
    readonly name: string
    /** What is wrong, in words for a person. */
    readonly text: string
    /** Tells apart alerts about one part that come and go on their own. */
    readonly topic?: string
}

/** A "critical" alert wakes a person, and a "reminder" makes no sound. Any other rings as a message does. */
export type Urgency = "critical" | "reminder"

/** It must not wait or throw. */
export interface AlertListener {
    onRaised: (alert: Alert, urgency?: Urgency) => void
    onCleared: (alert: Alert) => void
}

/** What is remembered of a fault that has gone away, in case it comes back. */
interface Lull {
    readonly name: string
    readonly topic?: string
    /** Since when it is gone; undefined while it is back. */
    sinceMs?: number
    returnCount: number
    /** How long it must stay away before its alert is cleared. */
    proofMs: number
}

/** A fault comes and goes if it is back this soon, or is back twice, each time within the longer time. */
const QUICK_RETURN_MS = 5 * 60_000
const SLOW_RETURN_MS = 2 * 3_600_000
const SHORTEST_PROOF_MS = 10 * 60_000
const PROOF_CHECK_MS = 60_000

let alerts: Alert[]
let lulls: Lull[]
let isClearing: boolean
let listener: AlertListener

/** There is one listener. It first hears of the alerts that stand already. */
export function listenToAlerts(given: AlertListener): void {
    listener = given
    for (const alert of activeAlerts()) given.onRaised(alert)
}

/** The alerts that stand now, oldest first. Do not change the list. */
export function activeAlerts(): Alert[] {
    if (!alerts) alerts = []
    return alerts
}

function findAbout<T extends Alert | Lull>(list: T[], name: string, topic: string): T | undefined {
    if (list) for (const each of list) if (each.name === name && each.topic === topic) return each
    return undefined
}

/**
 * Calls a person, until `clearAlert` or `settleAlert`. `topic` tells apart several alerts of one name. Raising an alert
 * that stands already does nothing, so it never nags.
 */
export function raiseAlert(name: string, text: string, topic?: string, urgency?: Urgency): void {
    const lull = findAbout(lulls, name, topic)
    if (lull?.sinceMs !== undefined) noteReturn(lull)
    if (findAbout(alerts, name, topic)) return
    activeAlerts().push({ name, text, topic })
    report("alert", name, text)
    if (listener) listener.onRaised(findAbout(alerts, name, topic), urgency)
}

/** Raises it anew although it stands, because there is something new to say. */
export function repeatAlert(name: string, text: string, topic?: string, urgency?: Urgency): void {
    remove(activeAlerts(), findAbout(alerts, name, topic))
    raiseAlert(name, text, topic, urgency)
}

/** Ends the alert that was raised with this name and topic, if it stands. */
export function clearAlert(name: string, topic?: string): void {
    const alert = findAbout(alerts, name, topic)
    if (!remove(activeAlerts(), alert)) return
    if (listener) listener.onCleared(alert)
    for (const other of alerts) if (other.name === name) return
    report("clear", name)
}

/** The fault is gone for now. That clears its alert, unless it comes and goes: then it must stay away a while first. */
export function settleAlert(name: string, topic?: string): void {
    if (!findAbout(alerts, name, topic)) return
    if (!lulls) lulls = []
    let lull = findAbout(lulls, name, topic)
    if (!lull) lulls.push((lull = { name, topic, returnCount: 0, proofMs: 0 }))
    if (lull.sinceMs !== undefined) return
    lull.sinceMs = ds.millis()
    if (lull.proofMs === 0) clearAlert(name, topic)
    else if (!isClearing) {
        isClearing = true
        clearWhenProved.start()
    }
}

function noteReturn(lull: Lull): void {
    const awayMs = ds.millis() - lull.sinceMs
    lull.sinceMs = undefined
    if (awayMs > SLOW_RETURN_MS) {
        lull.returnCount = lull.proofMs = 0
    } else if (++lull.returnCount > 1 || awayMs < QUICK_RETURN_MS) {
        lull.proofMs = Math.max(Math.max(lull.proofMs, SHORTEST_PROOF_MS), 2 * awayMs)
    }
}

/** One fiber serves them all, and only while any alert waits. */
async function clearWhenProved(): Promise<void> {
    while (isClearing) {
        await sleep(PROOF_CHECK_MS)
        isClearing = false
        for (const lull of lulls) {
            if (lull.sinceMs === undefined) continue
            if (ds.millis() - lull.sinceMs >= lull.proofMs) clearAlert(lull.name, lull.topic)
            else isClearing = true
        }
    }
}
