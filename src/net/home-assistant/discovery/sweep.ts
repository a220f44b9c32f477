// Removes the entities that an earlier firmware had, and this one has not. Only the broker remembers them, so once
// after each boot the board has its own retained discovery messages sent back.
import { discoveryPrefix } from "../../broker"
import { listen, stopListening } from "../../mqtt/client"
import { sendRetained } from "../../mqtt/connection"
import { Subscription } from "../../mqtt/subscriptions"
import { nodeId } from "./text"

/** Hashes of the discovery topics, which would take ten times the heap themselves. Undefined after the sweep. */
let announced: number[] = []
let sweep: Subscription

function hashOf(topic: string): number {
    let hash = 0
    for (let at = 0; at < topic.length; at++) hash = (Math.imul(hash, 131) + topic.charCodeAt(at)) | 0
    return hash
}

export function noteAnnounced(topic: string): void {
    if (announced && !announced.includes(hashOf(topic))) announced.push(hashOf(topic))
}

/** Call it after a whole round of discovery. */
export function beginSweep(): void {
    if (sweep || !announced) return
    const prefix = discoveryPrefix()
    sweep = { filter: `${prefix}/+/${nodeId()}/+/config`, prefix, needsOnlyTopic: true, receive: removeIfStale }
    listen(sweep)
}

export function endSweep(): void {
    if (!sweep) return
    stopListening(sweep)
    sweep = announced = undefined
}

/** It does not wait for room, as each answer is a seventh of what it answers. */
function removeIfStale(_payload: string, topic: string, isRetained: boolean): void {
    if (isRetained && !announced.includes(hashOf(topic))) sendRetained(topic, "")
}
