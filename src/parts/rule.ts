// The simplest mind: one output that follows one value.
import { demand } from "../kernel/errors"
import { Process } from "../kernel/process"
import { Actuator } from "./actuator"
import { Amount, excessOver, rounded, Side, Source, valueOf } from "./amount"
import { noteDeclaration } from "./manifest"
import { report } from "./report"
import { Sensor, Watcher } from "./sensor"

/** @manifest */
export interface RuleOptions {
    /**
     * What it follows: a sensor, a setting, a schedule or a function. With no `above` or `below`, true is on, false is
     * off, and a number is the level. While it has no value, the output is safe.
     */
    when: Source<number | boolean> | (() => number | boolean | undefined)
    /** It turns on when the value is over this. */
    above?: Amount
    /** It turns on when the value is under this. */
    below?: Amount
    /** It turns off when the value is back at this. */
    until?: Amount
    /** Or when the value is back by this much. Default 0, or 1 % of a sensor's range. */
    hysteresis?: Amount
    /** While this is false, 0 or unknown, the output is off. */
    enabled?: Source<number | boolean>
    /** How hard an output with `levels` runs. Default 1. */
    level?: Amount
}

const LOOK_EVERY_MS = 2000
/** A sensor's reading is followed at once, so the timer only renews the lease. */
const RENEW_EVERY_MS = 20_000

/** @devsWhenUsed */
class Rule extends Process implements Watcher {
    readonly name: string
    /** It outlives the actor, so that a crash does not end a run between the two bounds. */
    private isActive: boolean

    constructor(
        private readonly output: Actuator,
        private readonly options: RuleOptions,
    ) {
        super()
        this.name = `${output.name} rule`
        this.isActive = false
        if (options.when instanceof Sensor) options.when.watch(this)
    }

    look(): void {
        if (!this.waitingCount()) this.post()
    }

    override init(): void {
        const periodMs = this.options.when instanceof Sensor ? RENEW_EVERY_MS : LOOK_EVERY_MS
        this.postAfter(0, undefined, Math.min(periodMs, Math.max(1, this.output.leaseMs() / 2)))
    }

    override handle(): void {
        const when = this.options.when
        const value = typeof when === "function" ? when() : when.value()
        const level = this.levelFor(asNumber(value))
        if (level > 0 !== this.isActive) {
            this.isActive = level > 0
            report("decision", `${this.output.name} ${level > 0 ? "on" : "off"}: ${this.describe(value)}`)
        }
        this.output.command(level ?? this.output.safeLevel())
    }

    /** Undefined when something that it needs is not known. */
    private levelFor(value: number | undefined): number | undefined {
        const options = this.options
        if (options.enabled && !(asNumber(options.enabled.value()) > 0)) return 0
        const level = valueOf(options.level ?? 1)
        if (value === undefined || level === undefined) return undefined
        if ((options.above ?? options.below) === undefined) return Math.max(0, value * level)

        const side: Side = options.above === undefined ? "below" : "above"
        const start = valueOf(options.above ?? options.below)
        const slack = start === undefined ? undefined : this.slack(start, side)
        if (slack === undefined) return undefined
        return excessOver(start, side, value) > (this.isActive ? -slack : 0) ? level : 0
    }

    /** How far the value must come back from the start. Settings may put `until` on the wrong side, which is no slack. */
    private slack(start: number, side: Side): number | undefined {
        const { when, until, hysteresis } = this.options
        const given = valueOf(until ?? hysteresis ?? (when instanceof Sensor ? when.margin() : 0))
        if (given === undefined) return undefined
        return Math.max(0, until === undefined ? given : -excessOver(start, side, given))
    }

    private describe(value: number | boolean | undefined): string {
        const { when, enabled } = this.options
        if (enabled && !(asNumber(enabled.value()) > 0)) return "its rule is not enabled"
        const named = (typeof when === "function" ? {} : when) as { name?: string; unit?: string }
        const shown = typeof value === "number" ? `${rounded(value)}${named.unit ? ` ${named.unit}` : ""}` : value
        return `${named.name ?? "its condition"} is ${shown ?? "not known"}`
    }
}

/** NaN is as unknown as undefined. */
function asNumber(value: number | boolean | undefined): number | undefined {
    if (typeof value === "boolean") return value ? 1 : 0
    return typeof value === "number" && !isNaN(value) ? value : undefined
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
    demand(typeof when === "function" || when?.value, name, "when needs a sensor, a setting, a schedule or a function")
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
