// Why the program started, and whether it keeps failing.
import { jsonBytes } from "../store/json"
import { Stored, stored } from "../store/stored"

/** All counts begin anew with the power. Fields that an earlier release did not store are optional. */
interface BootRecord {
    /** Why the present run began. */
    why: string
    /** Why the program is about to restart itself. */
    next?: string
    /** Panics and give-ups with no healthy run between. */
    fails: number
    /** Whether the present run is in safe mode. */
    safe?: boolean
    /** Failures that each ended a healthy run, as a leak's do. */
    relapses?: number
    restarts?: number
    /** True until the present run has lasted an hour. */
    young?: boolean
}

/** "reporting": outputs are held safe and the mind is off. "bare": safe mode failed too, so sensors and link are off. */
export type Mode = "normal" | "reporting" | "bare"

export interface Run {
    mode: Mode
    /** The device has never run before, and will know from now on that it has. */
    isFirst: boolean
    /** A power cut ended the last run within its first hour. */
    followsShortRun: boolean
}

/** A panic leaves the clock running and takes 5.2 s, while from power-on the program is up within two. */
const WARM_UPTIME_MS = 5500
/** A run this long ends a series of failures. */
const HEALTHY_AFTER_MS = 10 * 60_000
/** Longer than the rest that an output takes before its first start. */
const SHORT_RUN_MS = 3_600_000
const FAILS_TO_SAFE_MODE = 4
/** At this the wait stops growing and the record stops changing, so a loop of panics does not wear the flash. */
const MOST_FAILS = 9
const RELAPSES_TO_ALERT = 3
const FIRST_RETRY_MS = 10 * 60_000
/** What a record has room for beside its counts. */
const MOST_REASON_BYTES = 112
export const CLOCK_WRAP = "clock wrap"
export const RETRY = "retry after safe mode"
export const REQUESTED = "requested"

let boot: Stored<BootRecord>

export function declareHistory(): void {
    boot = stored<BootRecord>("!boot", { version: 1, initial: { why: "", fails: 0 } })
}

export function isWarmUptime(uptimeMs: number): boolean {
    return uptimeMs > WARM_UPTIME_MS
}

/** Works out why the program has started and how it should run, and stores that. */
export async function beginRun(startUptimeMs: number): Promise<Run> {
    const before = boot.value
    const isNew = boot.hasNeverBeenWritten()
    const why = before.next ?? (isWarmUptime(startUptimeMs) && !isNew ? "panic" : "power")
    const now = recordAfter(before, why)
    boot.value = now
    const isStored = await boot.save()
    return {
        mode: !now.safe ? "normal" : before.safe ? "bare" : "reporting",
        isFirst: isNew && isStored,
        followsShortRun: !!before.young && why === "power",
    }
}

function recordAfter(before: BootRecord, why: string): BootRecord {
    const now = { why, fails: 0, safe: false, relapses: 0, restarts: 0, young: true }
    if (why === "power" || why === CLOCK_WRAP) return now
    now.restarts = (before.restarts ?? 0) + (before.fails < MOST_FAILS ? 1 : 0)
    if (why === REQUESTED) return now
    now.relapses = (before.relapses ?? 0) + (before.fails === 0 ? 1 : 0)
    now.fails = why === RETRY ? before.fails : Math.min(before.fails + 1, MOST_FAILS)
    now.safe = why !== RETRY && now.fails >= FAILS_TO_SAFE_MODE
    return now
}

/** What is not needed for control, and might be the cause, can then stay out of the next try. */
export function isOneFailureFromSafeMode(): boolean {
    return boot.value.fails >= FAILS_TO_SAFE_MODE - 1
}

export function keepsRelapsing(): boolean {
    return boot.value.relapses >= RELAPSES_TO_ALERT
}

export function retryAfterMs(): number {
    return FIRST_RETRY_MS << (boot.value.fails - FAILS_TO_SAFE_MODE)
}

/** True at the moment when a run that followed failures has proved healthy. */
export async function noteRunTime(runMs: number): Promise<boolean> {
    const record = boot.value
    const hasRecovered = record.fails > 0 && runMs >= HEALTHY_AFTER_MS
    if (hasRecovered) record.fails = 0
    else if (record.young && runMs >= SHORT_RUN_MS) record.young = false
    else return false
    await boot.save()
    return hasRecovered
}

/** With a mark, or what is left might be read as the whole reason. */
function shortened(reason: string): string {
    let kept = reason
    for (let length = MOST_REASON_BYTES; jsonBytes(JSON.stringify(kept)).length > MOST_REASON_BYTES; length--) {
        kept = `${reason.slice(0, length)}…`
    }
    return kept
}

export async function noteRestart(reason: string): Promise<void> {
    boot.value.next = shortened(reason)
    // Both reasons together may not fit, and the new one matters more.
    boot.value.why = ""
    await boot.save()
}

/**
 * Why the program last started: "power", "panic", "requested", "clock wrap", "retry after safe mode", or what failed.
 */
export function lastRestartReason(): string {
    return boot?.value.why
}

/** How often the program has started again since the power came on, or since the reboot for the clock's wrap. */
export function restartCount(): number {
    return boot?.value.restarts ?? 0
}
