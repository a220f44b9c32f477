// Removes the entities that an earlier firmware had, and this one has not. Only the broker remembers them, so once
// after each boot the board has its own retained discovery messages sent back.
import * as ds from "@devicescript/core"
import { lastRestartReason } from "../../../firmware/history"
import { remove } from "../../../kernel/scheduler"
import { discoveryPrefix } from "../../broker"
import { listen } from "../../mqtt/client"
import { sendRetained, sendUnsubscribe } from "../../mqtt/connection"
import { Subscription, subscriptions } from "../../mqtt/subscriptions"
import { hashOf } from "../../text"
import { nodeId } from "./text"

/** A Pico W takes in 11 KB at once, twice what an ESP32 does. A firmware with more entities has no room for that. */
const MOST_ON_PICO_W = 32
const ROOM_FOR_ENTITIES = 48

/** Hashes of the discovery topics, which would take ten times the heap themselves. Undefined after the sweep. */
let announced: number[] = listWithRoom()
let sweep: Subscription

/** Were it to grow during discovery, it would land beyond those large messages, and split the room that the sweep needs. */
function listWithRoom(): number[] {
    const list: number[] = []
    list.insert(0, ROOM_FOR_ENTITIES)
    list.insert(0, -ROOM_FOR_ENTITIES)
    return list
}

export function noteAnnounced(topic: string): void {
    if (announced && !announced.includes(hashOf(topic))) announced.push(hashOf(topic))
}

/** The messages come back in one burst, and the runtime panics if they do not fit on the heap. So no panic is repeated. */
function isSafeToSweep(): boolean {
    if (lastRestartReason() === "panic") return false
    return announced.length <= MOST_ON_PICO_W || ds._dcfgString("archId") !== "rp2040w"
}

/** Call it after a whole round of discovery. */
export function beginSweep(): void {
    if (announced && !isSafeToSweep()) announced = undefined
    if (sweep || !announced) return
    const prefix = discoveryPrefix()
    sweep = { filter: `${prefix}/+/${nodeId()}/+/config`, prefix, needsOnlyTopic: true, receive: removeIfStale }
    listen(sweep)
}

export function endSweep(): void {
    if (!sweep) return
    remove(subscriptions(), sweep)
    sendUnsubscribe(sweep.filter)
    sweep = announced = undefined
}

/** It does not wait for room, as each answer is a seventh of what it answers. */
function removeIfStale(_payload: string, topic: string, isRetained: boolean): void {
    if (isRetained && !announced.includes(hashOf(topic))) sendRetained(topic, "")
}
