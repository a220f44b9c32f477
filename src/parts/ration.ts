// Holds back an output whose effect does not show: for a pause, or to a share of the time, in short runs.
import * as ds from "@devicescript/core"
import type { Actuator } from "./actuator"
import { Block, Limit } from "./limits"
import { isOpenLoop } from "./open-loop"
import { report } from "./report"
import type { Sensor } from "./sensor"

/** A reading that a scenario pins can show no effect, so there the output is spared, and the simulator says so. */
function isSpared(output: Actuator, sensor: Sensor): boolean {
    if (!isOpenLoop(sensor)) return false
    report("spared", output.name)
    return true
}

export function ration(output: Actuator, sensor: Sensor, share: number, trialMs: number): void {
    if (!isSpared(output, sensor)) output.ration(share, trialMs)
}

/**
 * Holds an output off, to see whether a sensor misses it.
 * @devsWhenUsed
 */
export class Pause implements Limit {
    readonly block: Block

    constructor(
        private readonly output: Actuator,
        private readonly sensor: Sensor,
    ) {
        this.block = "test"
    }

    hold(isHeld: boolean): void {
        const output = this.output
        if (isHeld && !isSpared(output, this.sensor)) output.ties.addLimit(this)
        else output.ties.removeLimit(this)
        output.wake()
    }

    allowedMs(): number {
        return 0
    }

    describe(): string {
        return "it pauses, to see if it is missed"
    }
}

/** Running time is earned as time passes. It begins with none, so that no number of power cuts gives any. */
export class Ration implements Limit {
    readonly block: Block
    private share: number
    private trialMs: number
    private creditMs: number
    private countedUntilMs: number
    private countedOnMs: number

    constructor(private readonly output: Actuator) {
        this.block = "blind"
        this.share = this.trialMs = this.creditMs = 0
        this.countedUntilMs = ds.millis()
        this.countedOnMs = output.onMs()
    }

    set(share: number, trialMs: number): void {
        const isSavedUp = this.creditMs > 0 && this.creditMs >= this.trialMs
        this.share = share
        this.trialMs = Math.max(trialMs, this.output.minOnMs())
        // A trial that is due stays so, though its length changes.
        if (isSavedUp) this.release()
    }

    /** A run starts only with a whole trial saved up. It goes on earning, so over time the share is exact. */
    allowedMs(): number {
        const output = this.output
        this.creditMs += this.share * (ds.millis() - this.countedUntilMs) - (output.onMs() - this.countedOnMs)
        this.creditMs = Math.min(this.creditMs, this.trialMs)
        this.countedUntilMs = ds.millis()
        this.countedOnMs = output.onMs()
        if (!output.isOn()) return this.creditMs < this.trialMs ? 0 : Infinity
        const drain = output.level() - this.share
        return drain > 0 ? Math.floor(this.creditMs / drain) : Infinity
    }

    /** A person who has seen to it need not wait for the next trial. */
    release(): void {
        this.creditMs = this.trialMs
    }

    describe(): string {
        return "its effect does not show, so it is rationed"
    }
}
