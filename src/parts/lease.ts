// The firmware's latest command to an output, which holds only for a time: so nothing that has died keeps an output on.
import * as ds from "@devicescript/core"
import { callingOrphan } from "../kernel/orphans"
import { raiseAlert } from "./alerts"
import type { Output } from "./output"

export const DEFAULT_LEASE_MS = 60_000

export class Lease {
    private wanted: number
    private untilMs: number

    constructor(private readonly output: Output) {
        this.untilMs = 0
    }

    /** Whether the actor must look at once. After a plain renewal it need not: it looks when the old lease would end. */
    take(level: number, forMs: number): boolean {
        const output = this.output
        if (!(level >= 0 && forMs >= 0 && forMs < Infinity)) {
            throw new RangeError(`${output.name}: cannot be at ${level} for ${forMs} ms`)
        }
        const wanted = output.hasLevels() ? Math.min(level, 1) : level > 0 ? 1 : 0
        if (wanted !== output.safeLevel() && callingOrphan()) {
            const text = `a task left by a crashed actor still commands the ${output.name}, and is ignored; give runTask an owner`
            raiseAlert("system", text, "orphan")
            return false
        }
        const untilMs = ds.millis() + forMs
        const isRenewal = wanted === this.wanted && ds.millis() < this.untilMs && untilMs >= this.untilMs
        this.wanted = wanted
        this.untilMs = untilMs
        return !isRenewal
    }

    level(): number {
        return ds.millis() < this.untilMs ? this.wanted : this.output.safeLevel()
    }

    endMs(): number {
        return this.untilMs
    }
}
