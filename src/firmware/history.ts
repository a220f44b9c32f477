// Why the program started, whether it keeps failing, and its latest crashes.
import { Stored, stored } from "../store/stored"
import { jsonBytes } from "../store/json"
import { MAX_JSON_BYTES } from "../store/record"

export interface StoredCrash {
    /** The child's id. */
    id: string
    /** The start of the error's message. */
    message: string
    /** Program counters, innermost first, which `weensy monitor` shows as source lines. */
    stack: number[]
}

interface BootRecord {
    /** Why the present run began. */
    why: string
    /** Why the program is about to restart itself. */
    next?: string
    /** Panics and give-ups with no long, healthy run between. */
    fails: number
    /** Whether the present run is in safe mode. */
    safe?: boolean
}

/** "reporting": outputs are held safe and the mind is off. "bare": safe mode failed too, so sensors and link are off. */
export type Mode = "normal" | "reporting" | "bare"

/** A panic leaves the clock running and takes 5.2 s, while from power-on the program is up within two. */
const WARM_UPTIME_MS = 5500
const FAILS_TO_SAFE_MODE = 4
/** At this the wait stops growing and the record stops changing, so a loop of panics does not wear the flash. */
const MOST_FAILS = 9
const FIRST_RETRY_MS = 10 * 60_000
const CRASHES_KEPT = 3
export const CLOCK_WRAP = "clock wrap"
export const RETRY = "retry after safe mode"

let boot: Stored<BootRecord>
let crashes: Stored<[id: string, message: string, ...stack: number[]][]>

export function declareHistory(): void {
    boot = stored<BootRecord>("!boot", { version: 1, initial: { why: "", fails: 0 } })
    crashes = stored("!crashes", { version: 1, initial: [] })
}

export function isFirstBoot(): boolean {
    return boot._sequence === undefined && !boot._damage
}

/** Works out why the program has started, and how it should run. */
export function beginRun(startUptimeMs: number): Mode {
    const before = boot.value
    const isWarm = before.next ? before.next !== CLOCK_WRAP : startUptimeMs > WARM_UPTIME_MS && !isFirstBoot()
    const why = before.next ?? (isWarm ? "panic" : "power")
    const fails = !isWarm ? 0 : why === RETRY ? before.fails : Math.min(before.fails + 1, MOST_FAILS)
    const safe = fails >= FAILS_TO_SAFE_MODE && why !== RETRY
    boot.value = { why, fails, safe }
    return !safe ? "normal" : before.safe ? "bare" : "reporting"
}

/** What is not needed for control, and might be the cause, can then stay out of the next try. */
export function isOneFailureFromSafeMode(): boolean {
    return !!boot && !boot.value.safe && boot.value.fails >= FAILS_TO_SAFE_MODE - 1
}

export async function saveRun(): Promise<boolean> {
    return await boot.save()
}

export function retryAfterMs(): number {
    return FIRST_RETRY_MS << (boot.value.fails - FAILS_TO_SAFE_MODE)
}

export async function markHealthy(): Promise<void> {
    boot.value.fails = 0
    await boot.save()
}

export async function noteRestart(reason: string): Promise<void> {
    boot.value.next = reason.slice(0, 60)
    // Both reasons together may not fit, and the new one matters more.
    boot.value.why = ""
    await boot.save()
    await crashes.save()
}

export function noteCrash(id: string, message: string, stack: number[]): void {
    const kept = crashes.value
    const start = message.slice(0, 32)
    // A part that fails in the same way all day is one report, and costs one write.
    for (const crash of kept) if (crash[0] === id && crash[1] === start) return
    kept.push([id, start])
    kept[kept.length - 1].pushRange(stack.slice(0, 2))
    while (kept.length > CRASHES_KEPT || jsonBytes(JSON.stringify(kept)).length > MAX_JSON_BYTES) kept.shift()
    crashes.saveSoon()
}

/** "power", "panic", "clock wrap", "retry after safe mode", or what made the root supervisor give up. */
export function lastRestartReason(): string {
    return boot?.value.why
}

/** The last few different crashes, oldest first, from before a restart too. */
export function storedCrashes(): StoredCrash[] {
    const list: StoredCrash[] = []
    for (const crash of crashes?.value ?? []) {
        list.push({ id: crash[0], message: crash[1], stack: crash.slice(2) as number[] })
    }
    return list
}
