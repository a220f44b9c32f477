// The actor of an output. At each message it decides (`decide.ts`), then writes (`output.ts`).
import * as ds from "@devicescript/core"
import { showLife } from "../kernel/liveness"
import { Timer } from "../kernel/timer"
import { areWritesStamped, Stored, stored } from "../store/stored"
import { ActuatorOptions, checkActuator, checkNamedParts } from "./actuator-options"
import { raiseAlert, settleAlert } from "./alerts"
import { Budget } from "./budget"
import { checkCanRun } from "./circles"
import { addCompanion } from "./companion"
import { addCutOff } from "./cut-off"
import { decide, describeBlock, nextLookMs } from "./decide"
import { Dispenser } from "./dispenser"
import { Failures } from "./failures"
import { addGuard, Guarded, tellOfCutOff } from "./guard"
import { DEFAULT_LEASE_MS, Lease } from "./lease"
import { Block, Bond } from "./limits"
import { countLongRuns } from "./long-runs"
import { LostTime } from "./lost-time"
import { noteDeclaration } from "./manifest"
import { declareMarks, untilMarksStored } from "./marks"
import { OnlyWhile } from "./only-while"
import { Output, OutputDriver } from "./output"
import { Override, PersonsWord } from "./override"
import { Ration } from "./ration"
import { report } from "./report"
import { hasBonds, Ties } from "./ties"

export type { OutputDriver, Override }
export { skipRestAtBoot } from "./output"

const REST_AFTER_CRASH_MS = 5000

let actuators: Actuator[]

/** Every actuator that the firmware has declared. Do not change the list. */
export function allActuators(): Actuator[] {
    if (!actuators) actuators = []
    return actuators
}

/**
 * An output, such as a heater or a pump. It keeps to its limits whoever commands it, and after a crash too.
 * @devsWhenUsed
 */
export class Actuator extends Output {
    /** @internal */
    readonly ties: Ties
    private readonly _lease: Lease
    private readonly _person: PersonsWord
    private readonly _failures: Failures
    /** The override, then the budget's ledger. */
    private readonly _record: Stored<number[]>
    private _budget: Budget
    private _lostTime: LostTime
    private _ration: Ration
    private _guarded: Guarded
    private _isStuckOn: boolean
    private _dispenser: Dispenser
    private _longRunCount: number

    constructor(name: string, options: ActuatorOptions) {
        super(name, options)
        this.ties = new Ties(options.requires)
        this._lease = new Lease(this)
        this._record = stored(`.${name}`, { version: 1, initial: [0] })
        this._person = new PersonsWord(this, this._record)
        this._failures = new Failures(this)
        if (options.delivers) this.addBond((this._dispenser = new Dispenser(this, options.delivers)))
    }

    /**
     * Asks for a level from 0 (off) to 1. The request holds for `leaseMs` unless it is renewed; 0 ms is not at all. It
     * never waits, and the limits decide.
     */
    command(level: number, leaseMs?: number): void {
        showLife()
        if (this._lease.take(level, leaseMs ?? this.leaseMs())) this.wake()
    }

    /** Delivers this much from now, in the unit of `delivers`, as far as the limits allow. 0 ends a dose. */
    dose(volume: number): void {
        if (!this._dispenser) throw new RangeError(`${this.name}: a dose needs the option delivers`)
        this._dispenser.give(volume)
    }

    /**
     * Switches it by hand, until "auto" hands it back. After `forMs`, the override that stood before is back. "off"
     * acts at once; "on" is subject to the limits. It outlasts a power cut.
     */
    override(word: Override, forMs?: number): void {
        if (!this._person.give(word, forMs)) return
        this.wake()
        this.announce()
    }

    /** The present override; "auto" if there is none. */
    overridden(): Override {
        return this._person.word()
    }

    /**
     * Says that you have mended it. One that does not answer then counts as off, which frees its interlock. Its guard
     * closes again, and any wait for its next try ends.
     */
    release(): void {
        for (const limit of this.ties.limits()) limit.release?.()
        this.clearStuckOn()
        this._failures.vouch()
        this.wake()
    }

    /** Why a command to be on would have no effect now, if there is a reason. */
    blockedBy(): Block | undefined {
        return decide(this).block
    }

    /** Whether the two are interlocked. */
    excludes(other: Actuator): boolean {
        return this.ties.partners().includes(other)
    }

    // The actor.

