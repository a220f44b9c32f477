// A need that asks for action: how strongly, and by which actions.
import * as ds from "@devicescript/core"
import type { Effect } from "./effect"
import { hasContest, hasJudging } from "./features"
import { mood } from "./mood"
import type { Need } from "./need"

/** From this urge on, a motive is sure of a turn, and its last remedy is never given up. */
export const SERIOUS_URGE = 0.5
/** Only from this urge on is a motive owed a turn that works against a stronger one. */
export const DIRE_URGE = 0.8

/** A motive that has won by waiting keeps its claim until it has been served this long. */
const TURN_MS = 180_000
/** A serious motive that waits gains its own strength again in this time, so that it wins in the end. */
const PATIENCE_MS = 300_000
/** A motive whose remedy has failed this often in a row no longer alarms as it did. */
const FAILURES_TO_HABITUATE = 5
/** Time outside the band counts this many times over while the need is plainly getting worse. */
const WORSENING_HASTE = 4

/** What a decision did for a motive: gave it an action, kept from it one that it has a right to, or neither. */
export type Outcome = "served" | "owed" | undefined

/** @devsWhenUsed */
export class Motive {
    /** From 0 where the motive ends, to 1 at the critical value and beyond. */
    urge: number
    strength: number
    /** How long the need has been outside its band, counted faster while it gets worse. */
    outsideMs: number
    /** The most failures in a row of any of its remedies. */
    setbacks: number
    /** The effects that serve it, the best first; undefined while that order is out of date. */
    private order: Effect[] | undefined
    /** How long it has lost to other motives while owed a turn, and how long it has had its turn since. */
    private waitedMs: number
    private servedMs: number

    constructor(
        readonly need: Need,
        /** 1 for "raise it", and -1 for "lower it". */
        readonly direction: number,
    ) {
        this.urge = this.outsideMs = this.setbacks = this.waitedMs = this.servedMs = 0
    }

    /** `lack` is how far the need is from where the motive ends, and `span` how far that is from its critical value. */
    weigh(lack: number, span: number, elapsedMs: number): void {
        const need = this.need
        const urge = (this.urge = lack < span ? lack / span : 1)
        if (!hasContest()) return
        const isWorsening = -20 * this.direction * need.lead > need.hysteresis
        if (lack <= need.hysteresis) this.outsideMs = 0
        else this.outsideMs += 1 + (isWorsening ? WORSENING_HASTE * elapsedMs : elapsedMs)
        const impatience = this.waitedMs > TURN_MS ? 1 + (this.waitedMs - TURN_MS) / PATIENCE_MS : 1
        this.strength = need.importance() * urge * impatience + (this.servedMs > 0 ? mood().threshold : 0)
    }

    /** From 0 to 1. */
    stress(): number {
        return this.setbacks < FAILURES_TO_HABITUATE ? this.urge : this.urge / 2
    }

    account(outcome: Outcome, elapsedMs: number): void {
        this.servedMs = outcome === "served" ? this.servedMs + elapsedMs + 1 : 0
        if (this.servedMs > TURN_MS) this.waitedMs = 0
        if (outcome === "owed") this.waitedMs += elapsedMs
    }

    forgetOrder(): void {
        this.order = undefined
    }

    remedies(): Effect[] {
        return this.order ?? this.rank()
    }

    private rank(): Effect[] {
        const order: Effect[] = []
        const appeals: number[] = []
        this.setbacks = 0
        for (const effect of this.need.effects) {
            if (effect.sign !== this.direction) continue
            // A rationed output fails seldom, as it is seldom tried.
            let failures = effect.failures
            if (failures > 0 && effect.action.watch?.hasFailed() && effect.action.output.isRationed())
                failures = FAILURES_TO_HABITUATE
            if (failures > this.setbacks) this.setbacks = failures
            const appeal = hasJudging() ? this.appealOf(effect) : 0
            let index = order.length
            for (; index > 0 && appeals[index - 1] < appeal; index--) {
                appeals[index] = appeals[index - 1]
                order[index] = order[index - 1]
            }
            appeals[index] = appeal
            order[index] = effect
        }
        return (this.order = order)
    }

    private appealOf(effect: Effect): number {
        if (effect.lever()) return Infinity
        const action = effect.action
        // To change horses costs a switching.
        let appeal = action.run ? 1.5 * effect.worth() : effect.worth()
        for (const other of action.options.effects) {
            const motive = other.need.motive
            if (motive && other !== effect) appeal *= motive.direction === other.sign ? 2 : 0.5
        }
        // What has failed goes behind all that has not, but for a retry, which a serious need cannot put first.
        if (effect.failures === 0 || action.run?.isProved) return appeal
        return appeal * (ds.millis() < effect.retryAtMs ? 1e-6 : this.urge < SERIOUS_URGE ? 1e3 : 1e-3)
    }
}
