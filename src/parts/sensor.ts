import * as ds from "@devicescript/core"
import { Deadline } from "../kernel/deadline"
import { demand, describeReason } from "../kernel/errors"
import { Process } from "../kernel/process"
import { MessageTimer } from "../kernel/timer"
import { Actuator, allActuators } from "./actuator"
import { clearAlert, raiseAlert } from "./alerts"
import { Filter } from "./filters"
import { judge, newPlausibility, Plausibility } from "./plausibility"

/** The hardware behind a sensor. A throw or a hang restarts the sensor's actor, with back-off. */
export interface SensorDriver {
    /** Runs before the first read of each start: the place to reset the part. */
    open?(): void | Promise<void>
    read(): number | Promise<number>
}

export interface SensorOptions {
    unit: string
    /** Readings outside it are not believed. */
    range: [lowest: number, highest: number]
    /** What the simulator reads when a scenario does not say. Default: the middle of the range. */
    typical?: number
    /** Default 5,000. */
    periodMs?: number
    /** The deadline of a read. Default 2,000. */
    timeoutMs?: number
    /** An older reading is absent. Default 40,000, or three periods if that is longer. */
    maxAgeMs?: number
    /** A faster change is believed only once it has lasted 20 s. Default: a quarter of the range at a step. */
    maxChangePerMinute?: number
    /** It is stuck when the actuators that require it have worked this long and it has not moved. Default 15 min. */
    stuckAfterMs?: number
    /** Turns the driver's number into the unit, before every check. */
    calibrate?: (raw: number) => number
    filters?: Filter[]
}

const DEFAULT_PERIOD_MS = 5000
const DEFAULT_TIMEOUT_MS = 2000
const DEFAULT_MAX_AGE_MS = 40_000
/** So that a sensor that comes and goes raises one alert, not many. */
const GOOD_READINGS_TO_CLEAR = 5
const ALERT_TOPIC = "sensor"

let sensors: Sensor[]

/** Every sensor that the firmware has declared. Do not change the list. */
export function allSensors(): Sensor[] {
    if (!sensors) sensors = []
    return sensors
}

/**
 * An actor that reads a part again and again. Its reading is fresh and believable, or it is absent.
 * @devsWhenUsed
 */
export class Sensor extends Process {
    _value: number
    _valueMs: number
    /** When the value becomes absent. */
    _expiresMs: number
    _plausibility: Plausibility
    _pace: number
    _driver: SensorDriver
    /** While its alert stands: how many more good readings clear it. */
    _probation: number
    readonly unit: string

    constructor(
        readonly name: string,
        readonly _options: SensorOptions,
    ) {
        super()
        this.unit = _options.unit
        this._plausibility = newPlausibility()
        this._pace = 1
        this._expiresMs = 0
    }

    /** The filtered reading; undefined when there is none that is fresh and believed. */
    value(): number | undefined {
        return ds.millis() < this._expiresMs ? this._value : undefined
    }

    /** The age of the latest believed reading; Infinity before the first. */
    ageMs(): number {
        return ds.millis() - (this._valueMs ?? -Infinity)
    }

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

    /** @internal */
    override init(): boolean {
        checkDeclaration(this)
        // A sensor that never reads has from its first start until then before a person is called.
        if (this._expiresMs === 0) this._expiresMs = ds.millis() + maxAgeMs(this)
        if (this._lastExit) fail(this, `fails (${describeReason(this._lastExit)})`)
        // The part is first touched in `handle`, so that a dead one cannot fail the start of the tree.
        new MessageTimer(this, undefined, 0, 0)
        return false
    }

    /** @internal */
    override async handle(isOpen: boolean): Promise<boolean> {
        const options = this._options
        const deadline = new Deadline(this, options.timeoutMs ?? DEFAULT_TIMEOUT_MS)
        if (!isOpen && this._driver.open) await this._driver.open()
        const raw = await this._driver.read()
        deadline.lift()

        const isGood = consider(this, options.calibrate && !isNaN(raw) ? options.calibrate(raw) : raw)
        const periodMs = options.periodMs ?? DEFAULT_PERIOD_MS
        let delayMs = periodMs * this._pace
        if (delayMs > periodMs) {
            const isCalm = isGood && !this._plausibility.repeats && !this._isWorkedOn()
            delayMs = isCalm ? Math.max(periodMs, Math.min(delayMs, 0.3 * maxAgeMs(this))) : periodMs
        }
        // Control cannot begin before the second reading.
        new MessageTimer(this, undefined, isOpen || this._valueMs > 0 ? delayMs : Math.min(delayMs, 1000), 0)
        return true
    }

    _isWorkedOn(): boolean {
        // Asked at most readings, so it makes no call for an output that is off.
        for (const output of allActuators()) if (output._level > 0 && requires(output, this)) return true
        return false
    }
}

function consider(part: Sensor, reading: number): boolean {
    const options = part._options
    const nowMs = ds.millis()
    if (!(typeof reading === "number" && reading >= options.range[0] && reading <= options.range[1])) {
        return fail(part, isNaN(reading) ? "gives no number" : `reads ${reading} ${part.unit}, out of range`)
    }
    const fault = judge(part, reading, nowMs)
    if (fault === "jumps") return fail(part, "jumps about")
    if (fault) {
        part._expiresMs = 1
        return fail(part, `is stuck at ${Math.round(reading * 10) / 10} ${part.unit}`)
    }
    if (options.filters) {
        const isFirst = part.value() === undefined
        for (const filter of options.filters) reading = filter(reading, isFirst)
    }
    part._value = reading
    part._valueMs = nowMs
    part._expiresMs = nowMs + maxAgeMs(part)
    if (part._probation && !--part._probation) clearAlert(part.name, ALERT_TOPIC)
    return true
}

/** One bad reading is a glitch: the last good one serves until it expires. */
function fail(part: Sensor, problem: string): false {
    if (ds.millis() < part._expiresMs) return false
    // It has expired, and makes room: a sixteenth field would cost three.
    delete part._value
    part._probation = GOOD_READINGS_TO_CLEAR
    raiseAlert(part.name, `the ${part.name} sensor ${problem}; check it and its wiring`, ALERT_TOPIC)
    for (const output of allActuators()) if (output.isOn() && requires(output, part)) output._poke()
    return false
}

function requires(output: Actuator, part: Sensor): boolean {
    return output._options.requires?.includes(part)
}

function maxAgeMs(part: Sensor): number {
    const options = part._options
    return options.maxAgeMs ?? Math.max(DEFAULT_MAX_AGE_MS, 3 * (options.periodMs ?? DEFAULT_PERIOD_MS))
}

function checkDeclaration(part: Sensor): void {
    const name = part.name
    const options = part._options
    demand(part._driver, name, "not wired; call wire() in the board's file")
    demand(options.range[0] < options.range[1], name, "the range must rise")
    for (const key of ["periodMs", "timeoutMs", "maxAgeMs", "maxChangePerMinute", "stuckAfterMs"] as const) {
        demand((options[key] ?? 1) > 0, name, `${key} must be positive`)
    }
    demand(maxAgeMs(part) > (options.periodMs ?? DEFAULT_PERIOD_MS), name, "maxAgeMs must be over periodMs")
    demand(options.calibrate !== null, name, "a calibration needs two or more points, in rising order")
    if (options.filters) for (const filter of options.filters) demand(filter, name, "a filter's length is 1 to 64")
}

export function sensor(name: string, options: SensorOptions): Sensor {
    const created = new Sensor(name, options)
    allSensors().push(created)
    return created
}
