import * as ds from "@devicescript/core"
import { Deadline } from "../kernel/deadline"
import { callingOrphan } from "../kernel/orphans"
import { Process } from "../kernel/process"
import { remove } from "../kernel/scheduler"
import { Timer } from "../kernel/timer"
import { sleep } from "../kernel/wait"
import { Stored, stored } from "../store/stored"
import { ActuatorOptions, checkActuator, checkNamedParts } from "./actuator-options"
import { raiseAlert, settleAlert } from "./alerts"
import { Budget } from "./budget"
import { addCutOff } from "./cut-off"
import { decide, describeBlock, nextLookMs } from "./decide"
import { Failures } from "./failures"
import { addGuard, Guarded, tellOfCutOff } from "./guard"
import { Block, Limit, usableMs } from "./limits"
import { declareMarks, untilMarksStored } from "./marks"
import { Override, PersonsWord } from "./override"
import { Ration } from "./ration"
import { report } from "./report"
import type { Sensor } from "./sensor"

export type { Override }

/** The hardware behind an actuator. A throw or a hang restarts the actuator's actor. */
export interface OutputDriver {
    /** Sets a level from 0 (off) to 1. It is called again with the same level, and may be the very first call. */
    write(level: number): void | Promise<void>
}

const DEFAULT_LEASE_MS = 60_000
const WRITE_DEADLINE_MS = 3000
/** Added to minimum times, as a write takes a little while to reach the part. */
const LATENCY_MS = 250
const REST_AFTER_CRASH_MS = 5000
const BOOT_POLL_MS = 50
const BOOT_POLLS = 40

let actuators: Actuator[]
let hasNeverRun: boolean
/** Stands for each list that an actuator does not have. */
let none: never[]

/** Every actuator that the firmware has declared. Do not change the list. */
export function allActuators(): Actuator[] {
    if (!actuators) actuators = []
    return actuators
}

/** Only on a device's very first boot is it known that no output was on a moment ago. */
export function skipRestAtBoot(): void {
    hasNeverRun = true
}

/**
 * An actor that drives an output. At each message it decides (`decide.ts`), then writes. What its limits count outlives
 * the actor.
 * @devsWhenUsed
 */
export class Actuator extends Process {
    readonly watts: number
    _driver: OutputDriver
    /** What the part may be at: it rises before a write and falls after one. Undefined until the first. */
    _level: number
    private _switchedMs: number
    /** The end of the minimum on or off time. */
    _holdUntilMs: number
    /** Its time on, less the level times the clock. So it changes only with the level. */
    private _onOffsetMs: number
    private _wanted: number
    private _leaseEndMs: number
    private _person: PersonsWord
    /** An override from before the first start, which waits, as loading the stored one would undo it. */
    _earlyWord: [word: Override, forMs?: number]
    _record: Stored<number[]>
    private _required: Sensor[]
    private _partners: Actuator[]
    private _limits: Limit[]
    private _budget: Budget
    private _ration: Ration
    private _guarded: Guarded
    private _isStuckOn: boolean
    private _failures: Failures

    constructor(
        readonly name: string,
        readonly _options: ActuatorOptions,
    ) {
        super()
        this.watts = _options.watts ?? 0
        this._leaseEndMs = this._onOffsetMs = 0
        this._record = stored(`.${name}`, { version: 1, initial: [0] })
        this._person = new PersonsWord(name, this._record)
        this._failures = new Failures(this)
        if (_options.requires) this._required = _options.requires
    }

