import * as ds from "@devicescript/core"
import { Deadline } from "../kernel/deadline"
import { demand, describeReason } from "../kernel/errors"
import { Process } from "../kernel/process"
import { Timer } from "../kernel/timer"
import { allActuators } from "./actuator"
import { raiseAlert, settleAlert } from "./alerts"
import { quantity, Side } from "./amount"
import { announceChange, hasListeners } from "./changes"
import { Jumps } from "./jumps"
import { noteDeclaration } from "./manifest"
import { declareMovement, Movement } from "./movement"
import { checkSensorOptions, isContact, maxAgeMs, periodMs, SensorOptions, spanOf } from "./sensor-options"

export type { SensorOptions }

/** The hardware behind a sensor. A throw or a hang restarts the sensor's actor, with back-off. */
export interface SensorDriver {
    /** Runs before the first read of each start: the place to reset the part. */
    open?(): void | Promise<void>
    /** Gives the present reading. */
    read(): number | Promise<number>
}

/** Looks at each new reading, and at its loss, on the sensor's own actor: so it needs no mind. It must not wait. */
export interface Watcher {
    look(): void
}

const DEFAULT_TIMEOUT_MS = 2000
/** Control cannot begin before the second reading, so that comes soon. */
const SECOND_READING_MS = 1000
/** However slow its pace, two readings in a row can be lost before the value expires. */
const SLOWEST_SHARE_OF_AGE = 0.3
const GOOD_READINGS_TO_CLEAR = 5
const MARGIN_SHARE = 0.01
const ALERT_TOPIC = "sensor"

let sensors: Sensor[]

/** Every sensor that the firmware has declared, derived ones too. Do not change the list. */
export function allSensors(): Sensor[] {
    if (!sensors) sensors = []
    return sensors
}

/**
 * A reading that is taken again and again. It is fresh and believable, or it is absent.
 * @devsWhenUsed
 */
export class Sensor extends Process {
    readonly unit: string
    private _driver: SensorDriver
    private _value: number
    private _valueMs: number
    /** When the value becomes absent. */
    private _expiresMs: number
    private _jumps: Jumps
    private _movement: Movement
    private _pace: number
    private _watchers: Watcher[]
    /** While its alert stands: how many more good readings settle it. */
    private _probation: number

    constructor(
        readonly name: string,
        private readonly _options: SensorOptions,
    ) {
        super()
        noteDeclaration(name, _options)
        this.unit = _options.unit
        this._jumps = new Jumps(_options)
        this._movement = new Movement(this)
        this._pace = 1
        this._expiresMs = 0
        declareMovement()
        allSensors().push(this)
    }

    /** The filtered reading; undefined when there is none that is fresh and believed. */
    value(): number | undefined {
        return ds.millis() < this._expiresMs ? this._value : undefined
    }

    /** The age of the latest believed reading; Infinity before the first. */
    ageMs(): number {
        return ds.millis() - (this._valueMs ?? -Infinity)
    }

    /** The readings that it believes, as they were declared. */
    range(): [lowest: number, highest: number] {
        return this._options.range
    }

    /** Stretches or shortens the period. It is never stretched in doubt, nor while an actuator relies on it. */
    pace(factor: number): void {
        if (factor > 0) this._pace = factor
    }

    /** Says which hardware it is. A board's wiring file calls this. */
    wire(driver: SensorDriver): void {
        this._driver = driver
    }

    // The actor.

    /** @internal */
    override init(): void {
        checkSensor(this)
        // A sensor that never reads has from its first start until then before a person is called.
        if (this._expiresMs === 0) this._expiresMs = ds.millis() + maxAgeMs(this._options)
        if (this.lastExit()) this.reject(`fails (${describeReason(this.lastExit())})`)
        // The part is first touched in `handle`, so that a dead one cannot fail the start of the tree.
        this.postAfter(0)
    }

    /**
     * Every message means "read". The state is the timer for the next reading, once the part has been opened.
     * @internal
     */
    override async handle(timer: Timer): Promise<Timer> {
        timer?.cancel()
        const options = this._options
        const deadline = new Deadline(this, options.timeoutMs ?? DEFAULT_TIMEOUT_MS)
        if (!timer && this._driver.open) await this._driver.open()
        const raw = await this._driver.read()
        deadline.lift()

        const previous = this._movement.latestReading()
        const reading = options.calibrate && !isNaN(raw) ? options.calibrate(raw) : raw
        const problem = this.outOfRange(reading) ?? this.implausible(reading) ?? this.filterAndAccept(reading)
        if (problem) this.reject(problem)

        const delayMs = this.delayMs(!problem && reading !== previous)
        return this.postAfter(timer || this._valueMs > 0 ? delayMs : Math.min(delayMs, SECOND_READING_MS))
    }

    /** This and the next two give what is wrong with a reading, if anything is. */
    protected outOfRange(reading: number): string | undefined {
        const range = this._options.range
        if (typeof reading === "number" && reading >= range[0] && reading <= range[1]) return undefined
        return isNaN(reading) ? "gives no number" : `reads ${reading} ${this.unit}, out of range`
    }

    protected implausible(reading: number): string | undefined {
        const movement = this._movement
        const nowMs = ds.millis()
        const isBelieved = this._jumps.believes(
            reading,
            nowMs,
            movement.latestReading(),
            nowMs - movement.latestReadingMs(),
        )
        const stillness = movement.note(reading, nowMs)
        if (stillness === "stuck") {
            this.expire()
            return `is stuck at ${quantity(reading, this.unit)}`
        }
        // It may truly be that still, and nothing is pushing it, so it goes on serving.
        if (stillness === "frozen")
            this.callAbout(`may be frozen: it has read ${quantity(reading, this.unit)} for too long`)
        return isBelieved ? undefined : "jumps about"
    }

