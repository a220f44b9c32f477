// The source of a firmware's time of day. Like a clock chip with its battery, it runs on through a power cut.
import { DateTime } from "luxon"
import { parseDuration } from "../../support/duration"
import type { WallClock } from "../targets/target"
import type { ClockFault } from "./action"
import type { Command } from "./command-queue"

export interface StartDate {
    /** Since 1970. */
    seconds: number
    /** It named no zone, so it is on the firmware's own wall. */
    isWallTime: boolean
}

/** A Monday, at the hour at which the built-in worlds begin. */
const DEFAULT_DATE: StartDate = { seconds: Date.UTC(2026, 4, 4, 6) / 1000, isWallTime: true }

export class SimulatedClock implements WallClock {
    /** Undefined while it gives no time. */
    private errorMs: number | undefined = 0

    constructor(private readonly start = DEFAULT_DATE) {}

    /** For the timeline, whose own times count from the start of the run. */
    describeStart(): string {
        const start = DateTime.fromSeconds(this.start.seconds, { zone: "utc", locale: "en" })
        const zone = this.start.isWallTime ? "" : " UTC"
        return `times here count from the start, which is ${start.toFormat("cccc yyyy-MM-dd HH:mm")}${zone}`
    }

    fail(fault: ClockFault): void {
        if (fault === "lost") this.errorMs = undefined
        else this.errorMs = fault === "right" ? 0 : (fault[0] === "-" ? -1 : 1) * parseDuration(fault.slice(1))!
    }

    wallStartSeconds(): number | undefined {
        return this.start.isWallTime ? this.start.seconds : undefined
    }

    utcMs(elapsedMs: number, zoneSeconds: number): number | undefined {
        return this.errorMs === undefined
            ? undefined
            : 1000 * (this.start.seconds - zoneSeconds) + elapsedMs + this.errorMs
    }

    /** The answer to the firmware's question. */
    tell(elapsedMs: number): Command {
        const { seconds, isWallTime } = this.start
        if (this.errorMs === undefined) return ["time", ""]
        return ["time", "", seconds + Math.round((elapsedMs + this.errorMs) / 1000), isWallTime ? seconds : undefined]
    }
}
