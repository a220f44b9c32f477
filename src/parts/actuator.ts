import * as ds from "@devicescript/core"
import { Deadline } from "../kernel/deadline"
import { describeReason } from "../kernel/errors"
import { enqueue } from "../kernel/mailbox"
import { Process } from "../kernel/process"
import { MessageTimer } from "../kernel/timer"
import { clearAlert, raiseAlert } from "./alerts"
import { Budget, OVERRIDE } from "./budget"
import {
    ActuatorOptions,
    Block,
    checkDeclaration,
    overruledBy,
    SHORTEST_RUN_MS,
    startBlockedBy,
    usableBudgetMs,
    usableMs,
    yieldsToPerson,
} from "./limits"
import { report } from "./report"
import { Stored, stored } from "../store/stored"

/** The hardware behind an actuator. A throw or a hang restarts the actuator's actor. */
export interface OutputDriver {
    /** Sets a level from 0 (off) to 1. It is called again with the same level, and may be the very first call. */
    write(level: number): void | Promise<void>
}

export type Override = "on" | "off" | "auto"

const DEFAULT_LEASE_MS = 60_000
const WRITE_DEADLINE_MS = 3000
/** How often it looks at its sensors and writes its level again, in case the part has lost it. */
const BUSY_CHECK_MS = 10_000
const IDLE_CHECK_MS = 60_000
/** Added to minimum times, as a write takes a little while to reach the part. */
const LATENCY_MS = 250
const REST_AFTER_CRASH_MS = 5000
const FAILURES_TO_ALERT = 3
const ALERT_TOPIC = "output"

let actuators: Actuator[]
let hasNeverRun: boolean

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
 * An actor that drives an output within its limits. What the limits count outlives the actor.
 * @devsWhenUsed
 */
export class Actuator extends Process {
    /** What the part may be at: it rises before a write and falls after one. Undefined until the first. */
    _level: number
    _wanted: number
    _leaseEndMs: number
    /** The end of the minimum on or off time. */
    _holdUntilMs: number
    _runEndMs: number
    _record: Stored<number[]>
    _budget: Budget
    _excluded: Actuator[]
    _driver: OutputDriver
    _failures: number
    /** An override from before the first start, which waits, as loading the stored one would undo it. */
    _earlyWord: Override
    readonly watts: number

    constructor(
        readonly name: string,
        readonly _options: ActuatorOptions,
    ) {
        super()
        this.watts = _options.watts ?? 0
        this._leaseEndMs = 0
        this._record = stored(`.${name}`, { version: 1, initial: [0] })
    }

    /** Asks for a level, for the length of a lease; 0 ms is not at all. It never waits, and the limits decide. */
    command(level: number, leaseMs?: number): void {
        const options = this._options
        const forMs = leaseMs ?? options.leaseMs ?? DEFAULT_LEASE_MS
        if (!(level >= 0 && forMs >= 0 && forMs < Infinity)) {
            throw new RangeError(`${this.name}: cannot be at ${level} for ${forMs} ms`)
        }
        const wanted = options.levels ? Math.min(level, 1) : level > 0 ? 1 : 0
        const endMs = ds.millis() + forMs
        // A plain renewal need not wake the actor, which looks again when the old lease would end.
        const isRenewal = wanted === this._wanted && ds.millis() < this._leaseEndMs && endMs >= this._leaseEndMs
        this._wanted = wanted
        this._leaseEndMs = endMs
        if (!isRenewal) this._poke()
    }

    level(): number {
        return this._level ?? 0
    }

    /** Compared, not tested for truth: to the VM every number that is not a 32-bit integer is false. */
    isOn(): boolean {
        return this._level > 0
    }

    hasLevels(): boolean {
        return !!this._options.levels
    }

    /** Why a command to be on would have no effect now, if there is a reason. */
    blockedBy(): Block | undefined {
        return (
            overruledBy(this) ?? (yieldsToPerson(this) ? "interlock" : this.isOn() ? undefined : startBlockedBy(this))
        )
    }

    /** Whether the two are interlocked. */
    excludes(other: Actuator): boolean {
        if (this._excluded) for (const excluded of this._excluded) if (excluded === other) return true
        return false
    }

    /** A person's word, until "auto" lifts it. "off" acts at once; "on" is subject to the limits. It is stored at once. */
    override(word: Override): void {
        const code = word === "on" ? 1 : word === "off" ? -1 : 0
        if (!code && word !== "auto") throw new RangeError(`${this.name}: an override is on, off or auto`)
        if (!(this._fiber || this._lastExit) || this._earlyWord) {
            this._earlyWord = word
            return
        }
        if (code === this._record.value[OVERRIDE]) return
        this._record.value[OVERRIDE] = code
        this._record.saveSoon()
        this._record.save.start()
        pokeAll(this)
        this._report()
    }

    overridden(): Override {
        const code = this._record.value[OVERRIDE]
        return code ? (code > 0 ? "on" : "off") : "auto"
    }

    /** Says which hardware it is. A board's wiring file calls this. */
    wire(driver: OutputDriver): void {
        this._driver = driver
    }

