// How a reading moves (its step and its noise), and whether it has stood still for too long.
import { remove } from "../kernel/scheduler"
import { Stored, stored } from "../store/stored"
import type { Sensor } from "./sensor"
import { isContact, spanOf } from "./sensor-options"

/** "stuck": it must have moved, and is not used. "frozen": it is far stiller than it has ever been, and is doubted. */
export type Stillness = "stuck" | "frozen"

const DEFAULT_STUCK_AFTER_MS = 15 * 60_000
/** This many steps' worth of an output's effect must fail to show. */
const STEPS_TO_SHOW = 3
/** Where the effect is not known, a part with fewer steps than this in its range is given longer. */
const COARSE_STEP_COUNT = 400
const COARSE_STUCK_AFTER_MS = 60 * 60_000
/** No part has fewer steps in its range, so a larger first change is not taken for one. */
const FEWEST_STEPS = 50

/** A part that repeats fewer of its readings than this is noisy, and this many repeats in a row are no chance. */
const NOISY_REPEAT_RATE = 0.15
const NOISY_STUCK_REPEATS = 8
/** Under this there is no more to learn from a reading that moves, which spares most readings the work. */
const SURELY_NOISY_RATE = 0.01
/** How many readings the rate and the noise are means of. */
const MEMORY = 32
/** Near an end of its range, as in the dark or in fog, even a noisy part stands still. */
const EDGE_SHARE = 0.02

/** A quiet part is frozen after 4 times its longest pause, and more while few have been seen: 12 times after 12. */
const FROZEN_PAUSES = 4
const FEWEST_PAUSES = 12
const PAUSES_COUNTED = 100
const SOONEST_FROZEN_MS = 3 * 3_600_000
/** A noisy part that gives only two values in this many readings has failed, and flickers. */
const FLICKER_READINGS = 200
/** Leaves room for one more sensor in a record's 200 bytes. Those that do not fit learn afresh at each boot. */
const QUIET_JSON_LENGTH = 130

/** Both are kept, because a part that has frozen before a power cut would pass for a new one after it. */
let noisyNames: Stored<string[]>
let quietParts: Stored<Record<string, [step: number, longestPauseMinutes: number, pauseCount: number]>>

export function declareMovement(): void {
    if (noisyNames) return
    noisyNames = stored<string[]>("!noisy", { version: 1, initial: [] })
    quietParts = stored("!quiet", { version: 1, initial: {} })
}

/** It sees every reading that is in range, before the filters, and outlives the sensor's actor. */
export class Movement {
    private latest: number
    private latestMs: number
    private meanChange: number
    /** How fast its outputs move it while they work, and after how much work, if a mind has said. */
    private effectPerMs: number
    private effectLateMs: number
    private smallestChange: number
    private repeatRate: number
    private sampleCount: number
    private wasRising: boolean
    /** The value before the latest change, and for how many readings a noisy part has given only those two. */
    private other: number
    private flickerCount: number
    // Of the present pause:
    private repeatCount: number
    private pauseMs: number
    private workedMs: number

    constructor(private readonly sensor: Sensor) {
        this.latestMs = this.meanChange = this.repeatCount = this.pauseMs = this.workedMs = 0
    }

    latestReading(): number | undefined {
        return this.latest
    }

    latestReadingMs(): number {
        return this.latestMs
    }

    /** The mean change from one reading to the next, slopes left out. */
    noise(): number {
        return this.meanChange
    }

    expectRate(perMs: number, lateMs: number): void {
        this.effectPerMs = perMs
        this.effectLateMs = lateMs
    }

    /** Until the reading has moved, the largest step that its value allows. */
    step(): number {
        const known = this.knownStep()
        if (known !== undefined || this.latest === undefined) return known ?? 0
        for (const step of [1, 0.5, 0.25, 0.1]) {
            if (Math.abs(this.latest / step - Math.round(this.latest / step)) < 0.001) return step
        }
        return 0
    }

    /** Takes a reading in, and says if the part has been still for too long. */
    note(reading: number, nowMs: number): Stillness | undefined {
        const previous = this.latest
        const elapsedMs = nowMs - this.latestMs
        this.latest = reading
        this.latestMs = nowMs
        if (previous === undefined) {
            const wasNoisy = noisyNames.value.includes(this.sensor.name)
            this.repeatRate = wasNoisy ? 0 : 0.5
            this.sampleCount = wasNoisy ? MEMORY : 2
            return undefined
        }
        const change = Math.abs(reading - previous)
        const doubt = this.isFlickering(reading, previous) ? "frozen" : undefined
        // A quiet part on a steep slope changes at each reading too. Only noise keeps turning back.
        const hasTurned = reading > previous !== this.wasRising
        if (hasTurned || change === 0) this.learnNoise(change)
        if (change === 0) return this.judgePause(elapsedMs) ?? doubt
        if (!(change >= this.smallestChange)) this.smallestChange = change
        this.wasRising = reading > previous
        if (this.repeatCount > 0 || (hasTurned && this.repeatRate >= SURELY_NOISY_RATE && this.isJudged()))
            this.learnFromPause()
        this.repeatCount = this.pauseMs = this.workedMs = 0
        return doubt
    }

