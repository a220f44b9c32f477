// What an output is known to do to a reading. It begins from the declared amount, and is learned while all is well.
import type { Sensor } from "../../parts/sensor"
import { Stored, stored } from "../../store/stored"
import type { Action } from "../action"
import type { Effect } from "../effect"
import { hasUnknownAmounts } from "../features"
import type { Response } from "../regulator"
import type { Stretch } from "./stretch"

/** It is stored, so a change of its fields needs a migration. A dose's rate is spread over its `withinMs`. */
export interface Learned extends Response {
    /** How far the reading goes on once the output is off. */
    overshoot?: number
    /** The share of the time that the output is usually on, and how much time that is the mean of. */
    usualShare?: number
    usualMs?: number
    /** Undefined while the effect shows; else how many trials have failed since it stopped showing. */
    failedTrials?: number
}

const MINUTE_MS = 60_000
const HOUR_MS = 3_600_000
const DAY_MS = 86_400_000
/** A change is believed from this many of the sensor's steps, and this many times its noise. */
const STEPS_TO_BELIEVE = 1.5
const NOISE_TO_BELIEVE = 4.5
/** In a period, the output should move the reading this many times as far as that. */
const CLEARLY = 2.5
const PERIOD_IN_LATENESSES = 1.5
/** With nothing declared or learned, a period is this long, or this many minimum times, as those suit the plant. */
const FIRST_PERIOD_MS = 900_000
const FIRST_PERIOD_IN_MINIMUMS = 6
/** And the output is taken to cross its need's hysteresis, or tolerance, in this time. */
const FIRST_CROSSING_MS = 1_200_000
/** A shorter history counts as this long, so that one busy hour does not pass for a usual day. */
const SHORTEST_HISTORY_MS = 3 * HOUR_MS
/** Trials grow rarer with each of so many that fail. */
const MOST_FAILED_TRIALS = 3

/** @devsWhenUsed */
export class Model {
    /** See `floorOf`. */
    floor: number
    private readonly record: Stored<Learned>

    constructor(
        actionName: string,
        private readonly effect: Effect,
    ) {
        this.floor = 0
        this.record = stored(`%${actionName} ${effect.need.name}`, { version: 1, initial: {} as Learned })
    }

    learned(): Learned {
        return this.record.value
    }

    isDose(): boolean {
        return this.effect.action.options.runMs !== undefined
    }

    /** Whether the reading has been found not to follow the output. */
    isBlind(): boolean {
        return this.learned().failedTrials !== undefined
    }

    /** Whether its rate is more than a guess. */
    isKnown(): boolean {
        return !hasUnknownAmounts() || (this.learned().ratePerMs ?? this.effect.amount) !== undefined
    }

    ratePerMs(): number {
        const effect = this.effect
        if (!this.isKnown()) return effect.need.hysteresis / FIRST_CROSSING_MS
        return this.learned().ratePerMs ?? effect.amount / effect.action.withinMs
    }

    /** A dose has none, as its `withinMs` covers the wait. */
    lateMs(): number {
        return this.isDose() ? 0 : (this.learned().lateMs ?? this.periodMs() / 2)
    }

    /** How long the action must work for its effect to be plain. For a dose, a whole number of `withinMs`. */
    periodMs(): number {
        const { output, withinMs } = this.effect.action
        const showMs = (CLEARLY * this.floor) / this.ratePerMs()
        if (this.isDose()) return withinMs * Math.max(1, Math.round(showMs / withinMs))
        const lateMs = this.learned().lateMs
        const minimumMs = Math.max(output.minOnMs(), output.minOffMs())
        let periodMs = lateMs === undefined ? withinMs : Math.max(withinMs / 2, PERIOD_IN_LATENESSES * lateMs)
        if (hasUnknownAmounts() && this.effect.amount === undefined) {
            const firstMs = Math.max(withinMs, Math.max(FIRST_PERIOD_MS, FIRST_PERIOD_IN_MINIMUMS * minimumMs))
            periodMs = lateMs === undefined ? firstMs : Math.max(MINUTE_MS, PERIOD_IN_LATENESSES * lateMs)
        }
        return Math.max(periodMs, Math.max(showMs, minimumMs))
    }

    /** The output's mean level while the action is wanted all the time. */
    fullShare(): number {
        const action = this.effect.action
        return (action.level() * (action.options.runMs ?? action.withinMs)) / action.withinMs
    }

    /** The share of the time that a usual day takes; 0 while none is known. Doses are rare, so need a whole day. */
    usualShare(): number {
        const learned = this.learned()
        const shortestMs = this.isDose() ? DAY_MS : SHORTEST_HISTORY_MS
        return (learned.usualShare ?? 0) * Math.min(1, (learned.usualMs ?? 0) / shortestMs)
    }

    /** This share of the rate, but no less than a period can show. */
    leastSlope(share: number): number {
        return Math.max(share * this.ratePerMs(), this.floor / this.periodMs())
    }

    measureFloor(): void {
        this.floor = floorOf(this.effect.need.sensor)
    }

    /** Counts a stretch in which all was well. */
    learnUsual({ share, lengthMs }: Stretch): void {
        const learned = this.learned()
        const pastMs = Math.min(learned.usualMs ?? 0, DAY_MS)
        learned.usualMs = pastMs + lengthMs
        learned.usualShare = ((learned.usualShare ?? 0) * pastMs + share * lengthMs) / learned.usualMs
    }

    /** One odd measurement moves a figure only so far. */
    learn(figure: "ratePerMs" | "lateMs" | "overshoot", value: number): void {
        const learned = this.learned()
        const before = learned[figure]
        if (before === undefined) this.record.saveSoon()
        learned[figure] = before > 0 ? before + (Math.min(value, 3 * before) - before) / 4 : value
    }

    /** The first makes it blind. It is stored within seconds, or a power cut would give the output its head again. */
    noteFailedTrial(): void {
        const learned = this.learned()
        if (learned.failedTrials >= MOST_FAILED_TRIALS) return
        learned.failedTrials = (learned.failedTrials ?? -1) + 1
        this.record.saveChange()
    }

    noteSight(): void {
        delete this.learned().failedTrials
        this.record.saveChange()
    }
}

/** The least change in a reading that is more than its step and its noise. */
export function floorOf(sensor: Sensor): number {
    return Math.max(STEPS_TO_BELIEVE * sensor.step(), NOISE_TO_BELIEVE * sensor.noise())
}

/** One for each effect of an output on a sensor's own reading. A conditional effect proves nothing by not showing. */
export function declareModels(actions: Action[]): void {
    for (const action of actions) {
        if (!action.output || action.options.conditional) continue
        for (const effect of action.options.effects ?? []) if (effect.need.isDirect()) effect.declareModel(action)
    }
}
