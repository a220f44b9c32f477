// The latest crashes, kept through restarts.
import { ExitReason } from "../kernel/errors"
import { observe, Process } from "../kernel/process"
import { stackOf } from "../otp/crash"
import { jsonBytes } from "../store/json"
import { MAX_JSON_BYTES } from "../store/record"
import { Stored, stored } from "../store/stored"

/** A crash that the board remembers, as `storedCrashes` gives it. */
export interface StoredCrash {
    /** The child's id. */
    id: string
    /** The start of the error's message. */
    message: string
    /** Program counters, innermost first, which `weensy monitor` shows as source lines. */
    stack: number[]
}

const CRASHES_KEPT = 3

let crashes: Stored<[id: string, message: string, ...stack: number[]][]>

export function declareCrashes(): void {
    crashes = stored("!crashes", { version: 1, initial: [] })
    observe(noteCrash)
}

function noteCrash(process: Process, reason?: ExitReason): void {
    if (!(reason instanceof Error)) return
    const id = process.label()
    const kept = crashes.value
    const start = reason.message.slice(0, 32)
    // A part that fails in the same way all day is one report, and costs one write.
    for (const crash of kept) if (crash[0] === id && crash[1] === start) return
    kept.push([id, start])
    kept[kept.length - 1].pushRange(stackOf(reason).slice(0, 2))
    while (kept.length > CRASHES_KEPT || jsonBytes(JSON.stringify(kept)).length > MAX_JSON_BYTES) kept.shift()
    crashes.saveSoon()
}

/** The last few different crashes, oldest first, from before a restart too. */
export function storedCrashes(): StoredCrash[] {
    const list: StoredCrash[] = []
    for (const crash of crashes?.value ?? []) {
        list.push({ id: crash[0], message: crash[1], stack: crash.slice(2) as number[] })
    }
    return list
}
