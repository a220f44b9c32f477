// The steps of a programme as a line through time, and the stored place on that line. It reads no sensor and no clock.
import { demand } from "../../kernel/errors"
import { Stored, stored } from "../../store/stored"

/** One step of a programme: a move to a value, and then a hold there. */
export interface ProgrammeStep {
    /** The value that this step goes to. */
    to: number
    /** It moves there in a line, in this time. Default 0: at once. */
    overMs?: number
    /** Or at this rate, in the reading's unit an hour. */
    perHour?: number
    /** Then it stays there for this long. Default 0. The last step's value stays for good. */
    holdMs?: number
}

interface Place {
    /** Counted from 0. Past the last step it is done. */
    index: number
    passedMs: number
    /** Of the steps that this is a place in. */
    fingerprint?: number
    isPaused?: boolean
    /** The reading that a ramp in the first step has set out from. */
    firstFrom?: number
}

const HOUR_MS = 3_600_000
/** A prime that keeps a fingerprint within the seven digits that the VM prints. */
const FINGERPRINT_RANGE = 999_983

/** @devsWhenUsed */
export class Plan {
    readonly record: Stored<Place>
    private readonly fingerprint: number

    constructor(
        name: string,
        readonly steps: ProgrammeStep[],
        readonly idle: number | undefined,
    ) {
        const initial = { index: this.firstIndex(), passedMs: 0 }
        this.record = stored<Place>(`>${name}`, { version: 2, initial, migrate: fromPair })
        this.fingerprint = fingerprintOf(steps)
    }

    place(): Place {
        return this.record.value
    }

    isDone(): boolean {
        return this.place().index >= this.steps.length
    }

    jumpTo(index: number): void {
        const firstFrom = index > 0 ? this.place().firstFrom : undefined
        this.record.value = { index, passedMs: 0, fingerprint: this.fingerprint, firstFrom }
    }

    /** A place in other steps means nothing in these. True if it has had to go back to the beginning. */
    dropOtherPlace(): boolean {
        const place = this.place()
        if (place.fingerprint === undefined) place.fingerprint = this.fingerprint
        if (place.fingerprint === this.fingerprint) return false
        this.jumpTo(this.firstIndex())
        return true
    }

    rampMs(index: number): number {
        const { to, overMs, perHour } = this.steps[index]
        return overMs ?? (perHour === undefined ? 0 : Math.round((HOUR_MS * Math.abs(to - this.from(index))) / perHour))
    }

    lengthMs(index: number): number {
        return this.rampMs(index) + (this.steps[index].holdMs ?? 0)
    }

    leftMs(): number {
        let leftMs = -this.place().passedMs
        for (let index = this.place().index; index < this.steps.length; index++) leftMs += this.lengthMs(index)
        return leftMs
    }

    isOnRamp(): boolean {
        return !this.isDone() && this.place().passedMs < this.rampMs(this.place().index)
    }

    /** The value after this much more of the present step. */
    valueIn(aheadMs: number): number {
        if (this.isDone()) return this.idle ?? this.steps[this.steps.length - 1].to
        const { index, passedMs } = this.place()
        const to = this.steps[index].to
        const overMs = this.rampMs(index)
        const leftMs = overMs - passedMs - aheadMs
        return leftMs <= 0 ? to : to - inHundredths(((to - this.from(index)) * leftMs) / overMs)
    }

    /** Of the ramp that leads to the present value, with its sign; 0 if that came by a jump. */
    slopePerMs(): number {
        const steps = this.steps
        if (this.isDone() && this.idle !== undefined) return 0
        let index = Math.min(this.place().index, steps.length - 1)
        while (index > 0 && steps[index].to === steps[index - 1].to) index--
        const overMs = this.rampMs(index)
        return overMs > 0 ? (steps[index].to - this.from(index)) / overMs : (steps[index].perHour ?? 0) / HOUR_MS
    }

    /** Moves on along the ramps to where the reading is, if that is more than `within` ahead. No hold is left out. */
    catchUpWith(reading: number, within: number): void {
        const place = this.place()
        if (place.index === 0 && place.passedMs === 0 && isRamp(this.steps[0])) place.firstFrom = inHundredths(reading)
        while (this.isOvertaken(reading)) {
            place.index++
            place.passedMs = 0
        }
        const slope = this.slopePerMs()
        const ahead = slope > 0 ? reading - this.valueIn(0) : this.valueIn(0) - reading
        if (!this.isOnRamp() || slope === 0 || ahead <= within) return
        place.passedMs = Math.min(this.rampMs(place.index), Math.round((reading - this.from(place.index)) / slope))
    }

    /** Whether the present step only leads to the next one's ramp, and the reading is on that already. */
    private isOvertaken(reading: number): boolean {
        const index = this.place().index
        const step = this.steps[index]
        const next = this.steps[index + 1]
        if (!isRamp(next) || (step.holdMs ?? 0) > 0) return false
        const way = next.to - step.to
        return (index === 0 || way * (step.to - this.from(index)) >= 0) && way * (reading - step.to) > 0
    }

    /** Where a step sets out from. Until a first ramp has seen the reading, it has nowhere to go. */
    private from(index: number): number {
        return index > 0 ? this.steps[index - 1].to : (this.place().firstFrom ?? this.steps[0].to)
    }

    private firstIndex(): number {
        return this.idle === undefined ? 0 : this.steps.length
    }
}

/** Version 1 was the step and the time that had passed in it. */
function fromPair(old: unknown): Place {
    const pair = old as number[]
    return { index: pair[0], passedMs: pair[1] }
}

export function isRamp(step: ProgrammeStep | undefined): boolean {
    return (step?.overMs ?? step?.perHour ?? 0) > 0
}

/** As values are shown to people. */
export function inHundredths(value: number): number {
    return Math.round(100 * value) / 100
}

function fingerprintOf(steps: ProgrammeStep[]): number {
    let sum = 0
    for (const step of steps) {
        const text = `${step.to} ${step.overMs ?? 0} ${step.perHour ?? 0} ${step.holdMs ?? 0};`
        for (let at = 0; at < text.length; at++) sum = (31 * sum + text.charCodeAt(at)) % FINGERPRINT_RANGE
    }
    return sum
}

/** @manifest */
export function checkSteps(name: string, steps: ProgrammeStep[]): void {
    demand(steps?.length > 0, name, "a programme needs at least one step")
    for (let index = 0; index < steps.length; index++) {
        const { to, overMs, perHour, holdMs } = steps[index]
        const where = `step ${index + 1}`
        demand(typeof to === "number" && Math.abs(to) < Infinity, name, `${where}: "to" must be a number`)
        for (const ms of [overMs ?? 0, holdMs ?? 0]) {
            demand(ms >= 0 && ms < Infinity, name, `${where}: overMs and holdMs must be numbers, 0 or more`)
        }
        if (perHour === undefined) continue
        demand(overMs === undefined, name, `${where}: give overMs or perHour, not both`)
        demand(perHour > 0 && perHour < Infinity, name, `${where}: perHour must be over 0, for a fall too`)
    }
}
