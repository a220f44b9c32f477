// The simplest mind: one output that follows one value.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import { Process } from "../kernel/process"
import { Timer } from "../kernel/timer"
import { Actuator } from "./actuator"
import { Amount, checkAmount, excessOver, quantity, Side, valueOf } from "./amount"
import { listenToChanges } from "./changes"
import { checkCondition, checkConditions, Condition, follow, isMet, nameOf, numberOf } from "./condition"
import { passesByItself } from "./limits"
import { noteDeclaration } from "./manifest"
import { report } from "./report"
import { Sensor, Watcher } from "./sensor"

/**
 * When a rule switches its output on and off.
 * @manifest
 */
export interface RuleOptions {
    /**
     * What it follows. With no `above` or `below`, true is on, false is off, and a number is the level. While it has no
     * value, the output is safe.
     */
    when: Condition
    /** It turns on when the value is over this. */
    above?: Amount
    /** It turns on when the value is under this. */
    below?: Amount
    /** It turns off when the value is back at this. */
    until?: Amount
    /** Or when the value is back by this much. Default 0, or 1 % of a sensor's range. */
    hysteresis?: Amount
    /** It turns on only when that has lasted this long. */
    afterMs?: Amount
    /** It turns off only when that has been over for this long. */
    runOnMs?: Amount
    /** While this is false, 0 or unknown, the output is off. */
    enabled?: Condition
    /** While this is true, the output is off. While it is unknown, the output is safe. */
    unless?: Condition
    /** How hard an output with `levels` runs. Default 1. */
    level?: Amount
}

const LOOK_EVERY_MS = 2000
/** A sensor's reading is followed at once, so the timer only renews the lease. */
const RENEW_EVERY_MS = 20_000

/**
 * Its fields outlive the actor, so that a crash neither ends a run nor starts a wait anew.
 * @devsWhenUsed
 */
class Rule extends Process implements Watcher {
    readonly name: string
    /** Whether the value calls for the output, and since when that is as it is. */
    private isCalling: boolean
    private sinceMs: number
    /** The level that the timers let through. Undefined until they have settled on one. */
    private timed: number
    /** Whether the latest decision that it told of was "on". */
    private isActive: boolean

    constructor(
        private readonly output: Actuator,
        private readonly options: RuleOptions,
    ) {
        super()
        this.name = `${output.name} rule`
        this.isCalling = this.isActive = false
        listenToChanges(this)
        follow(options.when, this)
        if (options.enabled) follow(options.enabled, this)
        if (options.unless) follow(options.unless, this)
    }

    look(): void {
        if (!this.waitingCount()) this.post()
    }

    override init(): void {
        const isTold = this.options.when instanceof Sensor && !this.options.unless
        const periodMs = isTold ? RENEW_EVERY_MS : LOOK_EVERY_MS
        this.postAfter(0, undefined, Math.min(periodMs, Math.max(1, this.output.leaseMs() / 2)))
    }

    /** The state is the timer for the end of a wait or a run-on. */
    override handle(timer: Timer | undefined): Timer | undefined {
        const { options, output } = this
        const value = numberOf(options.when)
        const isEnabled = !options.enabled || isMet(options.enabled)
        let level = isEnabled ? this.levelFor(value) : 0
        if (level > 0 !== this.isCalling) {
            this.isCalling = level > 0
            this.sinceMs = ds.millis()
        }
        if (options.afterMs !== undefined || options.runOnMs !== undefined) {
            timer?.cancel()
            const leftMs = isEnabled ? this.delayLeftMs(level) : 0
            timer = leftMs > 0 ? this.postAfter(leftMs) : undefined
            level = this.timed = leftMs > 0 ? this.timed : level
        }
        const standBack = options.unless ? numberOf(options.unless) : 0
        if (standBack !== 0) level = standBack === undefined ? undefined : 0

        if (level === undefined) output.letGo()
        else output.command(level)
        if (level > 0 !== this.isActive) {
            this.isActive = level > 0
            const block = this.isActive ? output.blockedBy() : undefined
            const verb = !this.isActive ? "off" : !block || passesByItself(block) ? "on" : "waits"
            const why = !isEnabled
                ? "its rule is not enabled"
                : standBack !== 0
                  ? describeCondition(options.unless, standBack)
                  : this.describe(value)
            report("decision", `${output.name} ${verb}: ${why}`)
        }
        return timer
    }

