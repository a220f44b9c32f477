// With a clock, the time without power counts toward an output's budget, its timed override and a long rest.
import * as ds from "@devicescript/core"
import { Stored } from "../store/stored"
import type { Actuator } from "./actuator"
import type { Budget } from "./budget"
import { Block, Limit } from "./limits"
import { markOf, msSinceMarksStored, setMark, untilMarksStored } from "./marks"
import type { PersonsWord } from "./override"

/** To count a rest takes two writes a run, which a short one is not worth. */
const LONG_REST_MS = 3_600_000
/** A timed "on" may have ended during the cut, so it waits this long for the clock to say. */
const WAIT_FOR_CLOCK_MS = 30_000

/**
 * A record tells when it was written, but nothing tells when the power failed. So a rest is shortened only if the flash
 * says that the output was off, which it must stop saying before each start.
 */
export class LostTime implements Limit {
    readonly block: Block
    /** Its rest at boot may yet be shortened. */
    private wasOff: boolean
    private waitEndMs: number

    constructor(
        private readonly output: Actuator,
        private readonly record: Stored<number[]>,
        private readonly person: PersonsWord,
    ) {
        this.block = "rest"
        this.wasOff = this.hasLongRest() && markOf(output, "on") === 0
        this.waitEndMs = person.isTimedOnFromBefore() ? ds.millis() + WAIT_FOR_CLOCK_MS : 0
    }

    allowedMs(): number {
        return ds.millis() < this.waitEndMs && this.person.isTimedOnFromBefore() ? 0 : Infinity
    }

    describe(): string {
        return "it waits for the clock"
    }

    async prepare(): Promise<void> {
        this.wasOff = false
        if (!this.hasLongRest() || this.output.isOn()) return
        setMark(this.output, "on", 1)
        await untilMarksStored()
    }

    noteStop(): void {
        setMark(this.output, "on", 0)
    }

    /** At each look, as the clock may learn the time at any moment. */
    count(budget: Budget | undefined): void {
        const lostMs = this.record.takeLostMs()
        if (lostMs > 0) {
            budget?.pass(lostMs)
            this.person.pass(lostMs)
            this.waitEndMs = 0
        }
        const restedMs = this.wasOff ? msSinceMarksStored() : 0
        if (restedMs === 0) return
        this.wasOff = false
        this.output.holdUntil(this.output.heldUntilMs() - restedMs)
    }

    private hasLongRest(): boolean {
        return this.output.minOffMs() >= LONG_REST_MS
    }
}
