// The VM's timers hang when its millisecond clock wraps, after 49.7 days. Only a reboot resets that clock.
import * as ds from "@devicescript/core"
import { allActuators } from "../parts/actuator"

const DAY_MS = 24 * 3_600_000

export function isWrapNear(): boolean {
    return ds.millis() > 45 * DAY_MS
}

/** A reboot drops every output: it waits a day for all to be off, then for their minimum times, but not for ever. */
export function isTimeToReboot(): boolean {
    if (!isWrapNear()) return false
    const nowMs = ds.millis()
    for (const output of allActuators()) {
        const canBeCut = nowMs > 48 * DAY_MS || (nowMs > 46 * DAY_MS && nowMs >= output.heldUntilMs())
        if (output.isOn() && !canBeCut) return false
    }
    return true
}
