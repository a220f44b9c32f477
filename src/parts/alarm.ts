// Calls a person when a reading is past a critical value, and says what holds the remedy back.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import type { Actuator } from "./actuator"
import { raiseAlert, repeatAlert, settleAlert } from "./alerts"
import { Amount, checkAmount, excessOver, quantity, rounded, Side, valueOf } from "./amount"
import { checkCondition, Condition, isMet } from "./condition"
import { Block } from "./limits"
import { noteDeclaration } from "./manifest"
import { Sensor, Watcher } from "./sensor"
import { isContact } from "./sensor-options"

/**
 * When an alarm calls you. It needs `below`, `above` or both.
 * @manifest
 */
export interface AlarmOptions {
    sensor: Sensor
    /** A reading under this calls a person. */
    below?: Amount
    /** A reading over this calls a person. */
    above?: Amount
    /** Only readings taken while this is true count, such as a flow while its valve is open. */
    while?: Condition
    /** How long that must have been true, as a flow takes a while to start. Default 10,000. */
    settleMs?: number
    /** The outputs that raise the reading, so that the alert can say what each is doing. */
    raisedBy?: Actuator[]
    /** The outputs that lower it. */
    loweredBy?: Actuator[]
    /** How long a reading that is critical from boot may show no headway. Default, and at least, 20 minutes. */
    withinMs?: number
}

const DEFAULT_SETTLE_MS = 10_000
const SHORTEST_WITHIN_MS = 20 * 60_000
/** Once there has been headway, more may take this much longer, as an approach slows toward its end. */
const LATER_HEADWAY_FACTOR = 2
/** Headway is more than this many times the noise. */
const NOISE_FACTOR = 4

let alarms: Alarm[]

/** @internal */
export function allAlarms(): Alarm[] {
    if (!alarms) alarms = []
    return alarms
}

/** One side of an alarm. It runs on the sensor's actor, at each reading. */
export class Alarm implements Watcher {
    /** While it has been critical ever since boot: the least excess so far, and when there must be more headway. */
    private approach: { leastExcess?: number; dueMs?: number }
    /** One reading may be a spike, so it takes two. Not so a contact's: its remedy may open it again at once. */
    private state: "fine" | "passed once" | "raised"
    private toldBlock: Block
    /** From when readings count. Undefined while its `while` is not met. */
    private settledMs: number

    constructor(
        readonly name: string,
        readonly side: Side,
        readonly options: AlarmOptions,
    ) {
        this.approach = {}
        this.state = "fine"
    }

    bound(): number | undefined {
        return valueOf(this.side === "above" ? this.options.above : this.options.below)
    }

    look(): void {
        if (this.options.while && !this.isSettled()) return this.pause()
        const sensor = this.options.sensor
        const reading = sensor.farthest(this.side)
        const bound = this.bound()
        if (reading === undefined || bound === undefined) return
        const excess = excessOver(bound, this.side, reading)
        if (excess <= 0) return this.relax(-excess)
        if (this.approach && this.isOnItsWay(excess)) return
        this.approach = undefined
        if (this.state === "fine" && !isContact(sensor.declaration())) this.state = "passed once"
        else this.call(reading, bound)
    }

    private isSettled(): boolean {
        const settledMs = this.settledMs ?? ds.millis() + (this.options.settleMs ?? DEFAULT_SETTLE_MS)
        this.settledMs = isMet(this.options.while) ? settledMs : undefined
        return ds.millis() >= (this.settledMs ?? Infinity)
    }

    /** An alert stands until a reading that counts is good. */
    private pause(): void {
        if (this.state === "passed once") this.state = "fine"
    }

    private relax(distance: number): void {
        if (this.state === "fine" && !this.approach) return
        // Noise takes a slow reading back and forth across the bound.
        const isClear = distance > NOISE_FACTOR * this.options.sensor.noise()
        if (isClear) this.approach = undefined
        if (this.state === "raised" && !isClear) return
        this.state = "fine"
        settleAlert(this.name)
    }

    /** A first approach, such as a warm-up from cold, is no emergency while it makes headway and nothing stops it. */
    private isOnItsWay(excess: number): boolean {
        const approach = this.approach
        const sensor = this.options.sensor
        if (this.remedies().length === 0 || this.lastingBlock() === "override") return false
        const withinMs = Math.max(this.options.withinMs ?? 0, SHORTEST_WITHIN_MS)
        if (approach.dueMs === undefined) {
            approach.leastExcess = excess
            approach.dueMs = ds.millis() + withinMs
        } else if (excess < approach.leastExcess - Math.max(NOISE_FACTOR * sensor.noise(), sensor.margin() / 10)) {
            approach.leastExcess = excess
            approach.dueMs = ds.millis() + LATER_HEADWAY_FACTOR * withinMs
        }
        return ds.millis() < approach.dueMs
    }

    /** It is said again only when something new holds a remedy back. */
    private call(reading: number, bound: number): void {
        const block = this.lastingBlock()
        if (this.state === "raised" && (!block || block === this.toldBlock)) return
        const sensor = this.options.sensor
        let text = `${sensor.name} is ${quantity(reading, sensor.unit)}, ${this.side} its critical ${rounded(bound)}`
        for (const remedy of this.remedies()) {
            const hold = remedy.holdText()
            text += `; the ${remedy.name} is ${remedy.isOn() ? "on" : hold ? `held off: ${hold}` : "off"}`
        }
        for (const cause of (this.side === "above" ? this.options.raisedBy : this.options.loweredBy) ?? []) {
            text += `; the ${cause.name} is ${cause.isOn() ? "still on" : "off already"}`
        }
        if (block && block !== this.toldBlock) repeatAlert(this.name, text, undefined, "critical")
        else raiseAlert(this.name, text, undefined, "critical")
        this.state = "raised"
        this.toldBlock = block ?? this.toldBlock
    }

    private remedies(): Actuator[] {
        return (this.side === "above" ? this.options.loweredBy : this.options.raisedBy) ?? []
    }

    /** A block on a remedy that will not pass by itself in minutes. */
    private lastingBlock(): Block | undefined {
        for (const remedy of this.remedies()) {
            const block = remedy.blockedBy()
            if (block === "override" || block === "budget" || block === "guard" || block === "companion") return block
        }
        return undefined
    }
}

function addAlarm(name: string, side: Side, options: AlarmOptions): void {
    const added = new Alarm(name, side, options)
    allAlarms().push(added)
    options.sensor.watch(added)
}

/** @manifest */
function checkAlarm(name: string, options: AlarmOptions): void {
    demand(options.sensor instanceof Sensor, name, "an alarm needs a sensor that is declared before it")
    demand((options.below ?? options.above) !== undefined, name, "an alarm needs below or above")
    if (options.while !== undefined) checkCondition(name, "while", options.while)
    checkAmount(name, "settleMs", options.settleMs ?? 0)
    for (const bound of [options.below, options.above]) {
        demand(!(typeof bound === "number" && isNaN(bound)), name, "an alarm's bounds are numbers or settings")
    }
    if (typeof options.below === "number" && typeof options.above === "number") {
        demand(options.below < options.above, name, "below must be under above")
    }
}

/** Calls a person when a reading is past a critical value. The alerts are "NAME too low" and "NAME too high". */
export function alarm(name: string, options: AlarmOptions): void {
    noteDeclaration(name, options)
    checkAlarm(name, options)
    if (options.below !== undefined) addAlarm(`${name} too low`, "below", options)
    if (options.above !== undefined) addAlarm(`${name} too high`, "above", options)
}