    /** Asks for a level, for the length of a lease; 0 ms is not at all. It never waits, and the limits decide. */
    command(level: number, leaseMs?: number): void {
        const forMs = leaseMs ?? this.leaseMs()
        if (!(level >= 0 && forMs >= 0 && forMs < Infinity)) {
            throw new RangeError(`${this.name}: cannot be at ${level} for ${forMs} ms`)
        }
        const wanted = this._options.levels ? Math.min(level, 1) : level > 0 ? 1 : 0
        if (wanted !== this.safeLevel() && callingOrphan()) {
            const text = `a task left by a crashed actor still commands the ${this.name}, and is ignored; give runTask an owner`
            return raiseAlert("system", text, "orphan")
        }
        const endMs = ds.millis() + forMs
        // A plain renewal need not wake the actor, which looks again when the old lease would end.
        const isRenewal = wanted === this._wanted && ds.millis() < this._leaseEndMs && endMs >= this._leaseEndMs
        this._wanted = wanted
        this._leaseEndMs = endMs
        if (!isRenewal) this.wake()
    }

    /**
     * A person's word, until "auto" lifts it or `forMs` is over. "off" acts at once; "on" is subject to the limits.
     * It is stored at once.
     */
    override(word: Override, forMs?: number): void {
        if (word !== "on" && word !== "off" && word !== "auto") {
            throw new RangeError(`${this.name}: an override is on, off or auto`)
        }
        if (forMs !== undefined && !(forMs >= 0 && forMs < Infinity)) {
            throw new RangeError(`${this.name}: an override cannot last ${forMs} ms`)
        }
        if (forMs === 0 && word !== "auto") return
        if (this._earlyWord || !(this.isRunning() || this.lastExit())) {
            this._earlyWord = [word, forMs]
            return
        }
        this._person.set(word, forMs)
        this.wake()
        this.announce()
    }

    overridden(): Override {
        return this._person.word()
    }

    /**
     * A person's word that the output has been seen to. One that does not answer counts as off, which frees its
     * interlock; its guard closes again; a wait after resets ends.
     */
    release(): void {
        for (const limit of this.limits()) limit.release?.()
        this.clearStuckOn()
        this._failures.vouch()
        this.wake()
    }

    level(): number {
        return this._level ?? 0
    }

    /** Compared, not tested for truth: to the VM every number that is not a 32-bit integer is false. */
    isOn(): boolean {
        return this._level > 0
    }

    /** How long it has been on since boot. Time at half level counts half. */
    onMs(): number {
        return this._onOffsetMs + this.level() * ds.millis()
    }

    hasLevels(): boolean {
        return !!this._options.levels
    }

    /** Why a command to be on would have no effect now, if there is a reason. */
    blockedBy(): Block | undefined {
        return decide(this).block
    }

    /** Whether the two are interlocked. */
    excludes(other: Actuator): boolean {
        return this.partners().includes(other)
    }

    /** Says which hardware it is. A board's wiring file calls this. */
    wire(driver: OutputDriver): void {
        this._driver = driver
    }

    // The actor.

    /** @internal */
    override init(): void {
        checkActuator(this)
        const early = this._earlyWord
        if (early) {
            delete this._earlyWord
            this.override(early[0], early[1])
        }
        if (this._options.dailyBudgetMs !== undefined && !this._budget) {
            this.addLimit((this._budget = new Budget(this, this._record)))
        }
        this._guarded?.remind()
        if (this.lastExit()) this.noteCrash()
        // The part is first touched in `handle`, so that a dead one cannot fail the start of the tree.
        this.wake()
    }

    /**
     * Every message means "look again". The state is the timer for the next look.
     * @internal
     */
    override async handle(timer: Timer): Promise<Timer> {
        if (timer) timer.cancel()
        else await this.makeSafe()
        const word = this.overridden()
        const wordDueMs = this._person.keep()
        if (word !== this.overridden()) this.announce()
        this._budget?.age()

        let decision = decide(this)
        if (decision.level > 0 && this._limits) {
            for (const limit of this._limits) await limit.prepare?.()
            decision = decide(this)
        }
        const wasOn = this.isOn()
        await this.write(decision.level)
        // It has been on, and has then taken another write.
        if (wasOn) this._failures.isWhenOn = false
        this._failures.noteAnswer()

        if (this._options.guards) tellOfCutOff(this, decision.block)
        if (decision.block === "cut-off" && this.overridden() === "on") this._person.callAbout(this.holdText())
        return this.postAfter(Math.max(1, Math.min(wordDueMs, nextLookMs(this, this._leaseEndMs)) - ds.millis()))
    }

