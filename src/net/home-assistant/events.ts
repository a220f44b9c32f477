// An event for each alert that is raised or cleared. The broker keeps none for Home Assistant, and Home Assistant
// acknowledges none, so the board keeps those that it may have missed, and tells them again when it is back.
import * as ds from "@devicescript/core"
import { activeAlerts, Alert } from "../../parts/alerts"
import { send } from "../mqtt/connection"
import { ACKNOWLEDGED_PUBLISH, nextPacketId, packet } from "../mqtt/packets"
import { boardTopic, toJson } from "../text"

export const LONGEST_TEXT = 160

const MOST_EVENTS = 16
/** The broker may take this long to notice that Home Assistant is gone: one and a half times its keep-alive. */
const UNNOTICED_MS = 90_000
/** After a power cut, Home Assistant comes up within this time of its broker, with no word that it was away. */
const STARTING_MS = 10 * 60_000
const UNTOLD = Infinity

interface AlertEvent {
    type: "raised" | "cleared"
    alert: Alert
    /** When the broker acknowledged it. */
    toldAtMs: number
    /** While the present connection owes that acknowledgement. */
    packetId?: number
}

let events: AlertEvent[] = []
let isAway: boolean

export function noteChanges(before: Alert[], now: Alert[]): void {
    forgetOld()
    addEvents("cleared", before, now)
    addEvents("raised", now, before)
}

function addEvents(type: AlertEvent["type"], alerts: Alert[], except: Alert[]): void {
    for (const alert of alerts) if (!except.includes(alert)) events.push({ type, alert, toldAtMs: UNTOLD })
    while (events.length > MOST_EVENTS) events.shift()
}

/** An alert that stands is kept however old, as a board that booted during Home Assistant's absence knows nothing of it. */
function forgetOld(): void {
    if (isAway) return
    events = events.filter(event => event.toldAtMs > ds.millis() - STARTING_MS || activeAlerts().includes(event.alert))
}

/** One at a time, so that each is a change of state of its own, for an automation to act on. */
export function tellNextEvent(): void {
    const event = events.find(each => each.toldAtMs === UNTOLD)
    if (!event || event.packetId) return
    const alert = event.alert
    const json = toJson({ event_type: event.type, name: alert.name, text: alert.text.slice(0, LONGEST_TEXT) })
    event.packetId = nextPacketId()
    send(packet(ACKNOWLEDGED_PUBLISH, [boardTopic("alerts/event"), event.packetId, Buffer.from(json)]))
}

export function noteAcknowledgement(packetId: number): void {
    const event = events.find(each => each.packetId === packetId)
    if (!event) return
    event.packetId = undefined
    event.toldAtMs = ds.millis()
}

/** `isNews` if it has only just left, and so has heard all until then. */
export function noteDeparture(isNews: boolean): void {
    if (isNews && !isAway) events = events.filter(event => event.toldAtMs > ds.millis() - UNNOTICED_MS)
    isAway = true
}

export function noteReturn(): void {
    forgetOld()
    for (const event of events) event.toldAtMs = UNTOLD
    isAway = false
}

/** Home Assistant may have come back while the board was not listening. */
export function noteNewConnection(): void {
    for (const event of events) event.packetId = undefined
    if (isAway) noteReturn()
}
