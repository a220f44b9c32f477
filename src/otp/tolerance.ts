import * as ds from "@devicescript/core"

/** Past this many, restarts are counted in buckets of period / 32, so that a generous limit cannot fill the heap. */
const EXACT_RESTARTS = 32

/**
 * How many restarts a supervisor puts up with, and how many it has had.
 * @devsWhenUsed
 */
export class Tolerance {
    /** Pairs of a time and how many restarts were counted then. Undefined until one is. */
    private recent: number[]

    constructor(
        readonly restarts: number,
        readonly periodSeconds: number,
    ) {}

    /** Counts a restart; false if that makes too many. */
    allowsRestart(): boolean {
        if (this.restarts === Infinity) return true
        if (!this.recent) this.recent = []
        const recent = this.recent
        const last = recent.length - 2
        const bucketMs = (1000 * this.periodSeconds) / EXACT_RESTARTS
        if (this.restarts > EXACT_RESTARTS && last >= 0 && ds.millis() - recent[last] < bucketMs) recent[last + 1]++
        else recent.push(ds.millis(), 1)
        return this.recentCount() <= this.restarts
    }

    /** How many restarts fall within the period. */
    recentCount(): number {
        const recent = this.recent ?? []
        while (recent.length && ds.millis() - recent[0] > 1000 * this.periodSeconds) recent.insert(0, -2)
        let total = 0
        for (let index = 1; index < recent.length; index += 2) total += recent[index]
        return total
    }

    forget(): void {
        this.recent = undefined
    }
}

let endless: Tolerance

/** One with no limit counts nothing, so supervisors can share it. */
export function toleranceOf(restarts: number, periodSeconds: number): Tolerance {
    if (restarts !== Infinity) return new Tolerance(restarts, periodSeconds)
    if (!endless || endless.periodSeconds !== periodSeconds) endless = new Tolerance(restarts, periodSeconds)
    return endless
}
