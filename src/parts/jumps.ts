// Whether a reading could have come from the one before it.
import { isContact, SensorOptions, spanOf } from "./sensor-options"

/** A jump that lasts this long is a real change. */
const JUMP_HOLDS_MS = 20_000

export class Jumps {
    /** The latest believed reading, before the filters. */
    private believed: number
    private believedMs: number
    /** Since when the readings agree with each other but not with `believed`; 0 if they do not differ from it. */
    private jumpMs: number

    constructor(private readonly options: SensorOptions) {
        this.believedMs = this.jumpMs = 0
    }

    /** `previous` is the reading before, believed or not, and `sinceMs` its age. */
    believes(reading: number, nowMs: number, previous: number, sinceMs: number): boolean {
        if (!this.isWithinReach(this.believed, reading, nowMs - this.believedMs)) {
            const isSteady = this.isWithinReach(previous, reading, sinceMs)
            if (!isSteady || this.jumpMs === 0) this.jumpMs = nowMs
            // The very first reading may be a part's power-on value, so it needs a second that agrees.
            if (!isSteady || (this.believed !== undefined && nowMs - this.jumpMs < JUMP_HOLDS_MS)) return false
        }
        this.jumpMs = 0
        this.believed = reading
        this.believedMs = nowMs
        return true
    }

    private isWithinReach(from: number, to: number, elapsedMs: number): boolean {
        // Not left to NaN, which the RP2040's arithmetic takes for infinity.
        if (from === undefined) return false
        const options = this.options
        const change = Math.abs(to - from)
        if (options.maxChangePerMinute !== undefined) return change <= (options.maxChangePerMinute * elapsedMs) / 60_000
        return change <= spanOf(options) / 4 || isContact(options)
    }
}
