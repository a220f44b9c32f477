// Sends discovery messages: the text that the build has made, and what only the board knows.
import * as ds from "@devicescript/core"
import { allNeeds } from "../../../psi/index"
import { discoveryPrefix, theBroker } from "../../broker"
import { hasRoom, send } from "../../mqtt/connection"
import { packet, RETAINED_PUBLISH } from "../../mqtt/packets"
import { defaultDeviceName } from "../../settings"
import { toJson } from "../../text"
import { hasWifi } from "../../wifi"
import { AIMS, numberLimits } from "../aims"
import { hasMovingLimits } from "../declared"
import { repeatStates } from "../publishing"
import { withId } from "./id-mark"
import { noteAnnounced } from "./sweep"
import { discoveryText, NO_ENTITY, nodeId } from "./text"

/** The present round, as indexes of `discoveryText`, and where the next will end. */
let next = 0
let end = 0
let nextEnd = 0
let discoveredAtMs: number
/** Changes when any bound does, and takes less heap than all of them would. */
let boundsDigest: number

export function requestDiscovery(): void {
    nextEnd = Infinity
}

/** A bound's limits move with the band's other side. They go out before its state, which Home Assistant judges by them. */
export function watchLimits(): void {
    let digest = 0
    for (const need of allNeeds()) digest = Math.PI * (Math.PI * digest + (need.low ?? 0)) + (need.high ?? 0)
    if (digest === boundsDigest) return
    boundsDigest = digest
    if (next >= end) next = 0
    // A round under way is not begun again, or bounds that keep changing would never let it end.
    if (next === 0) end = Math.max(end, aimCount())
    else nextEnd = Math.max(nextEnd, aimCount())
}

/** The list begins with a place for each aim of each need. */
function aimCount(): number {
    return AIMS.length * allNeeds().length
}

/** Begins what has been requested, from the start. */
export function beginRound(): void {
    next = 0
    end = nextEnd
    nextEnd = 0
}

/** How long Home Assistant has had every entity; negative while discovery is due or under way. */
export function sinceDiscoveryMs(): number {
    return Math.max(end, nextEnd) === Infinity ? -1 : ds.millis() - discoveredAtMs
}

/** Goes on with the round for as long as there is room. */
export function announceMore(): void {
    while (next < end && hasRoom()) {
        const text = discoveryText(next)
        if (!text) {
            end = 0
            discoveredAtMs = ds.millis()
        } else if (text !== NO_ENTITY) announce(text, next)
        // Home Assistant takes a changed entity for expired, and a broker that restarted may have lost its states.
        if (++next >= end) repeatStates()
    }
}

function announce(text: string, index: number): void {
    const topicEnd = text.indexOf("{")
    const topic = `${discoveryPrefix()}/${withId(text.slice(0, topicEnd)).toString()}`
    if (topic.includes("/wifi_signal/") && !hasWifi()) return
    const isAim = hasMovingLimits() && index < aimCount()
    const limits = isAim ? numberLimits(allNeeds()[Math.idiv(index, AIMS.length)], AIMS[index % AIMS.length]) : {}
    const device = {
        identifiers: [nodeId()],
        name: theBroker().deviceName ?? defaultDeviceName(),
        manufacturer: "weensy",
        model: ds._dcfgString("devName"),
        sw_version: ds._dcfgString("@version"),
    }
    const moreKeys = `,${toJson(Object.assign(limits, { device })).slice(1)}`
    send(packet(RETAINED_PUBLISH, [topic, withId(text.slice(topicEnd, -1)), Buffer.from(moreKeys)]))
    noteAnnounced(topic)
}