    /** Capped, or one real jump would pass for noise for minutes. */
    private learnNoise(change: number): void {
        const most = this.meanChange > 0 ? 8 * this.meanChange + this.smallestChange : change
        this.meanChange += (Math.min(change, most) - this.meanChange) / MEMORY
    }

    /** Whether it was noisy is asked as the flicker begins, which would soon pass for a quiet part's way. */
    private isFlickering(reading: number, previous: number): boolean {
        if (reading !== previous) {
            if (reading !== this.other) this.flickerCount = this.repeatRate < SURELY_NOISY_RATE ? 0 : undefined
            this.other = previous
        }
        return this.flickerCount !== undefined && ++this.flickerCount > FLICKER_READINGS && !this.isNearEdge()
    }

    private isNearEdge(): boolean {
        const options = this.sensor.declaration()
        return Math.min(this.latest - options.range[0], options.range[1] - this.latest) <= EDGE_SHARE * spanOf(options)
    }

    private isJudged(): boolean {
        const options = this.sensor.declaration()
        return options.stuckAfterMs === undefined ? !isContact(options) : options.stuckAfterMs < Infinity
    }

    private knownStep(): number | undefined {
        const options = this.sensor.declaration()
        const learned = quietParts.value[this.sensor.name]?.[0] ?? this.smallestChange
        return options.step ?? (learned === undefined ? undefined : Math.min(learned, spanOf(options) / FEWEST_STEPS))
    }

    private judgePause(elapsedMs: number): Stillness | undefined {
        if (!this.isJudged()) return undefined
        this.workedMs += elapsedMs * this.sensor.workLevel()
        if (!this.isNearEdge()) {
            this.repeatCount++
            this.pauseMs += elapsedMs
        }
        if (this.repeatRate < NOISY_REPEAT_RATE && this.repeatCount >= NOISY_STUCK_REPEATS) return "stuck"
        if (this.workedMs > 0 && this.workedMs >= this.stuckAfterMs()) return "stuck"
        return this.pauseMs > SOONEST_FROZEN_MS && this.pauseMs > this.frozenAfterMs() ? "frozen" : undefined
    }

    private stuckAfterMs(): number {
        const options = this.sensor.declaration()
        if (options.stuckAfterMs !== undefined) return options.stuckAfterMs
        const step = this.step()
        if (this.effectPerMs > 0) {
            const showMs = this.effectLateMs + (STEPS_TO_SHOW * step) / this.effectPerMs
            return Math.max(DEFAULT_STUCK_AFTER_MS, showMs)
        }
        // A whole number that has never moved is no sign of steps: that is what failed parts give.
        const isCoarse = step * COARSE_STEP_COUNT > spanOf(options) && (step < 1 || this.knownStep() !== undefined)
        return isCoarse ? COARSE_STUCK_AFTER_MS : DEFAULT_STUCK_AFTER_MS
    }

    private frozenAfterMs(): number {
        const quiet = quietParts.value[this.sensor.name]
        if (!quiet || quiet[2] < FEWEST_PAUSES) return Infinity
        return Math.max(SOONEST_FROZEN_MS, 60_000 * quiet[1] * (FROZEN_PAUSES + PAUSES_COUNTED / quiet[2]))
    }

    /** Only when a pause ends, so that being stuck does not pass for being quiet. */
    private learnFromPause(): void {
        const name = this.sensor.name
        const repeats = this.repeatCount
        const wasQuiet = this.repeatRate >= NOISY_REPEAT_RATE
        this.sampleCount = Math.min(this.sampleCount + 1, MEMORY)
        this.repeatRate += (repeats - this.repeatRate * (repeats + 1)) / (this.sampleCount + repeats)
        if (this.repeatRate < NOISY_REPEAT_RATE / 2 && !noisyNames.value.includes(name)) {
            noisyNames.value.push(name)
            noisyNames.saveSoon()
            delete quietParts.value[name]
        } else if (this.repeatRate > 2 * NOISY_REPEAT_RATE) {
            remove(noisyNames.value, name)
        }
        if (wasQuiet && repeats > 0) this.rememberPause()
    }

    private rememberPause(): void {
        const name = this.sensor.name
        // A pause that was doubted counts only so far, or one frozen week would excuse the next month.
        const minutes = Math.ceil(Math.min(this.pauseMs, this.frozenAfterMs()) / 60_000)
        const quiet = quietParts.value[name]
        if (quiet) {
            // Not for a rounding error, which would cost a write.
            if (this.smallestChange < 0.9 * quiet[0]) quiet[0] = this.smallestChange
            quiet[1] = Math.max(quiet[1], minutes)
            quiet[2] = Math.min(quiet[2] + 1, PAUSES_COUNTED)
        } else if (JSON.stringify(quietParts.value).length + name.length < QUIET_JSON_LENGTH) {
            quietParts.value[name] = [this.smallestChange, minutes, 1]
        }
    }
}