    /** @internal */
    override init(): void {
        checkActuator(this)
        checkCanRun(this, allActuators())
        this.openWord()
        this.addStoredLimits()
        this._guarded?.remind()
        if (this.lastExit()) this.noteCrash()
        // The part is first touched in `handle`, so that a dead one cannot fail the start of the tree.
        this.wake()
    }

    protected openWord(): void {
        if (this._person.open()) this.announce()
    }

    /** These wait for the first start, by when stored state is loaded. */
    private addStoredLimits(): void {
        const options = this._options
        if ((options.dailyBudgetMs !== undefined || options.delivers?.dailyLimit !== undefined) && !this._budget) {
            this._budget = new Budget(this, this._record)
            this.ties.addLimit(this._budget)
        }
        if (areWritesStamped() && !this._lostTime) {
            this._lostTime = new LostTime(this, this._record, this._person)
            this.ties.addLimit(this._lostTime)
        }
    }

    /**
     * Every message means "look again". The state is the timer for the next look.
     * @internal
     */
    override async handle(timer: Timer): Promise<Timer> {
        if (timer) timer.cancel()
        else await this.makeSafe()
        const wordDueMs = this.keepTime()

        let decision = decide(this)
        if (decision.level > 0 && this.ties.limits().length > 0) {
            for (const limit of this.ties.limits()) await limit.prepare?.()
            decision = decide(this)
        }
        const wasOn = this.isOn()
        if (this._options.maxRunMs !== undefined) {
            this._longRunCount = countLongRuns(this, this._longRunCount ?? 0, wasOn && ds.millis() >= this.runEndMs())
        }
        await this.switchTo(decision.level)
        this._failures.noteAnswer(wasOn)
        this.tellFollowers(this.isOn())

        if (this._options.guards) tellOfCutOff(this, decision.block)
        this._person.noteCutOff(decision.block === "cut-off")
        return this.postAfter(Math.max(1, Math.min(wordDueMs, nextLookMs(this, this._lease.endMs())) - ds.millis()))
    }

    /** @internal */
    override async terminate(): Promise<void> {
        await this.makeSafe()
    }

    /** At each end of the actor and, as a kill skips that, at each start too. */
    private async makeSafe(): Promise<void> {
        this.tellFollowers(false)
        await this.switchTo(this.safeLevel())
        if (this.lastExit()) this.holdUntil(Math.max(this.heldUntilMs(), ds.millis() + REST_AFTER_CRASH_MS))
    }

    /** Brings the budget and the override up to date. Gives when the override next needs that. */
    protected keepTime(): number {
        const word = this.overridden()
        this._budget?.age()
        this._lostTime?.count(this._budget)
        const dueMs = this._person.keep()
        if (word !== this.overridden()) this.announce()
        return dueMs
    }

    private async switchTo(level: number): Promise<void> {
        this._failures.beginWrite(level)
        const hasChanged = await this.write(level)
        this._failures.endWrite()
        if (hasChanged) this.announce()
    }

    protected override noteStop(): void {
        this._budget?.spend()
        this._lostTime?.noteStop()
    }

    private noteCrash(): void {
        this._failures.noteCrash()
        if (!this._failures.mayBeLeftOn()) return
        if (this._failures.isVouchedOff()) this.noteLevel(0)
        this.announce()
    }

    /** Tells of a change to whoever watches, and to the outputs that may be waiting for it. */
    private announce(): void {
        for (const other of this.waitingOutputs()) other.wake()
        if (this._options.guards) for (const other of this._options.guards) other.wake()
        this.report()
    }

    // What a mind may tell it.

    /** It cannot tell what to ask for. @internal */
    letGo(): void {
        this.command(this.safeLevel())
    }

    /** It asks for a known amount, which may well take several of the longest runs. @internal */
    excuseLongRuns(): void {
        this._longRunCount = 0
    }

    /** Its effect does not show: it gets this share of the time, in runs of about `trialMs`. Not stored. @internal */
    ration(share: number, trialMs: number): void {
        // To be on is its safe state.
        if (this.safeLevel() > 0) return
        if (!this._ration) this._ration = new Ration(this)
        this._ration.set(share, trialMs)
        this.ties.addLimit(this._ration)
        this.wake()
    }

    /** @internal */
    liftRation(): void {
        if (!this._ration) return
        this.ties.removeLimit(this._ration)
        this._ration = undefined
        this.wake()
    }