    /** @internal */
    override init(): void {
        const options = this._options
        checkDeclaration(this)
        const word = this._earlyWord
        if (word) {
            delete this._earlyWord
            this.override(word)
        }
        if (options.dailyBudgetMs !== undefined && !this._budget) {
            const chunkMs = Math.max(
                options.maxRunMs ?? 0,
                options.dailyBudgetMs / 10,
                30_000,
                2 * (options.minOnMs ?? 0),
            )
            this._budget = new Budget(this._record, Math.floor(options.dailyBudgetMs / 1000), Math.ceil(chunkMs / 1000))
        }
        if (this._lastExit && (this._failures = (this._failures ?? 0) + 1) === FAILURES_TO_ALERT) {
            const cause = describeReason(this._lastExit)
            raiseAlert(this.name, `the ${this.name} cannot be switched (${cause}); check its wiring`, ALERT_TOPIC)
        }
        // The part is first touched in `handle`, so that a dead one cannot fail the start of the tree.
        this._poke()
    }

    /**
     * Every message means "look again". The state is the timer for the next look.
     * @internal
     */
    override async handle(timer: MessageTimer): Promise<MessageTimer> {
        if (timer) timer.cancel()
        else await this.terminate()
        const budget = this._budget
        if (budget) {
            budget.age()
            if (needsReserve(this)) {
                if (this.isOn()) budget.spend()
                await budget.reserve()
            }
        }
        await writeLevel(this, targetLevel(this))
        return new MessageTimer(this, undefined, Math.max(1, nextLookMs(this) - ds.millis()), 0)
    }

    /**
     * Makes the output safe, at each end of the actor and, as a kill skips that, at each start too.
     * @internal
     */
    override async terminate(): Promise<void> {
        await writeLevel(this, this._options.safe ?? 0)
        if (this._lastExit) this._holdUntilMs = Math.max(this._holdUntilMs, ds.millis() + REST_AFTER_CRASH_MS)
    }

    _poke(): void {
        if (!this._queue?.length) enqueue(this, undefined)
    }

    _report(): void {
        report("output", this.name, this.level(), this.overridden(), this.blockedBy() ?? null)
    }
}

function pokeAll(output: Actuator): void {
    output._poke()
    if (output._excluded) for (const other of output._excluded) other._poke()
}

function wishedLevel(output: Actuator): number {
    if (output.overridden() === "on") return 1
    return ds.millis() < output._leaseEndMs && !yieldsToPerson(output) ? output._wanted : (output._options.safe ?? 0)
}

function targetLevel(output: Actuator): number {
    const overruled = overruledBy(output)
    if (overruled) return overruled === "override" ? 0 : (output._options.safe ?? 0)
    const wish = wishedLevel(output)
    if (!output.isOn()) return wish > 0 && !startBlockedBy(output) && creditEndMs(output) > ds.millis() ? wish : 0
    if (ds.millis() >= Math.min(output._runEndMs, creditEndMs(output))) return 0
    return wish > 0 || ds.millis() >= output._holdUntilMs ? wish : output._level
}

/** When the time reserved in flash runs out. */
function creditEndMs(output: Actuator): number {
    const budget = output._budget
    if (!budget) return Infinity
    return (output.isOn() ? budget.spentUntilMs : ds.millis()) + usableBudgetMs(output, budget.reservedMs())
}

function needsReserve(output: Actuator): boolean {
    const endMs = creditEndMs(output)
    if (endMs > ds.millis() + SHORTEST_RUN_MS) return false
    return output.isOn()
        ? endMs < output._runEndMs && targetLevel(output) > 0
        : wishedLevel(output) > 0 && !output.blockedBy()
}

function nextLookMs(output: Actuator): number {
    const nowMs = ds.millis()
    let nextMs = nowMs + (output.isOn() || wishedLevel(output) > 0 ? BUSY_CHECK_MS : IDLE_CHECK_MS)
    const moments = [output._leaseEndMs, output._holdUntilMs]
    if (output.isOn()) moments.push(output._runEndMs, creditEndMs(output), creditEndMs(output) - SHORTEST_RUN_MS)
    for (const momentMs of moments) if (momentMs > nowMs && momentMs < nextMs) nextMs = momentMs
    // A limit that ran out during the write must not wait for the next look.
    return output.isOn() && targetLevel(output) === 0 ? nowMs : nextMs
}

async function writeLevel(output: Actuator, level: number): Promise<void> {
    const options = output._options
    const before = output._level
    const wasOn = before > 0
    const isOn = level > 0
    if (isOn && !wasOn) {
        output._level = level
        if (output._budget) output._budget.spentUntilMs = ds.millis()
        output._runEndMs = ds.millis() + usableMs(options.maxRunMs ?? Infinity)
    }
    const deadline = new Deadline(output, WRITE_DEADLINE_MS)
    await output._driver.write(level)
    deadline.lift()
    if (output._failures) {
        output._failures = 0
        clearAlert(output.name, ALERT_TOPIC)
    }
    if (level === before) return
    if (wasOn && !isOn && output._budget) output._budget.spend()
    output._level = level
    if (!(isOn && wasOn)) {
        const minimumMs = isOn ? options.minOnMs : before === undefined && hasNeverRun ? 0 : options.minOffMs
        output._holdUntilMs = minimumMs > 0 ? ds.millis() + minimumMs + LATENCY_MS : 0
    }
    if (!isOn && output._excluded) for (const other of output._excluded) other._poke()
    output._report()
}

export function actuator(name: string, options?: ActuatorOptions): Actuator {
    const created = new Actuator(name, options ?? {})
    allActuators().push(created)
    return created
}

/** At most one of these is ever on. */
export function interlock(...outputs: Actuator[]): void {
    for (const output of outputs) {
        if (!output._excluded) output._excluded = []
        for (const other of outputs) if (other !== output) output._excluded.push(other)
    }
}
