// The stretch of time that the plots show.
import { HOUR_MS, MINUTE_MS } from "../../../support/duration"
import { byId, onPress, segments, setEnabled } from "./dom"
import type { Range, View } from "./types"

const NARROWEST_MS = 5000

export class TimeWindow {
    private spanMs = Infinity
    /** Undefined while the window follows the run. */
    private toMs?: number
    private nowMs = 0
    private endMs = 0
    private readonly mark = segments(byId("spans"), value => this.show(Number(value), undefined))

    constructor(private readonly onChange: () => void) {
        onPress(byId("earlier"), () => this.pan(-1))
        onPress(byId("later"), () => this.pan(1))
    }

    get range(): Range {
        if (this.spanMs === Infinity) return [0, this.endMs]
        const toMs = Math.max(this.spanMs, this.toMs ?? this.nowMs)
        return [toMs - this.spanMs, toMs]
    }

    get query(): Record<string, number> {
        if (this.spanMs === Infinity) return {}
        return this.toMs === undefined ? { spanMs: this.spanMs } : { spanMs: this.spanMs, toMs: this.range[1] }
    }

    update({ nowMs, durationMs, mode }: View): void {
        if (this.endMs === 0 && !durationMs)
            this.spanMs = mode === "board" ? 10 * MINUTE_MS : mode === "report" ? Infinity : HOUR_MS
        this.nowMs = nowMs
        this.endMs = Math.max(nowMs, durationMs ?? MINUTE_MS)
        this.mark(this.spanMs)
        setEnabled(byId("earlier"), this.range[0] > 0)
        setEnabled(byId("later"), this.toMs !== undefined)
    }

    show(spanMs: number, toMs: number | undefined): void {
        this.spanMs = Math.max(NARROWEST_MS, spanMs)
        this.toMs = toMs
        this.onChange()
    }

    centreOn(timeMs: number): void {
        const spanMs = Math.min(this.spanMs, HOUR_MS, this.endMs)
        this.show(spanMs, timeMs + spanMs / 2)
    }

    private pan(direction: number): void {
        const toMs = this.range[1] + (direction * this.spanMs) / 2
        this.show(this.spanMs, toMs < this.nowMs ? toMs : undefined)
    }
}
