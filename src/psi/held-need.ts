// A need with a target. Its controller says how hard to push; to the rest of the mind it is a need like any other.
import { Amount, valueOf } from "../parts/amount"
import { report } from "../parts/report"
import { isFinite, isMoving } from "./band"
import type { Effect } from "./effect"
import { hasJudging, hasMovingGoals } from "./features"
import { Need, NeedOptions, passOn } from "./need"
import { Holder } from "./target/holder"
import type { Programme } from "./target/programme"

/** With no critical value on a side, the urge reaches 1 this many tolerances from the target. */
const TOLERANCES_TO_FULL_URGE = 20
/** What a lever has just overshot by passes by itself, so a dose against it waits for a miss of this many. */
const TOLERANCES_TO_UNDO = 3

/** @devsWhenUsed */
export class HeldNeed extends Need {
    private readonly holder: Holder
    private held: number | undefined
    /** How many actions that are not its levers were moving the reading at the last look. */
    private othersAtWork: number

    constructor(name: string, options: NeedOptions) {
        super(name, options.sensor?.unit, options)
        this.holder = new Holder(name, options.sensor, options.tolerance)
        this.hysteresis = options.tolerance
        if (typeof options.target === "number") this.hold(options.target)
    }

    override target(): number | undefined {
        return this.held
    }

    override setTarget(value: number): string | undefined {
        const problem =
            (this.isStarted() ? targetProblem(this, value) : "has no target to change yet") ??
            (hasMovingGoals() ? passOn(this.options.target, value) : undefined)
        if (problem) return `${this.name}: ${problem}`
        this.hold(value)
        this.kept.value.target = value
        this.kept.saveChange()
        return undefined
    }

    override setBand(): string | undefined {
        return `${this.name}: has a target, and no band to change`
    }

    override start(): void {
        const kept = this.kept.value.target
        if (!targetProblem(this, kept)) this.hold(kept)
        this.addLever(1)
        this.addLever(-1)
        this.holder.begin()
    }

    override steer(): number {
        const source = this.options.target
        const aim = hasMovingGoals() && isMoving(source) ? this.follow(source) : this.held
        const reading = this.held === undefined || this.mode() === "off" ? undefined : this.sensor.value()
        if (hasJudging()) this.noteOthers()
        const waitMs = this.holder.update(reading, aim)
        this.turn(reading === undefined ? 0 : (hasJudging() && this.bandSide(reading)) || this.holder.direction())
        return waitMs
    }

    override weigh(elapsedMs: number): number {
        const motive = this.motive
        if (!motive || this.amount === undefined) return Infinity
        const critical = motive.direction > 0 ? this.criticalLow : this.criticalHigh
        const span = critical === undefined ? TOLERANCES_TO_FULL_URGE * this.hysteresis : Math.abs(this.held - critical)
        motive.weigh(Math.max(0, motive.direction * (this.held - this.amount)), span, elapsedMs)
        return Infinity
    }

    override goalOf(): number {
        return this.held
    }

    /** As a share of the action's own level. */
    override levelFor(effect: Effect): number {
        return Math.min(1, this.holder.level(effect.lever()) / effect.action.level())
    }

    override rescale(effect: Effect): void {
        this.holder.rescale(effect.lever())
    }

    override reportLearned(): void {
        for (const lever of this.holder.levers) {
            const text = this.holder.describe(lever)
            if (text) report("learned", lever.name, this.name, text)
        }
    }

    /** The motive lasts for as long as the target is held, so a backup needs an end of its own. */
    override spurns(effect: Effect): boolean {
        const motive = this.motive
        return !effect.lever() && (effect.action.run ? motive.urge : motive.outsideMs) === 0
    }

    private hold(target: number): void {
        this.held = target
        this.low = target - this.hysteresis
        this.high = target + this.hysteresis
    }

    /** Takes up what a setting, a schedule or a programme says now. Gives where to aim: on a ramp, a little ahead. */
    private follow(source: Amount): number | undefined {
        const wanted = valueOf(source)
        if (wanted === undefined) return this.held
        const problem = targetProblem(this, wanted)
        this.refuseBand(problem)
        if (problem) return this.held
        this.hold(wanted)
        const ahead = (source as Programme).valueIn?.(this.holder.leadMs())
        return targetProblem(this, ahead) ? wanted : ahead
    }

    private noteOthers(): void {
        let count = 0
        for (const effect of this.effects)
            if (effect.isMajor && !effect.lever() && effect.action.output?.isOn()) count++
        if (count !== (this.othersAtWork ?? 0)) this.holder.forgetPast()
        this.othersAtWork = count
    }

    /** The cheapest steady action on that side. Any others back it up. */
    private addLever(sign: number): void {
        let cheapest: Effect
        for (const effect of this.effects) {
            if (effect.sign !== sign || !effect.influence || !effect.action.isSteady) continue
            if (!cheapest || (effect.action.options.cost ?? 1) < (cheapest.action.options.cost ?? 1)) cheapest = effect
        }
        if (cheapest) this.holder.levers.push(cheapest.makeLever())
    }

    /** A side that has remedies but no lever, such as a dose, is served as a band is. 0 if none asks. */
    private bandSide(reading: number): number {
        const present = this.motive?.direction ?? 0
        const side = reading < this.held ? 1 : -1
        const slack = this.hysteresis * (this.holder.direction() === 0 ? 1 : TOLERANCES_TO_UNDO)
        const isAsking = side === present || Math.abs(reading - this.held) > slack
        return isAsking && !this.holder.leverOn(side) && this.canBeMoved(side) ? side : 0
    }
}

/** What is wrong with this target for this need, if anything. */
export function targetProblem(need: Need, target: number): string | undefined {
    if (!isFinite(target)) return "target must be a number"
    const tolerance = need.options.tolerance
    if (target - tolerance <= need.criticalLow) {
        return `target (${target}) must be more than its tolerance over criticalLow (${need.criticalLow})`
    }
    if (target + tolerance >= need.criticalHigh) {
        return `target (${target}) must be more than its tolerance under criticalHigh (${need.criticalHigh})`
    }
    const range = need.sensor.range()
    return target < range[0] || target > range[1]
        ? `target (${target}) must be a value that ${need.sensor.name} can read (${range[0]} to ${range[1]})`
        : undefined
}
