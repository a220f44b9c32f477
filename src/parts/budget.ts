// An actuator's running time in any 24 hours. Time is reserved in flash before it is used, so no power cut hides a run.
import * as ds from "@devicescript/core"
import { areWritesStamped, Stored } from "../store/stored"
import type { Actuator } from "./actuator"
import { Block, Limit, SHORTEST_RUN_MS, usableMs } from "./limits"

/**
 * Places in an actuator's stored list, after the override's. From HOURS on come the seconds used in each hour, the
 * present one first.
 */
const RESERVED_SECONDS = 1
const STEPS_INTO_HOUR = 2
const HOURS = 3

/** With the hour that has begun, these cover any 24 hours. */
const HOURS_KEPT = 25
const STEP_MS = 10 * 60_000
const STEPS_PER_HOUR = 6
/** A refused write is not tried again at once, for the flash's sake. */
const RETRY_MS = 10 * 60_000
const SMALLEST_RESERVATION_MS = 30_000
/** With a clock, a reservation lapses when it is this old. Else it might have been used at any time up to a cut. */
const RESERVATION_LASTS_MS = 3_600_000

/** Time without power counts as no time unless a clock tells of it, so the ledger errs toward less running. */
export class Budget implements Limit {
    readonly block: Block
    /** Up to when the present run has been taken from the budget. */
    private spentUntilMs: number
    /** The same, by a meter's count. */
    private spentWorkMs: number
    private stepEndMs: number
    private retryAtMs: number
    private lapseMs: number
    /** Of what the ledger holds: what was reserved before this boot, and what has been used since. */
    private readonly inheritedSeconds: number
    private sinceBootSeconds: number

    constructor(
        private readonly output: Actuator,
        private readonly record: Stored<number[]>,
    ) {
        this.block = "budget"
        const ledger = record.value
        while (ledger.length <= HOURS) ledger.push(0)
        // What was reserved may have been used, and so may what a damaged record no longer tells.
        ledger[HOURS] += ledger[RESERVED_SECONDS]
        if (record.damage()) ledger[HOURS] += record.damage() === "lost" ? this.totalSeconds() : this.chunkSeconds()
        this.inheritedSeconds = ledger[RESERVED_SECONDS]
        ledger[RESERVED_SECONDS] = this.sinceBootSeconds = 0
        this.spentUntilMs = ds.millis()
        this.stepEndMs = ds.millis() + STEP_MS
        this.retryAtMs = 0
    }

    /** A run lasts as long as what is reserved. It may start if enough could be reserved, which `prepare` then does. */
    allowedMs(): number {
        if (this.output.isOn()) return this.creditMs()
        const neededMs = Math.max(this.output.minOnMs(), SHORTEST_RUN_MS)
        return this.usablePartMs(this.leftSeconds()) < neededMs ? 0 : Infinity
    }

    describe(): string {
        const isByVolume = this.output.declaration().delivers?.dailyLimit !== undefined
        return isByVolume ? "it has delivered its daily limit" : "its daily budget is spent"
    }

    async prepare(): Promise<void> {
        if (this.creditMs() > SHORTEST_RUN_MS) return
        if (this.output.isOn()) {
            // More would be of no use to a run that ends first.
            if (ds.millis() + this.creditMs() >= this.output.runEndMs()) return
            this.spend()
        }
        const ledger = this.record.value
        const before = ledger[RESERVED_SECONDS]
        const wanted = Math.min(this.chunkSeconds(), this.leftSeconds())
        if (wanted <= before) return
        ledger[RESERVED_SECONDS] = wanted
        // Set first, so that a kill during the write is treated like a refusal.
        this.retryAtMs = ds.millis() + RETRY_MS
        if (await this.record.save()) {
            this.retryAtMs = 0
            this.lapseMs = ds.millis() + RESERVATION_LASTS_MS
        } else {
            ledger[RESERVED_SECONDS] = before
        }
    }

    /** Takes the present run from the budget, up to now. */
    spend(): void {
        const ledger = this.record.value
        const seconds = Math.ceil(this.unspentMs() / 1000)
        this.spentUntilMs = ds.millis()
        if (this.output.declaration().delivers) this.spentWorkMs = this.output.dispenser().workMs()
        this.age()
        ledger[HOURS] += seconds
        this.sinceBootSeconds += seconds
        ledger[RESERVED_SECONDS] = Math.max(0, ledger[RESERVED_SECONDS] - seconds)
    }

    /**
     * Counts the time from the ledger's last writing to this boot. What was reserved then counts as used as late as it
     * could have been, and what has run since the boot stays recent.
     */
    pass(elapsedMs: number): void {
        const ledger = this.record.value
        const recent = this.withdraw(this.sinceBootSeconds)
        const inherited = this.withdraw(this.inheritedSeconds)
        const usableForMs = Math.min(elapsedMs, RESERVATION_LASTS_MS + 1000 * inherited)
        this.skip(usableForMs)
        ledger[HOURS] += inherited
        this.skip(elapsedMs - usableForMs)
        ledger[HOURS] += recent
    }

    /** Takes up to this much off the newest hours, and gives how much that was. */
    private withdraw(seconds: number): number {
        const ledger = this.record.value
        let taken = 0
        for (let index = HOURS; index < ledger.length; index++) {
            const part = Math.min(ledger[index], seconds - taken)
            ledger[index] -= part
            taken += part
        }
        return taken
    }

    private skip(elapsedMs: number): void {
        this.stepEndMs -= Math.min(elapsedMs, (HOURS_KEPT + 1) * STEPS_PER_HOUR * STEP_MS)
        this.age()
    }

    age(): void {
        const ledger = this.record.value
        if (areWritesStamped() && ds.millis() >= this.lapseMs && !this.output.isOn()) ledger[RESERVED_SECONDS] = 0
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

    private unspentMs(): number {
        if (this.output.declaration().delivers) return this.output.dispenser().workMs() - (this.spentWorkMs ?? 0)
        return this.output.isOn() ? ds.millis() - Math.max(this.spentUntilMs, this.output.switchedMs()) : 0
    }

    /** How long it may be on without another write. */
    private creditMs(): number {
        return this.usablePartMs(this.record.value[RESERVED_SECONDS]) - this.unspentMs()
    }

    /** What could be reserved now. */
    private leftSeconds(): number {
        const ledger = this.record.value
        if (ds.millis() < this.retryAtMs) return ledger[RESERVED_SECONDS]
        let left = this.totalSeconds()
        for (let index = HOURS; index < ledger.length; index++) left -= ledger[index]
        return left
    }

    /** A part of the budget, less the allowance for a restart. */
    private usablePartMs(seconds: number): number {
        const totalMs = this.output.budgetMs()
        return 1000 * seconds - (totalMs - usableMs(totalMs))
    }

    private totalSeconds(): number {
        return Math.floor(this.output.budgetMs() / 1000)
    }

    /** Large enough that a day takes about ten writes, and that most runs take one at most. */
    private chunkSeconds(): number {
        const runMs = Math.max(this.output.declaration().maxRunMs ?? 0, 2 * this.output.minOnMs())
        const tenthMs = Math.max(this.output.budgetMs() / 10, SMALLEST_RESERVATION_MS)
        return Math.ceil(Math.max(runMs, tenthMs) / 1000)
    }
}