    /** @internal */
    override async terminate(): Promise<void> {
        await this.makeSafe()
    }

    /** At each end of the actor and, as a kill skips that, at each start too. */
    private async makeSafe(): Promise<void> {
        await this.write(this.safeLevel())
        if (this.lastExit()) this._holdUntilMs = Math.max(this._holdUntilMs, ds.millis() + REST_AFTER_CRASH_MS)
    }

    private async write(level: number): Promise<void> {
        const before = this._level
        const isStart = level > 0 && !this.isOn()
        if (isStart) this.noteLevel(level)
        // Noted first, as a write that fails or hangs does not come back here.
        const wasWhenOn = this._failures.isWhenOn
        this._failures.isWhenOn = level > 0 && level !== this.safeLevel()
        const deadline = new Deadline(this, WRITE_DEADLINE_MS)
        await this._driver.write(level)
        deadline.lift()
        this._failures.isWhenOn = wasWhenOn
        if (level === before) return

        if (isStart) this.holdFor(this.minOnMs())
        else if (level === 0) this.holdFor(before === undefined && hasNeverRun ? 0 : this.minOffMs())
        this.noteLevel(level)
        this.announce()
    }

    private noteLevel(level: number): void {
        if (level === 0) this._budget?.spend()
        if (level > 0 !== this.isOn()) this._switchedMs = ds.millis()
        this._onOffsetMs += (this.level() - level) * ds.millis()
        this._level = level
    }

    private holdFor(minimumMs: number): void {
        this._holdUntilMs = minimumMs > 0 ? ds.millis() + minimumMs + LATENCY_MS : 0
    }

    /** Tells of a change to whoever watches, and to the outputs that may be waiting for it. */
    private announce(): void {
        for (const other of this.waitingOutputs()) other.wake()
        if (this._options.guards) for (const other of this._options.guards) other.wake()
        this.report()
    }

    private noteCrash(): void {
        this._failures.noteCrash()
        if (!this._failures.mayBeLeftOn()) return
        if (this._failures.isVouchedOff()) this.noteLevel(0)
        this.announce()
    }

    // What the rest of weensy may ask.

    /** Makes it look again. @internal */
    wake(): void {
        if (!this.waitingCount()) this.post()
    }

    /** @internal */
    declaration(): ActuatorOptions {
        return this._options
    }

    /** @internal */
    driver(): OutputDriver | undefined {
        return this._driver
    }

    /** @internal */
    safeLevel(): number {
        return this._options.safe ?? 0
    }

    /** @internal */
    leaseMs(): number {
        return this._options.leaseMs ?? DEFAULT_LEASE_MS
    }

    /** @internal */
    minOnMs(): number {
        return this._options.minOnMs ?? 0
    }

    /** @internal */
    minOffMs(): number {
        return this._options.minOffMs ?? 0
    }

    /** What a person or the mind asks for, before any limit. A guard always wishes to be on. @internal */
    wishedLevel(): number {
        if (this._options.guards || this.overridden() === "on") return 1
        return ds.millis() < this._leaseEndMs ? this._wanted : this.safeLevel()
    }

    /** False too before the first write has succeeded. @internal */
    isKnownOff(): boolean {
        return this._level === 0
    }

    /** False while it may be on and does not answer. @internal */
    isInHand(): boolean {
        return this.isKnownOff() || (this.isOn() && !this._failures.mayBeLeftOn())
    }

    /** When it last went on or off. @internal */
    switchedMs(): number {
        return this._switchedMs ?? 0
    }

