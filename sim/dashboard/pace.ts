// How fast simulated time goes: paused, at a speed, or in a dash to some moment.
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises"
import { DAY_MS, HOUR_MS, LONGEST_DURATION_MS, SECOND_MS } from "../../support/duration"
import { SNAPSHOT_MS } from "./recorder"
import type { Take } from "./take"

const SPEEDS = [1, 10, 60, 600, 3600]
const OPEN_ENDED_SPEED = 60
/** A scenario starts at the lowest speed that plays it in this long. */
const PLAY_WALL_MS = 180 * SECOND_MS
/** Between frames the server answers the page. */
const FRAME_WALL_MS = 40
const SNAPSHOT_EVERY_WALL_MS = 250
const SLICE_MS = 20 * SECOND_MS

/** A stretch that is run at full speed. */
interface Dash {
    untilMs: number
    /** It ends early at an entry of the timeline after this one. */
    afterEntry?: number
    isCatchUp?: boolean
}

export class Pace {
    isPlaying = true
    speed: number | "max"

    private dash?: Dash
    private frameAtMs = Infinity
    private snapshotAtMs = 0

    constructor(durationMs: number) {
        const fitting = SPEEDS.find(speed => durationMs / speed <= PLAY_WALL_MS) ?? "max"
        this.speed = durationMs < LONGEST_DURATION_MS ? fitting : OPEN_ENDED_SPEED
    }

    get isMoving(): boolean {
        return this.isPlaying || this.dash !== undefined
    }

    get catchUpMs(): number | undefined {
        return this.dash?.isCatchUp ? this.dash.untilMs : undefined
    }

    halt(dash?: Dash): void {
        this.isPlaying = false
        this.dash = dash
    }

    /** At speed the latest snapshot is minutes old, so a moment more is run to take one. */
    pause({ session }: Take): void {
        if (this.isMoving) this.halt({ untilMs: session.nowMs + 2 * SNAPSHOT_MS })
    }

    step({ session }: Take): void {
        this.halt({ untilMs: session.nowMs + (this.speed === "max" ? HOUR_MS : Math.round(this.speed * SECOND_MS)) })
    }

    stepToEvent({ session, recorder }: Take): void {
        this.halt({ untilMs: session.nowMs + DAY_MS, afterEntry: recorder.recording.journal.latestId })
    }

    /** For a new take, which first hurries to this time. */
    begin(catchUpMs: number): void {
        this.dash = catchUpMs > 0 ? { untilMs: catchUpMs, isCatchUp: true } : undefined
        this.frameAtMs = Infinity
    }

    async waitForFrame(hasTake: boolean): Promise<void> {
        const isHurried = hasTake && (this.dash || (this.isPlaying && this.speed === "max"))
        const leftMs = Math.min(FRAME_WALL_MS, this.frameAtMs + FRAME_WALL_MS - performance.now())
        await (isHurried ? nextTurn() : sleep(Math.max(1, leftMs)))
    }

    /** Runs what is due, or as much of it as fits a frame. True if it has just stopped at the scenario's end. */
    async frame(take: Take): Promise<boolean> {
        const { dash, speed } = this
        const { session, recorder, scenario, isRealTime } = take
        const wallMs = performance.now()
        const elapsedMs = Math.max(0, Math.min(wallMs - this.frameAtMs, SECOND_MS))
        this.frameAtMs = wallMs
        if (!this.isMoving) return false

        if (wallMs >= this.snapshotAtMs) {
            recorder.ask()
            this.snapshotAtMs = wallMs + SNAPSHOT_EVERY_WALL_MS
        }
        // A target in real time does its own waiting.
        const aheadMs = isRealTime ? 2 * FRAME_WALL_MS : speed === "max" ? Infinity : Math.round(elapsedMs * speed)
        const stopsAtEnd = session.nowMs < scenario.durationMs && !isRealTime && !dash?.isCatchUp
        const endMs = stopsAtEnd ? scenario.durationMs : Infinity
        const untilMs = Math.min(dash?.untilMs ?? session.nowMs + aheadMs, endMs)
        const hasNews = (): boolean => recorder.recording.journal.latestId > (dash?.afterEntry ?? Infinity)
        const sliceMs = dash?.afterEntry === undefined ? SLICE_MS : SECOND_MS
        while (session.nowMs < untilMs && !hasNews() && performance.now() < wallMs + FRAME_WALL_MS) {
            const nextMs = Math.min(untilMs, session.nowMs + sliceMs)
            await (dash && nextMs === untilMs ? take.runFreshUntil(nextMs) : take.runUntil(nextMs))
        }
        if (hasNews()) await take.runFreshUntil(Math.min(untilMs, session.nowMs + SECOND_MS))
        if (dash && (session.nowMs >= dash.untilMs || hasNews())) this.dash = undefined
        if (session.nowMs >= endMs) this.halt()
        return session.nowMs >= endMs
    }
}
