// Who gets a message that comes in.
import { Process } from "../../kernel/process"
import { countDroppedIn } from "../status"

export interface Subscription {
    filter: string
    /** Must not wait. A throw counts the message as dropped. */
    receive(payload: string, topic: string, isRetained: boolean): void
    /** The subscription ends with this process. */
    owner?: Process
    /** The filter up to its first wildcard, if it has one. */
    prefix?: string
    /** It also gets a message that was too large, with no payload. */
    needsOnlyTopic?: boolean
}

let all: Subscription[]

export function subscriptions(): Subscription[] {
    if (!all) all = []
    return all
}

function levelAt(text: string, start: number): string {
    const end = text.indexOf("/", start)
    return text.slice(start, end < 0 ? text.length : end)
}

/** MQTT 3.1.1, 4.7: `+` is one whole level, and `#` is all the rest, or none. Neither stands for a leading `$`. */
function matches(filter: string, topic: string): boolean {
    if (topic[0] === "$" && filter[0] !== "$") return false
    let topicAt = 0
    for (let filterAt = 0; filterAt <= filter.length;) {
        const wanted = levelAt(filter, filterAt)
        if (wanted === "#") return true
        const found = levelAt(topic, topicAt)
        if (topicAt > topic.length || (wanted !== "+" && wanted !== found)) return false
        filterAt += wanted.length + 1
        topicAt += found.length + 1
    }
    return topicAt > topic.length
}

/** Gives how many subscriptions it had to look into, as a measure of the work done. A message too large has no payload. */
export function deliver(topic: string, payload: string | undefined, isRetained: boolean): number {
    let work = 0
    // A copy, as a receiver may end subscriptions.
    for (const subscription of subscriptions().slice()) {
        const prefix = subscription.prefix
        if (prefix === undefined ? subscription.filter !== topic : topic.slice(0, prefix.length) !== prefix) continue
        work++
        try {
            if (prefix !== undefined && !matches(subscription.filter, topic)) continue
            if (payload === undefined && !subscription.needsOnlyTopic) countDroppedIn()
            else subscription.receive(payload, topic, isRetained)
        } catch {
            countDroppedIn()
        }
    }
    return work
}
