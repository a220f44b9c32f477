// The failures of a mind that supervision does not end: it hangs, or it crashes too slowly for anyone to give up.
import * as ds from "@devicescript/core"
import { describeReason, ExitReason, isClean } from "../kernel/errors"
import { quietForMs } from "../kernel/liveness"
import { observe, Process } from "../kernel/process"
import { childOf } from "../otp/child"
import { Supervisor } from "../otp/supervisor"
import { clearAlert, raiseAlert } from "../parts/alerts"

const HUNG_AFTER_MS = 10 * 60_000
/** More than make the root give up, which has an alert of its own. */
const CRASHES_TO_ALERT = 7
/** A mind that has been well for this long starts afresh. */
const WELL_AFTER_MS = 2 * 3_600_000
const ALERT = "mind"

let mind: Process
let crashCount: number
/** Undefined while all is well. */
let wellAtMs: number

export function watchMind(watched: Process): void {
    mind = watched
    crashCount = 0
    observe(countCrash)
}

function countCrash(process: Process, reason?: ExitReason): void {
    if (!reason || isClean(reason) || !isPartOfMind(process)) return
    wellAtMs = ds.millis() + WELL_AFTER_MS
    if (++crashCount < CRASHES_TO_ALERT) return
    raiseAlert(ALERT, `${process.label()} keeps crashing (${describeReason(reason)}), so control is not to be trusted`)
}

function isPartOfMind(process: Process | undefined): boolean {
    return !!process && (process === mind || isPartOfMind(childOf(process)?.parent()))
}

/** Call it about once a minute, or more often. */
export function checkMind(): void {
    if (mind) checkForHang(mind)
    if (ds.millis() < (wellAtMs ?? Infinity)) return
    wellAtMs = undefined
    crashCount = 0
    clearAlert(ALERT)
}

/**
 * It is not restarted: it may be in a `ds.sleep` that cannot be seen, and would then do its work twice. Its outputs
 * fall back when their leases end.
 */
function checkForHang(process: Process): void {
    if (process instanceof Supervisor) {
        for (const child of process.childList()) checkForHang(child.process)
    } else if (process.takesMessages() && quietForMs(process) >= HUNG_AFTER_MS) {
        wellAtMs = ds.millis() + WELL_AFTER_MS
        raiseAlert(ALERT, `${process.label()} hangs, and controls nothing; restart the board, and mend the firmware`)
    }
}
