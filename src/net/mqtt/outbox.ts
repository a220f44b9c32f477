// What waits to be published. It lasts through lost connections and restarts of the link, but not through a reboot.
import { countDroppedOut } from "../status"
import { useOutbox, watchAcknowledgements } from "./connection"
import { ACKNOWLEDGED_PUBLISH, ACKNOWLEDGED_RETAINED_PUBLISH, Field, nextPacketId, packet, PUBLISH } from "./packets"

/**
 * - `once`: at most once, and never late: it is dropped while the link is down.
 * - `state`: retained, and kept until the broker has it; a newer one on its topic takes its place.
 * - `alert`: kept until the broker has it, each one. It may arrive twice.
 */
export type Delivery = "once" | "state" | "alert"

const OUTBOX_BYTES = 3072
/** What an entry costs on the heap beside its packet and its topic. */
const ENTRY_BYTES = 128
/** A broker may answer a forbidden message by closing the connection, which would then never stay up. */
const MOST_LOSSES = 8

const ONCE = 0
const STATE = 1
const ALERT = 2

interface Entry {
    bytes: Buffer
    rank: number
    /** Only of a state. */
    topic: string
    /** What the broker acknowledges; negative while it has been sent and not yet acknowledged, and 0 for `once`. */
    id: number
    /** How many connections have ended after it was sent. */
    losses: number
}

let entries: Entry[]
let usedBytes: number

function heapBytes(entry: Entry): number {
    return ENTRY_BYTES + entry.bytes.length + (entry.topic ?? "").length
}

function removeAt(index: number): Entry {
    const entry = entries[index]
    entries.insert(index, -1)
    usedBytes -= heapBytes(entry)
    return entry
}

function removeWhere(isGone: (entry: Entry) => boolean): void {
    for (let index = entries.length - 1; index >= 0; index--) {
        if (isGone(entries[index])) removeAt(index)
    }
}

function openOutbox(): void {
    entries = []
    useOutbox({ take: takeNext, rewind })
    watchAcknowledgements(acknowledge)
}

/** Makes room by giving up the oldest of the least important; false if that was the new message itself. */
export function addToOutbox(topic: string, payload: string, delivery: Delivery): boolean {
    const rank = delivery === "alert" ? ALERT : delivery === "state" ? STATE : ONCE
    const fields: Field[] = [topic]
    const id = rank === ONCE ? 0 : nextPacketId()
    if (id > 0) fields.push(id)
    fields.push(Buffer.from(payload))
    const added: Entry = {
        bytes: packet(
            rank === ONCE ? PUBLISH : rank === STATE ? ACKNOWLEDGED_RETAINED_PUBLISH : ACKNOWLEDGED_PUBLISH,
            fields,
        ),
        rank,
        topic: rank === STATE ? topic : undefined,
        id,
        losses: 0,
    }
    if (!entries) openOutbox()
    if (rank === STATE) removeWhere(entry => entry.topic === topic)
    entries.push(added)
    usedBytes = (usedBytes ?? 0) + heapBytes(added)
    while (usedBytes > OUTBOX_BYTES) {
        // A sender that is told of a full outbox can try again; one whose message was accepted earlier cannot.
        let least = rank === ONCE ? entries.length - 1 : 0
        for (let index = least; index < entries.length; index++) {
            if (entries[index].rank < entries[least].rank) least = index
        }
        countDroppedOut()
        if (removeAt(least) === added) return false
    }
    return true
}

/** The next packet to send, oldest first. */
function takeNext(): Buffer {
    for (let index = 0; index < entries.length; index++) {
        const entry = entries[index]
        if (entry.id < 0) continue
        if (entry.id > 0) entry.id = -entry.id
        else removeAt(index)
        return entry.bytes
    }
    return undefined
}

function acknowledge(id: number): void {
    removeWhere(entry => entry.id === -id)
}

/** After a lost connection. Each session is a clean one, so what is sent again is a new message to the broker. */
function rewind(): void {
    removeWhere(entry => {
        if (entry.id < 0) entry.losses++
        entry.id = Math.abs(entry.id)
        const isGone = entry.id === 0 || entry.losses >= MOST_LOSSES
        if (isGone) countDroppedOut()
        return isGone
    })
}
