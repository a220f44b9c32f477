// The one actor that writes flash, and its ration of writes.
import { clearAlert, raiseAlert } from "../parts/alerts"
import { setStoreWriter, Stored, storedRecords } from "./stored"
import { Actor, actor } from "../kernel/actor"
import { demand } from "../kernel/errors"
import { Reply, Wait } from "../kernel/wait"
import { loadRecord, slotKey, writeRecord } from "./record"

/** A request to write at once, or the minute's tick. */
type Request = { record: Stored<unknown>; reply?: Reply<boolean> } | undefined

const TICK_MS = 60_000
/** 30 writes a day are earned. With what can be saved up or owed, a day stays under 48. */
const TICKS_PER_WRITE = 48
const MOST_SAVED_UP = 4
const MOST_OWED = 6
const TICKS_UNTIL_ALL_DUE = 6 * 60
const SAVE_TIMEOUT_MS = 1500
const ALERT = "store"

let store: Actor<void, Request>
let allowance: number
let turn: number
let ticks: number

export async function loadStored(): Promise<void> {
    for (const record of storedRecords) {
        await loadRecord(record)
        if (!record._damage) continue
        const outcome = record._damage === "lost" ? "its default" : "the last good copy"
        raiseAlert(ALERT, `stored state "${record.key}" was unreadable; using ${outcome}`, record.key)
    }
}

export function checkStored(): void {
    const keys: Record<string, boolean> = {}
    for (const record of storedRecords) {
        demand(!keys[slotKey(record, 0)], record.key, "two parts or stored values have this name")
        keys[slotKey(record, 0)] = true
        demand(record._version === (record._version & 0xff), record.key, "a version is a whole number up to 255")
    }
}

/** The record's JSON if it needs writing. A damaged record is written again, which mends it. */
function pendingText(record: Stored<unknown>): string | undefined {
    try {
        const text = JSON.stringify(record.value) ?? "null"
        return text !== record._savedText || record._damage ? text : undefined
    } catch {
        raiseAlert(ALERT, `cannot store "${record.key}": it is not JSON`, record.key)
        return undefined
    }
}

async function flush(record: Stored<unknown>): Promise<boolean> {
    const text = pendingText(record)
    if (record._isDue) record._isDue = false
    if (!text) return true
    allowance = Math.max(allowance - 1, -MOST_OWED)
    let problem = await writeRecord(record, text)
    // Both slots, or a second tear would fall back past what the first one cost.
    if (!problem && record._damage) problem = await writeRecord(record, text)
    if (problem) {
        raiseAlert(ALERT, `cannot store "${record.key}": ${problem}`, record.key)
        return false
    }
    delete record._damage
    clearAlert(ALERT, record.key)
    return true
}

/** Records that asked go first. The others take turns, and only with writes that could not be saved up. */
async function tick(): Promise<void> {
    allowance = Math.min(allowance + 1 / TICKS_PER_WRITE, MOST_SAVED_UP)
    // Or a record that asks all the time would starve the rest.
    if (++ticks % TICKS_UNTIL_ALL_DUE === 0)
        for (const record of storedRecords) if (pendingText(record)) record.saveSoon()
    for (let count = storedRecords.length; count > 0 && allowance >= 1; count--) {
        const record = storedRecords[(turn + count) % storedRecords.length]
        if (!record._isDue && allowance < MOST_SAVED_UP) continue
        const before = allowance
        await flush(record)
        if (allowance < before) {
            turn = (turn + count - 1) % storedRecords.length
            return
        }
    }
}

/** Not by `call`, whose errors would take code and heap only to be caught here. */
async function askToWrite(record: Stored<unknown>): Promise<boolean> {
    const reply = new Wait<boolean>(store)
    return store.send({ record, reply }) && (await reply.until(SAVE_TIMEOUT_MS)) === true
}

export function storeActor(): Actor<void, Request> {
    // The first turn comes ten minutes after boot, so that even a board with frequent power cuts keeps something.
    allowance = MOST_SAVED_UP - 10 / TICKS_PER_WRITE
    turn = ticks = 0
    store = actor<void, Request>({
        init: self => {
            self.sendEvery(TICK_MS, undefined)
        },
        handle: async (_, request) => {
            if (!request) await tick()
            else if (request.reply) request.reply.send(await flush(request.record))
            else {
                const before = allowance
                if (pendingText(request.record)) request.record.countChange()
                await flush(request.record)
                allowance = before
            }
        },
    })
    setStoreWriter(askToWrite, (record, delayMs) => store.sendAfter(delayMs, { record }))
    return store
}