    private filterAndAccept(reading: number): string | undefined {
        const filters = this._options.filters
        if (filters) {
            const isFirst = this.value() === undefined
            for (const filter of filters) reading = filter(reading, isFirst)
            const problem = this.outOfRange(reading)
            if (problem) return `${problem} after its filters`
        }
        this.accept(reading, maxAgeMs(this._options))
        return undefined
    }

    protected accept(value: number, freshMs: number): void {
        const wasAbsent = this._value === undefined || ds.millis() >= this._expiresMs
        const isSwitched = hasListeners() && value !== this._value && isContact(this._options)
        this._value = value
        this._valueMs = ds.millis()
        this._expiresMs = this._valueMs + freshMs
        if (this._probation && !--this._probation) settleAlert(this.name, ALERT_TOPIC)
        if (wasAbsent) this.tellOfChange()
        else this.tellWatchers()
        if (isSwitched) announceChange()
    }

    /** One bad reading is a glitch: the last good one serves until it expires. */
    protected reject(problem: string): void {
        if (ds.millis() < this._expiresMs) return
        this.callAbout(problem)
        this.tellOfChange()
    }

    /** The latest accepted value, unless it was withdrawn. */
    protected ownValue(): number | undefined {
        return this._expiresMs === Infinity ? this._value : undefined
    }

    protected expire(): void {
        this._expiresMs = 1
    }

    /** The reading has gone, or come back. */
    protected tellOfChange(): void {
        this.tellWatchers()
        for (const output of allActuators()) output.wake()
    }

    private tellWatchers(): void {
        if (this._watchers) for (const watcher of this._watchers) watcher.look()
    }

    protected callAbout(problem: string): void {
        this._probation = GOOD_READINGS_TO_CLEAR
        const advice = this.isDerived() ? "its formula and its range" : "it and its wiring"
        raiseAlert(this.name, `the ${this.name} sensor ${problem}; check ${advice}`, ALERT_TOPIC)
    }

    private delayMs(isCalm: boolean): number {
        const usualMs = periodMs(this._options)
        const pacedMs = usualMs * this._pace
        if (pacedMs <= usualMs) return pacedMs
        if (!isCalm || this.workLevel() > 0) return usualMs
        return Math.max(usualMs, Math.min(pacedMs, SLOWEST_SHARE_OF_AGE * maxAgeMs(this._options)))
    }

    // What the rest of weensy may ask.

    /** @internal */
    declaration(): SensorOptions {
        return this._options
    }

    /** @internal */
    driver(): SensorDriver | undefined {
        return this._driver
    }

    /** @internal */
    typical(): number {
        const range = this._options.range
        return this._options.typical ?? (range[0] + range[1]) / 2
    }

    /** Has it read now, out of turn. @internal */
    readSoon(): void {
        if (!this.isDerived() && !this.waitingCount()) this.post()
    }

    /** The same, if it has a reading and that is this old. @internal */
    refresh(ageMs: number): void {
        if (this.value() !== undefined && this.ageMs() >= ageMs) this.readSoon()
    }

    /** A scenario gives true values, which need none. @internal */
    dropCalibration(): void {
        if (this._options.calibrate) this._options.calibrate = undefined
    }

    /** @internal */
    watch(watcher: Watcher): void {
        if (!this._watchers) this._watchers = []
        this._watchers.push(watcher)
    }

    /** The smallest change that it can show; about 0 for a noisy one. @internal */
    step(): number {
        return this._movement.step()
    }

    /** The mean change from one reading to the next; about 0 for a quiet one. @internal */
    noise(): number {
        return this._movement.noise()
    }

    /** How far a reading must come back from a bound to count as back, where nobody has said. @internal */
    margin(): number {
        return MARGIN_SHARE * spanOf(this._options)
    }

    /** How fast and how late its outputs move it at full level, so that a coarse one is given time to show that. @internal */
    expectRate(perMs: number, lateMs = 0): void {
        this._movement.expectRate(perMs, lateMs)
    }

    /** The highest level among the outputs that require it. @internal */
    workLevel(): number {
        let level = 0
        for (const output of allActuators()) {
            if (output.level() <= level) continue
            for (const required of output.ties.required()) if (required.standsFor(this)) level = output.level()
        }
        return level
    }

    // A derived sensor answers these in its own way.

    /** The reading to test against a bound on this side. @internal */
    farthest(_side: Side): number | undefined {
        return this.value()
    }

    /** Whether what moves this reading must move that part's. @internal */
    standsFor(part: Sensor): boolean {
        return part === this
    }

    /** The sensors that it is made of. @internal */
    sources(): Sensor[] | undefined {
        return undefined
    }

    /** @internal */
    isDerived(): boolean {
        return !!this.sources()
    }
}

/** @manifest */
function checkSensor(part: Sensor): void {
    demand(part.driver(), part.name, "not wired; call wire() in the board's file")
    checkSensorOptions(part.name, part.declaration())
}

/** Declares a reading, such as the water's temperature. List it among the inputs, and wire it in the board's file. */
export function sensor(name: string, options: SensorOptions): Sensor {
    return new Sensor(name, options)
}
