// An actuator's running time in any 24 hours. Time is reserved in flash before it is used, so no power cut hides a run.
import * as ds from "@devicescript/core"
import { Stored } from "../store/stored"

/** Places in an actuator's stored list. From HOURS on come the seconds used in each hour, the present one first. */
export const OVERRIDE = 0
const RESERVED_SECONDS = 1
const STEPS_INTO_HOUR = 2
const HOURS = 3

/** With the hour that has begun, these cover any 24 hours. */
const HOURS_KEPT = 25
const STEP_MS = 10 * 60_000
const STEPS_PER_HOUR = 6
/** A refused write is not tried again at once, for the flash's sake. */
const RETRY_MS = 10 * 60_000

/** A board has no calendar, so time without power counts as no time, and the ledger errs toward less running. */
export class Budget {
    /** Up to when the present run has been taken from the budget. The actuator sets it when a run begins. */
    spentUntilMs: number
    private stepEndMs: number
    private retryAtMs: number

    constructor(
        private readonly record: Stored<number[]>,
        private readonly totalSeconds: number,
        private readonly chunkSeconds: number,
    ) {
        const ledger = record.value
        while (ledger.length <= HOURS) ledger.push(0)
        // What was reserved may have been used, and so may what a damaged record no longer tells.
        ledger[HOURS] += ledger[RESERVED_SECONDS]
        if (record._damage) ledger[HOURS] += record._damage === "lost" ? totalSeconds : chunkSeconds
        ledger[RESERVED_SECONDS] = 0
        this.spentUntilMs = ds.millis()
        this.stepEndMs = ds.millis() + STEP_MS
        this.retryAtMs = 0
    }

    /** What may be used without another write. */
    reservedMs(): number {
        return 1000 * this.record.value[RESERVED_SECONDS]
    }

    /** What could be reserved now. */
    leftMs(): number {
        if (ds.millis() < this.retryAtMs) return this.reservedMs()
        const ledger = this.record.value
        let left = this.totalSeconds
        for (let index = HOURS; index < ledger.length; index++) left -= ledger[index]
        return 1000 * left
    }

    /** Takes the present run from the budget, up to now. */
    spend(): void {
        const ledger = this.record.value
        const seconds = Math.ceil((ds.millis() - this.spentUntilMs) / 1000)
        this.spentUntilMs = ds.millis()
        this.age()
        ledger[HOURS] += seconds
        ledger[RESERVED_SECONDS] = Math.max(0, ledger[RESERVED_SECONDS] - seconds)
    }

    async reserve(): Promise<void> {
        const ledger = this.record.value
        const before = ledger[RESERVED_SECONDS]
        const wanted = Math.min(this.chunkSeconds, this.leftMs() / 1000)
        if (wanted <= before) return
        ledger[RESERVED_SECONDS] = wanted
        // Set first, so that a kill during the write is treated like a refusal.
        this.retryAtMs = ds.millis() + RETRY_MS
        if (await this.record.save()) this.retryAtMs = 0
        else ledger[RESERVED_SECONDS] = before
    }

    age(): void {
        const ledger = this.record.value
        for (; ds.millis() >= this.stepEndMs; this.stepEndMs += STEP_MS) {
            // An empty ledger stands still, and so is never written.
            if (ledger.length === HOURS + 1 && !ledger[HOURS]) continue
            if (++ledger[STEPS_INTO_HOUR] < STEPS_PER_HOUR) continue
            ledger.insert(HOURS, 1)
            ledger[STEPS_INTO_HOUR] = ledger[HOURS] = 0
            while (ledger.length > HOURS + HOURS_KEPT || (ledger.length > HOURS + 1 && !ledger[ledger.length - 1])) {
                ledger.pop()
            }
        }
    }
}
