// The connection to the broker. The runtime has one socket, so there is one of these, and its state is the module's.
import * as ds from "@devicescript/core"
import { Actor, actor } from "../../kernel/actor"
import { toError } from "../../kernel/errors"
import { report } from "../../parts/report"
import { loadBroker, theBroker } from "../broker"
import { random } from "../random"
import { closeSocket, openSocket, SocketEvent, writeSocket } from "../socket"
import { countDroppedIn, networkStatus } from "../status"
import { boardId, boardTopic } from "../text"
import {
    CONNACK,
    connectPacket,
    DISCONNECT,
    packet,
    PINGREQ,
    PINGRESP,
    PUBACK,
    PUBLISH,
    RETAINED_PUBLISH,
} from "./packets"
import { nextPacketId, readPackets, resetReader, SUBACK, SUBSCRIBE, SUBSCRIPTION_REFUSED, UNSUBSCRIBE } from "./packets"
import { deliver, subscriptions } from "./subscriptions"

/** Half the keep-alive. */
const PING_PERIOD_MS = 10_000
/** For the whole of connecting, and for any sign of life after a ping. */
const PATIENCE_MS = 10_000
const TICK_MS = 2000
const FIRST_RETRY_MS = 1000
const LONGEST_RETRY_MS = 30_000
/**
 * The socket tells nothing of what the peer has taken, and the Pico W's drops the connection when 4 KB are waiting.
 * So after this many bytes a ping goes out, and publishing waits for its answer.
 */
const WINDOW_BYTES = 1200
/** Keeps one piece of the stream well under the VM's limit of opcodes without a yield. Only tiny messages reach it. */
const WORK_PER_CHUNK = 100

/** Hears of each new connection, and of each answered ping, after which there is room to send. It must not wait. */
export type Watcher = (isNewConnection: boolean) => void

/** Keeps messages until the broker has them. Only a firmware that calls `publish` has one, and carries its code. */
export interface Outbox {
    /** The next packet to send. */
    take: () => Buffer | undefined
    /** The connection has ended. */
    rewind: () => void
}

let connection: Actor<void, boolean>
let outbox: Outbox
let watchers: Watcher[]
let acknowledgers: ((packetId: number) => void)[]
let isSocketOpen: boolean
let isOnline: boolean
let isShownOnline: boolean
let isLent: boolean
let hasPaused: boolean
let borrowedUntilMs: number
let retryAtMs: number
let retryMs: number
let openedAtMs: number
let pingedAtMs: number
/** When the connection counts as hung; Infinity while no answer is due. */
let deadlineMs: number
let isPingOpen: boolean
let unconfirmedBytes: number
let work: number

export function watchConnection(watcher: Watcher): void {
    if (!watchers) watchers = []
    watchers.push(watcher)
}

export function watchAcknowledgements(acknowledge: (packetId: number) => void): void {
    if (!acknowledgers) acknowledgers = []
    acknowledgers.push(acknowledge)
}

export function useOutbox(given: Outbox): void {
    outbox = given
}

export function hasRoom(): boolean {
    return isOnline && unconfirmedBytes < WINDOW_BYTES
}

/** Sends at once, or not at all while offline. All but subscriptions ask `hasRoom` first. */
export function send(bytes: Buffer): void {
    if (!isOnline) return
    write(bytes)
    unconfirmedBytes += bytes.length
    if (unconfirmedBytes >= WINDOW_BYTES && !isPingOpen) ping()
}

export function sendRetained(topic: string, payload: string): void {
    send(packet(RETAINED_PUBLISH, [topic, Buffer.from(payload)]))
}

/** False on each new connection, and again if the broker has lost that word. */
export function hasSaidOnline(): boolean {
    return isShownOnline
}

export function sayOnline(): void {
    sendRetained(boardTopic("status"), "online")
    isShownOnline = isOnline
}

export function flushOutbox(): void {
    let bytes: Buffer
    while (outbox && hasRoom() && (bytes = outbox.take())) send(bytes)
}

/** At QoS 0, so the broker never asks for an acknowledgement (3.8.4). */
export function sendSubscribe(filter: string): void {
    send(packet(SUBSCRIBE, [nextPacketId(), filter, Buffer.alloc(1)]))
}

export function sendUnsubscribe(filter: string): void {
    send(packet(UNSUBSCRIBE, [nextPacketId(), filter]))
}

/** While it is lent, the broker has the board as offline, and the runtime may use the socket. It outlasts restarts. */
export function lendSocket(isWanted: boolean): void {
    isLent = isWanted
    if (isLent) close()
}

/** Whether the last connection was given up only for a request, with no fault since. The broker then still has all it had. */
export function followsPause(): boolean {
    return hasPaused
}

export function isSocketLent(): boolean {
    return isLent
}

/**
 * Asks the broker to hang up without the will, and stays off the socket until then, or until `returnSocket`. To close
 * it here could lose the request.
 */
export function borrowSocket(untilMs: number): void {
    if (isSocketOpen) writeSocket(packet(DISCONNECT, []))
    if (isOnline) hasPaused = true
    noteClosed()
    borrowedUntilMs = untilMs
}

export function returnSocket(): void {
    if (isSocketOpen) return
    closeSocket()
    borrowedUntilMs = ds.millis() + FIRST_RETRY_MS
}

function write(bytes: Buffer): void {
    if (!writeSocket(bytes)) drop("cannot send")
}

function ping(): void {
    pingedAtMs = ds.millis()
    deadlineMs = Math.min(deadlineMs, pingedAtMs + PATIENCE_MS)
    isPingOpen = true
    write(packet(PINGREQ, []))
}