    /** @internal */
    isRationed(): boolean {
        return !!this._ration
    }

    /** Its effect shows while it is off. `evidence` is the alert's text. @internal */
    markStuckOn(evidence: string): void {
        this._isStuckOn = true
        raiseAlert(this.name, evidence, "stuck", "critical")
        this._guarded?.trip()
    }

    /** Does nothing once a guard has opened for it, which only a person's release undoes. @internal */
    clearStuckOn(): void {
        if (this._guarded?.isTripped()) return
        delete this._isStuckOn
        settleAlert(this.name, "stuck")
    }

    /** @internal */
    isStuckOn(): boolean {
        return !!(this._isStuckOn || this._guarded?.isTripped())
    }

    // What the rest of weensy may ask.

    /** Makes it look again. @internal */
    wake(): void {
        if (!this.waitingCount()) this.post()
    }

    /** Of a timed override; 0 for one with no end. @internal */
    overrideLeftMs(): number {
        return this._person.leftMs()
    }

    /** @internal */
    leaseMs(): number {
        return this._options.leaseMs ?? DEFAULT_LEASE_MS
    }

    /** What anyone asks for, before any limit. @internal */
    wishedLevel(): number {
        if (hasBonds()) for (const bond of this.ties.bonds()) if (bond.asksFor(this)) return 1
        return this.ownWish()
    }

    /** What a person or the mind asks for. A guard always wishes to be on. @internal */
    ownWish(): number {
        return this._options.guards || this.overridden() === "on" ? 1 : this._lease.level()
    }

    /** False while it may be on and does not answer. @internal */
    isInHand(): boolean {
        return this.isKnownOff() || (this.isOn() && !this._failures.mayBeLeftOn())
    }

    /** `blockedBy` in words. @internal */
    holdText(): string | undefined {
        const block = this.blockedBy()
        return block && describeBlock(this, block)
    }

    /** Those that cannot be on while it is out of hand: its partners, and its guard. @internal */
    waitingOutputs(): Actuator[] {
        if (!this._guarded) return this.ties.partners()
        const waiting = this.ties.partners().slice()
        waiting.push(this._guarded.guard)
        return waiting
    }

    /** @internal */
    addBond(bond: Bond): void {
        this.ties.addBond(bond)
        this.addFollower(bond)
    }

    /** @internal */
    dispenser(): Dispenser | undefined {
        return this._dispenser
    }

    /** The most work in any 24 hours. @internal */
    budgetMs(): number {
        const statedMs = this._options.dailyBudgetMs
        return this._options.delivers ? Math.min(statedMs ?? Infinity, this._dispenser.budgetMs()) : statedMs
    }

    /** @internal */
    guardBy(guarded: Guarded): void {
        this._guarded = guarded
        this.ties.addLimit(guarded)
    }

    /** Waits until the flash holds the latest override or release. @internal */
    async untilStored(): Promise<void> {
        await this.untilWordStored()
    }

    protected async untilWordStored(): Promise<void> {
        await this._person.untilStored()
        await untilMarksStored()
    }

    /** @internal */
    report(): void {
        report("output", this.name, this.level(), this.overridden(), this.blockedBy() ?? null)
    }
}

/**
 * Declares an output, such as a heater or a pump, with the limits that it always keeps to. List it among the outputs.
 */
export function actuator(name: string, options?: ActuatorOptions): Actuator {
    noteDeclaration(name, options ?? {})
    declareMarks()
    const created = new Actuator(name, options ?? {})
    allActuators().push(created)
    checkNamedParts(name, created.declaration())
    connect(created, created.declaration())
    return created
}

/** Ties it to the other parts that its options name. */
function connect(output: Actuator, options: ActuatorOptions): void {
    if (options.offAbove) {
        addCutOff(output, "above", options.offAbove)
        output.ties.addRequired(options.offAbove.sensor)
    }
    if (options.offBelow) {
        addCutOff(output, "below", options.offBelow)
        output.ties.addRequired(options.offBelow.sensor)
    }
    if (options.guards) addGuard(output, options.guards)
    const gate = options.onlyWhile ? new OnlyWhile(output, options.onlyWhile) : undefined
    // The companion goes first, as a flow that it has yet to make is no reason to give.
    if (options.runsWith) addCompanion(output, options.runsWith, gate)
    if (gate) output.addBond(gate)
}
