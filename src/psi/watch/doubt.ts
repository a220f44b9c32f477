// Doubt of an output grows while it works and its reading makes no headway. Enough of it calls for a test.
import * as ds from "@devicescript/core"
import { hasBackups, hasUnknownAmounts } from "../features"
import type { Influence } from "./influence"
import type { Witnesses } from "./witnesses"

/** So many periods of doubt are enough. One step adds at most so many, or a few rough ones would do. */
const PATIENCE = 1.5
const LONGEST_STEP = 0.3
/** A rise at this share of the output's rate is headway, and one at this share shows that the output works. */
const HEADWAY_SHARE = 0.4
const FOLLOWING_SHARE = 0.7
/** While the rate is a guess, these take so many times as much. */
const GUESS_FACTOR = 5
/** The estimate is sure of a rate from this many deviations, and inclined to it from this many. */
const SURE = 5
const INCLINED = 2.5
/** Its word counts for so many periods after a switching, as a slow change after that would pass for drift. */
const FRESH_PERIODS = 3

// Doubt grows this many times more slowly once the reading has followed the output,
const SHOWN_SLOWNESS = 4
// or this many, if that was plain and it may well stall: a usual day takes half of the output or more, or the reading has
// come this many hystereses. Each test that shows the effect doubles it.
const OUTMATCHED_SLOWNESS = 32
const MOST_SLOWNESS = 128
const BUSY_SHARE = 0.5
const FAR_HYSTERESES = 10
// A plant that nobody has timed may be very slow. It gets longer while it creeps on, or has lost only a few hystereses.
const CREEPING_SLOWNESS = 8
const UNTIMED_SLOWNESS = 2.5
const UNTIMED_HYSTERESES = 4

/** @devsWhenUsed */
export class Doubt {
    private periods: number
    private slowness: number
    /** Where the reading was, and when, as it last followed the output, or else as the work began. */
    private shownHeight: number | undefined
    private shownMs: number
    /** The lowest that it has been in this work; and the same, but rising at the pace of an output that works. */
    private lowest: number
    private pacer: number

    constructor() {
        this.periods = 0
        this.slowness = 1
    }

    /** 1 or more when a test is due. */
    share(): number {
        return this.periods / PATIENCE
    }

    /** Whether the reading has followed the output in this work, and has not fallen away since. */
    isAllayed(): boolean {
        return this.slowness >= OUTMATCHED_SLOWNESS
    }

    /** The output does not work in this step. Doubt that has not been answered waits for its next run. */
    rest(isAnswered: boolean): void {
        if (isAnswered || this.slowness > 1) this.periods = 0
        this.slowness = 1
        this.shownHeight = undefined
    }

    /** A test has shown the output's effect. */
    allay(subject: Influence): void {
        this.periods = 0
        this.noteShown(subject, Math.max(OUTMATCHED_SLOWNESS, 2 * this.slowness))
    }

    /** The output has worked in this step. Headway counts for nothing if one of the `rivals` has made far more. */
    grow(subject: Influence, rivals: Witnesses | undefined): void {
        const { effect, estimate, periodMs } = subject
        const { floor, stepMs } = estimate
        const height = effect.height()
        if (this.shownHeight === undefined) this.shownHeight = this.lowest = this.pacer = height
        const rate = subject.ratePerMs() * (subject.isKnown() ? 1 : GUESS_FACTOR)
        const help = hasBackups() ? helpOf(subject) : 0
        this.lowest = Math.min(this.lowest, height)
        this.pacer = Math.min(this.pacer + (FOLLOWING_SHARE * rate + help) * stepMs, height)

        const isFresh = ds.millis() < effect.action.output.switchedMs() + FRESH_PERIODS * periodMs
        const isMeasured = isFresh && estimate.rateOf(subject) > HEADWAY_SHARE * rate
        const isOutrun = !!rivals?.hasMoved(effect.sign, height - this.lowest + 2 * (effect.need.hysteresis + floor))
        const isFollowing = !isOutrun && height > this.pacer + 2 * floor
        // A reading that has only come to its end, as at the boil, has followed up to there. One that falls away has not.
        const allowedFall = 2 * floor + (estimate.surprisedMs > this.shownMs ? 0 : 2 * rate * periodMs)
        const isSure = (subject.isKnown() ? isMeasured : isFresh) && subject.isShown(SURE)
        if (isFollowing || isSure || isOverpowered(subject)) {
            const usual = subject.usualShare() / subject.fullShare()
            const hasComeFar = height > this.lowest + FAR_HYSTERESES * effect.need.hysteresis
            const mayStall = !subject.isDose() && (usual === 0 || usual > BUSY_SHARE || hasComeFar)
            this.noteShown(subject, mayStall ? OUTMATCHED_SLOWNESS : SHOWN_SLOWNESS)
        } else if (isMeasured && subject.isShown(INCLINED)) {
            this.noteShown(subject, SHOWN_SLOWNESS)
        } else if (height < this.shownHeight - allowedFall) {
            this.slowness = 1
        }

        const lack = Math.min(1, 1 - (subject.rise() - help) / (HEADWAY_SHARE * rate))
        const work = subject.level * Math.min(stepMs / periodMs, subject.isDose() ? 1 : LONGEST_STEP)
        const growth = isOutrun
            ? 1 / this.slowness
            : lack < 0
              ? -1
              : lack / Math.max(this.slowness, this.grace(subject))
        this.periods = isFollowing ? 0 : Math.max(0, this.periods + growth * work)
    }

    private grace(subject: Influence): number {
        const effect = subject.effect
        const height = effect.height()
        if (!hasUnknownAmounts() || subject.isKnown()) {
            // A reading that has not changed at all is first for its sensor's own check to judge.
            return height === this.shownHeight && effect.need.sensor.noise() === 0 ? 2 : 1
        }
        const isCreeping = height > this.lowest + subject.estimate.floor
        if (subject.isTimed()) return isCreeping ? 2 : 1
        if (isCreeping) return CREEPING_SLOWNESS
        return height > this.shownHeight - UNTIMED_HYSTERESES * effect.need.hysteresis ? UNTIMED_SLOWNESS : 1
    }

    private noteShown(subject: Influence, slowness: number): void {
        this.slowness = Math.min(Math.max(this.slowness, slowness), MOST_SLOWNESS)
        this.shownHeight = subject.effect.height()
        this.shownMs = ds.millis()
    }
}

/** The slope that its backups should be giving. */
function helpOf(subject: Influence): number {
    let help = 0
    for (const other of subject.estimate.influences) {
        const isBackup = other !== subject && other.effect.sign === subject.effect.sign && !other.watch.hasFailed()
        if (isBackup) help += other.felt * other.ratePerMs()
    }
    return help
}

/** An opposite output that is stuck on hides this one's effect, just when all of it is needed. */
function isOverpowered(subject: Influence): boolean {
    if (subject.rise() > -HEADWAY_SHARE * subject.ratePerMs()) return false
    for (const other of subject.estimate.influences) if (other.watch.state === "stuck") return true
    return false
}