/** With no DISCONNECT, so that the broker publishes the will. */
function close(): void {
    closeSocket()
    noteClosed()
}

function noteClosed(): void {
    isSocketOpen = isOnline = isShownOnline = networkStatus().isOnline = false
    outbox?.rewind()
}

function drop(problem: string): void {
    if (!isSocketOpen) return
    if (hasPaused) hasPaused = false
    // Only a connection that lasted starts the back-off afresh, or two boards with one id would fight at full speed.
    if (isOnline && ds.millis() - openedAtMs > LONGEST_RETRY_MS) retryMs = FIRST_RETRY_MS
    close()
    if (networkStatus().problem !== problem) report("network", "offline", problem)
    networkStatus().problem = problem
    // The jitter keeps a fleet from coming back to a restarted broker all at once.
    const delayMs = (retryMs * (1 + random())) >> 1
    retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS)
    retryAtMs = ds.millis() + delayMs
    connection.sendAfter(delayMs, true)
}

function open(): void {
    const broker = theBroker()
    isSocketOpen = true
    openedAtMs = ds.millis()
    // A TLS handshake takes a microcontroller seconds.
    deadlineMs = openedAtMs + (broker.tls ? 2 : 1) * PATIENCE_MS
    resetReader()
    try {
        openSocket(broker.host, broker.port, broker.tls, onSocketEvent)
    } catch {
        drop("no Wi-Fi")
    }
}

function sendConnect(): void {
    const broker = theBroker()
    // Letters and digits only, and at most 23 of them: the one form of id that every broker must accept (3.1.3.1).
    write(connectPacket(`weensy${boardId()}`, boardTopic("status"), broker.user, broker.password))
}

function onSocketEvent(event: SocketEvent, data?: Buffer | string): void {
    if (!isSocketOpen) return
    try {
        if (!connection.isRunning()) close()
        // An ESP32 queues its attempts, so one that was given up can still open in place of a later one.
        else if (event === "open" && isOnline) drop("the socket was replaced")
        else if (event === "open") sendConnect()
        else if (event !== "data") drop((data as string) || "the broker closed the connection")
        else {
            // Under a flood the answer to a ping comes late, but the broker is plainly alive.
            if (isOnline) deadlineMs = isPingOpen ? ds.millis() + PATIENCE_MS : Infinity
            work = 0
            readPackets(data as Buffer, onPacket)
        }
    } catch (thrown) {
        drop(toError(thrown).message)
    }
}

function onPacket(header: number, body: Buffer, isWhole: boolean): void {
    if (!isSocketOpen) return
    if (!isOnline) {
        if (header !== CONNACK || body.length !== 2) drop("the broker does not speak MQTT")
        else if (body[1] === 4 || body[1] === 5) drop("the broker refused the user or the password")
        else if (body[1]) drop(`the broker refused the connection (code ${body[1]})`)
        else goOnline()
    } else if (header === PUBLISH || header === RETAINED_PUBLISH) onPublish(body, isWhole, header === RETAINED_PUBLISH)
    else if (header === PUBACK) for (const acknowledge of acknowledgers ?? []) acknowledge(body.readUInt16BE(0))
    else if (header === SUBACK && body[2] === SUBSCRIPTION_REFUSED)
        report("network", "denied", "the broker refused a subscription")
    else if (header === PINGRESP && isPingOpen) resume(false)
}

function onPublish(body: Buffer, isWhole: boolean, isRetained: boolean): void {
    const topicEnd = 2 + body.readUInt16BE(0)
    if (work++ > WORK_PER_CHUNK || !(topicEnd <= body.length)) {
        countDroppedIn()
        return
    }
    const payload = isWhole ? body.slice(topicEnd).toString() : undefined
    work += deliver(body.slice(2, topicEnd).toString(), payload, isRetained)
}

function goOnline(): void {
    isOnline = networkStatus().isOnline = true
    networkStatus().problem = undefined
    pingedAtMs = ds.millis()
    report("network", "online")
    resume(true)
}

function resume(isNewConnection: boolean): void {
    deadlineMs = Infinity
    isPingOpen = false
    unconfirmedBytes = 0
    if (isNewConnection) for (const subscription of subscriptions()) sendSubscribe(subscription.filter)
    flushOutbox()
    for (const watcher of watchers ?? []) watcher(isNewConnection)
}

function tick(): void {
    const nowMs = ds.millis()
    if (!isSocketOpen) {
        if (nowMs >= retryAtMs && nowMs >= (borrowedUntilMs ?? 0) && !isLent) open()
    } else if (nowMs >= deadlineMs) drop("the broker does not answer")
    else if (isOnline && nowMs - pingedAtMs >= PING_PERIOD_MS) ping()
}

/** A lost connection is no crash: the actor tries again by itself, for ever, and its start never waits for the broker. */
export function connectionActor(): Actor<void, boolean> {
    // The will of an earlier connection can reach the broker's store after this one's "online".
    subscriptions().push({
        filter: boardTopic("status"),
        receive: (payload, _topic, isRetained) => {
            if (payload !== "online" && !isRetained) isShownOnline = false
        },
    })
    connection = actor<void, boolean>({
        init: async self => {
            // The socket outlives a kill, and a panic too.
            close()
            retryAtMs = 0
            retryMs = FIRST_RETRY_MS
            await loadBroker()
            // With no broker the actor has no timer, and costs nothing more.
            if (!theBroker()) return
            self.sendEvery(TICK_MS, true)
            self.send(true)
        },
        handle: tick,
        terminate: close,
    })
    return connection
}