    /** Undefined when something that it needs is not known. */
    private levelFor(value: number | undefined): number | undefined {
        const options = this.options
        const level = valueOf(options.level ?? 1)
        if (value === undefined || level === undefined) return undefined
        if ((options.above ?? options.below) === undefined) return Math.max(0, value * level)

        const side: Side = options.above === undefined ? "below" : "above"
        const start = valueOf(options.above ?? options.below)
        const slack = start === undefined ? undefined : this.slack(start, side)
        if (slack === undefined) return undefined
        return excessOver(start, side, value) > (this.isCalling ? -slack : 0) ? level : 0
    }

    /** How far the value must come back from the start. Settings may put `until` on the wrong side, which is no slack. */
    private slack(start: number, side: Side): number | undefined {
        const { when, until, hysteresis } = this.options
        const given = valueOf(until ?? hysteresis ?? (when instanceof Sensor ? when.margin() : 0))
        if (given === undefined) return undefined
        return Math.max(0, until === undefined ? given : -excessOver(start, side, given))
    }

    /** How much longer the output stays as it is, though the value says otherwise. An unknown value waits for nothing. */
    private delayLeftMs(level: number | undefined): number {
        if (level === undefined || this.isCalling === this.timed > 0) return 0
        const delayMs = valueOf((this.isCalling ? this.options.afterMs : this.options.runOnMs) ?? 0) ?? 0
        return this.sinceMs + delayMs - ds.millis()
    }

    /** A level may move on with no new decision, so none is named. */
    private describe(value: number | undefined): string {
        const { when, above, below } = this.options
        const name = nameOf(when)
        if (value === undefined) return describeCondition(when, value)
        if ((above ?? below) === undefined) {
            return value > 0 && value !== 1 ? `it follows ${name}` : describeCondition(when, value)
        }
        const reading = `${name} is ${quantity(value, typeof when === "function" ? "" : (when as Sensor).unit)}`
        return this.isActive ? `${reading}, ${above === undefined ? "under" : "over"} its bound` : reading
    }
}

function describeCondition(condition: Condition, value: number | undefined): string {
    const states = typeof condition === "function" ? ["not met", "met"] : ["off", "on"]
    return `${nameOf(condition)} is ${value === undefined ? "not known" : states[value > 0 ? 1 : 0]}`
}

/** Only the desktop keeps it. */
let ruledOutputs: Actuator[]

/**
 * A rule also says when its output is off, so two would undo each other.
 * @manifest
 */
function checkIsOnlyRule(output: Actuator): void {
    if (!ruledOutputs) ruledOutputs = []
    demand(!ruledOutputs.includes(output), output.name, "has two rules; make one, whose `when` is a function of both")
    ruledOutputs.push(output)
}

/** @manifest */
function checkRule(output: Actuator, options: RuleOptions): void {
    demand(output instanceof Actuator, "rule", "needs an output that is declared before it")
    const name = `${output.name} rule`
    const { when, above, below, until, hysteresis } = options
    checkCondition(name, "when", when)
    checkConditions(name, options, ["unless"])
    demand(when !== output && options.unless !== output, name, "cannot depend on its own output")
    demand(above === undefined || below === undefined, name, "takes above or below, not both")
    demand(until === undefined || hysteresis === undefined, name, "takes until or hysteresis, not both")
    demand(
        (above ?? below) !== undefined || (until ?? hysteresis) === undefined,
        name,
        "until and hysteresis need above or below",
    )
    for (const amount of [above, below, until])
        demand(!(typeof amount === "number" && isNaN(amount)), name, "a bound is not a number")
    for (const amount of [hysteresis, options.level])
        demand(typeof amount !== "number" || amount >= 0, name, "hysteresis and level must be 0 or more")
    checkAmount(name, "afterMs", options.afterMs ?? 0)
    checkAmount(name, "runOnMs", options.runOnMs ?? 0)
    if (typeof until !== "number") return
    demand(!(typeof above === "number" && until > above), name, `until (${until}) must be under above (${above})`)
    demand(!(typeof below === "number" && until < below), name, `until (${until}) must be over below (${below})`)
}

/** Runs an output while a value says so, within the output's limits. Give it to `startFirmware` as a mind, or one of several. */
export function rule(output: Actuator, options: RuleOptions): Process {
    noteDeclaration(output?.name, options)
    checkRule(output, options)
    checkIsOnlyRule(output)
    return new Rule(output, options)
}
