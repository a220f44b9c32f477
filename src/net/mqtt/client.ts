// Publishing and subscribing, for firmware and for the rest of the link.
import { Actor } from "../../kernel/actor"
import { demand, ExitReason } from "../../kernel/errors"
import { observe, Process } from "../../kernel/process"
import { remove } from "../../kernel/scheduler"
import { countDroppedIn, countDroppedOut, networkStatus } from "../status"
import { flushOutbox, hasRoom, sendSubscribe, sendUnsubscribe, watchConnection } from "./connection"
import { addToOutbox, Delivery } from "./outbox"
import { Subscription, subscriptions } from "./subscriptions"

const LARGEST_MESSAGE_BYTES = 1024
/** Each message that comes in is compared with all of them. */
const MOST_SUBSCRIPTIONS = 32

/** A message from the broker, as `subscribe` hands it over. */
export interface MqttMessage {
    topic: string
    payload: string
    /** The broker had stored it before the subscription, or this connection, began. Do not obey such a command. */
    isRetained: boolean
}

/**
 * Filters to give up at the next answered ping. An actor that restarts subscribes again at once, and aedes can take
 * an UNSUBSCRIBE and a SUBSCRIBE that come together in the wrong order.
 */
let abandoned: string[]

/**
 * Sends a message to the MQTT broker, by default as `once`. It never waits. False when the message was dropped: too
 * large, no room, or `once` while offline.
 */
export function publish(topic: string, payload: string, delivery?: Delivery): boolean {
    // A broker answers a bad topic by closing the connection, and a kept message would do that again and again.
    demand(topic && !topic.includes("+") && !topic.includes("#") && !topic.includes("\0"), topic, "not an MQTT topic")
    const isKept = delivery === "state" || delivery === "alert"
    const isTooLarge = Buffer.from(topic).length + Buffer.from(payload).length > LARGEST_MESSAGE_BYTES
    if (isTooLarge || !(isKept || networkStatus().isOnline)) return countDroppedOut()
    const isAccepted = addToOutbox(topic, payload, delivery)
    flushOutbox()
    return isAccepted
}

/**
 * Listens to an MQTT topic. It sends a running actor what `wrap` makes of each message, until that ends or calls the
 * function that this gives.
 */
export function subscribe<State, Message>(
    filter: string,
    receiver: Actor<State, Message>,
    wrap: (message: MqttMessage) => Message,
): () => void {
    const levels = filter.split("/")
    for (let index = 0; index < levels.length; index++) {
        const level = levels[index]
        const isWildcard = level === "+" || (level === "#" && index === levels.length - 1)
        const isPlain = !level.includes("+") && !level.includes("#") && !level.includes("\0")
        demand(filter && (isWildcard || isPlain), filter, "not an MQTT topic filter")
    }
    const subscription: Subscription = {
        filter,
        receive: (payload, topic, isRetained) => {
            if (!receiver.send(wrap({ topic, payload, isRetained }))) countDroppedIn()
        },
    }
    const wildcardAt = filter.includes("+") ? filter.indexOf("+") : filter.indexOf("#")
    // Without the slash, as "a/#" also matches "a".
    if (wildcardAt >= 0) subscription.prefix = filter.slice(0, Math.max(0, wildcardAt - 1))
    listenAs(receiver, subscription)
    return () => stopListening(subscription)
}

export function listen(subscription: Subscription): void {
    demand(subscriptions().length < MOST_SUBSCRIPTIONS, subscription.filter, "too many subscriptions")
    subscriptions().push(subscription)
    sendSubscribe(subscription.filter)
}

export function listenAs(owner: Process, subscription: Subscription): void {
    demand(owner.isRunning(), owner.label(), "is not running")
    if (!abandoned) {
        abandoned = []
        observe(forget)
        watchConnection(unsubscribeAbandoned)
    }
    subscription.owner = owner
    listen(subscription)
}

export function stopListening(subscription: Subscription): void {
    if (!remove(subscriptions(), subscription) || !networkStatus().isOnline) return
    if (!abandoned.includes(subscription.filter)) abandoned.push(subscription.filter)
}

function unsubscribeAbandoned(): void {
    while (abandoned.length > 0 && hasRoom()) {
        const filter = abandoned.pop()
        if (!isSubscribed(filter)) sendUnsubscribe(filter)
    }
}

function isSubscribed(filter: string): boolean {
    return subscriptions().some(subscription => subscription.filter === filter)
}

function forget(process: Process, reason?: ExitReason): void {
    if (!reason) return
    for (const subscription of subscriptions().slice()) if (subscription.owner === process) stopListening(subscription)
}
