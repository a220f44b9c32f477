import * as ds from "@devicescript/core"

/**
 * The waits before a child's restarts: twice as long each time, and afresh after a run as long as the longest.
 * @devsWhenUsed
 */
export class BackOff {
    /** The latest wait. */
    private delayMs: number
    /** A restart after this time waits the first delay again. */
    private calmAtMs: number

    constructor(
        private readonly firstMs: number,
        private readonly longestMs: number,
    ) {}

    /** The wait before the restart that is now due. */
    nextDelayMs(): number {
        const isCalm = ds.millis() >= (this.calmAtMs ?? 0)
        this.delayMs = isCalm ? this.firstMs : Math.min(2 * this.delayMs, this.longestMs)
        this.calmAtMs = ds.millis() + this.delayMs + this.longestMs
        return this.delayMs
    }

    isSound(): boolean {
        return this.firstMs > 0 && this.longestMs >= this.firstMs
    }
}