    /** When the present run must end, by its longest run. @internal */
    runEndMs(): number {
        return this._options.maxRunMs === undefined ? Infinity : this._switchedMs + usableMs(this._options.maxRunMs)
    }

    /** @internal */
    heldUntilMs(): number {
        return this._holdUntilMs ?? 0
    }

    /** `blockedBy` in words. @internal */
    holdText(): string | undefined {
        const block = this.blockedBy()
        return block && describeBlock(this, block)
    }

    /** The sensors without whose readings it is safe. @internal */
    required(): Sensor[] {
        return this._required ?? none
    }

    /** @internal */
    addRequired(sensor: Sensor): void {
        // A copy, as the declared list may be another output's too.
        this._required = this.required().slice()
        this._required.push(sensor)
    }

    /** Those that it is interlocked with. @internal */
    partners(): Actuator[] {
        return this._partners ?? none
    }

    /** Those that cannot be on while it is out of hand: its partners, and its guard. @internal */
    waitingOutputs(): Actuator[] {
        if (!this._guarded) return this.partners()
        const waiting = this.partners().slice()
        waiting.push(this._guarded.guard)
        return waiting
    }

    /** @internal */
    addPartner(other: Actuator): void {
        if (!this._partners) this._partners = []
        if (!this.excludes(other)) this._partners.push(other)
    }

    /** @internal */
    limits(): Limit[] {
        return this._limits ?? none
    }

    /** @internal */
    addLimit(limit: Limit): void {
        // A copy, as the actor may be waiting in the middle of the list.
        this._limits = this.limits().slice()
        this._limits.push(limit)
    }

    /** @internal */
    guardBy(guarded: Guarded): void {
        this.addLimit((this._guarded = guarded))
    }

    /** Its effect does not show: it gets this share of the time, in runs of about `trialMs`. Not stored. @internal */
    ration(share: number, trialMs: number): void {
        // To be on is its safe state.
        if (this.safeLevel() > 0) return
        if (!this._ration) this.addLimit((this._ration = new Ration(this)))
        this._ration.set(share, trialMs)
        this.wake()
    }

    /** @internal */
    liftRation(): void {
        if (!this._ration) return
        this._limits = this._limits.slice()
        remove<Limit>(this._limits, this._ration)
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
        raiseAlert(this.name, evidence, "stuck")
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

    /** Counts a stretch without power toward its budget and a timed override. Call it after the start. @internal */
    passTime(elapsedMs: number): void {
        this._budget?.pass(elapsedMs)
        this._person.pass(elapsedMs)
        this.wake()
        this.announce()
    }

    /** Straight to the driver, for when the actor may not be running. It never throws. @internal */
    async writeSafe(): Promise<void> {
        try {
            await this._driver.write(this.safeLevel() > 0 ? this.safeLevel() : 0)
        } catch {
            // Its actor will meet the same fault, and report it.
        }
    }

    /** Waits until the flash holds the latest override or release. @internal */
    async untilStored(): Promise<void> {
        for (let polls = 0; this._earlyWord && polls < BOOT_POLLS; polls++) await sleep(BOOT_POLL_MS)
        await this._record.save()
        await untilMarksStored()
    }

    /** @internal */
    report(): void {
        report("output", this.name, this.level(), this.overridden(), this.blockedBy() ?? null)
    }

    _report(): void {
        this.report()
    }
}

export function actuator(name: string, options?: ActuatorOptions): Actuator {
    if (!none) none = []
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
        output.addRequired(options.offAbove.sensor)
    }
    if (options.offBelow) {
        addCutOff(output, "below", options.offBelow)
        output.addRequired(options.offBelow.sensor)
    }
    if (options.guards) addGuard(output, options.guards)
}

/** At most one of these is ever on. */
export function interlock(...outputs: Actuator[]): void {
    for (const output of outputs) for (const other of outputs) if (other !== output) output.addPartner(other)
}
