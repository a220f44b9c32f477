// What the firmware's parts, needs and alerts are in Home Assistant's terms.
import { Actuator, allActuators, Override } from "../../parts/actuator"
import { activeAlerts } from "../../parts/alerts"
import { report } from "../../parts/report"
import { allSensors, Sensor } from "../../parts/sensor"
import { allNeeds, Need } from "../../psi/index"
import { networkStatus } from "../status"
import { boardTopic } from "../text"
import { hasWifi } from "../wifi"
import { alertAttributes, alertChanges, alertSummary } from "./alerts"
import { measureOf } from "./classes"

/** The keys of a discovery message that are particular to an entity, and its component. */
export interface Description {
    component: string
    name: string
    [key: string]: unknown
}

export interface Subject {
    name: string
}

/**
 * An entity is a kind and a subject, and its state is a number. With an object, closures and a string for each entity
 * the greenhouse took 2 KB more, of the little heap that is left for what comes in on the socket.
 */
export interface Kind<T extends Subject> {
    /** The level of its topics before the subject's name. */
    level: string
    /** Undefined for a topic that is no entity itself. */
    describe: (subject: T) => Description
    /** Undefined is "no state", and for a measurement "unavailable". */
    read: (subject: T) => number
    /** Default: the number. */
    text?: (state: number, subject: T) => string
    /** A measurement changes all the time, and has an availability of its own. */
    isMeasured?: boolean
    /** Gives the state that a command asks for, or undefined if it makes no sense. */
    parse?: (command: string, subject: T) => number
    obey?: (state: number, subject: T) => void
}

type Add = <T extends Subject>(kind: Kind<T>, subject: T) => void

function title(subject: Subject, suffix: string): string {
    return subject.name.slice(0, 1).toUpperCase() + subject.name.slice(1) + suffix
}

/** The least power of ten, from 1, that cuts a span into that many steps. */
function scaleFor(span: number, steps: number): number {
    let scale = 1
    while (span * scale < steps && scale < 1e6) scale *= 10
    return scale
}

function measurement(name: string, unit: string, label: string): Description {
    return Object.assign({ component: "sensor", name: label, state_class: "measurement" }, measureOf(name, unit))
}

function onOrOff(state: number): string {
    return state > 0 ? "ON" : "OFF"
}

function addSensors(add: Add): void {
    const reading: Kind<Sensor> = {
        level: "sensor",
        describe: part => measurement(part.name, part.unit, title(part, "")),
        read: part => {
            const value = part.value()
            const range = part.range()
            const scale = scaleFor(range[1] - range[0], 5000)
            return value === undefined ? undefined : Math.round(value * scale) / scale
        },
        isMeasured: true,
    }
    for (const part of allSensors()) add(reading, part)
}

function overrides(): Override[] {
    return ["auto", "on", "off"]
}

function addOutputs(add: Add): void {
    const level: Kind<Actuator> = {
        level: "output",
        describe: part =>
            part.hasLevels()
                ? measurement("", "%", title(part, ""))
                : { component: "binary_sensor", name: title(part, ""), device_class: "running" },
        read: part => Math.round(100 * part.level()),
        text: (state, part) => (part.hasLevels() ? `${state}` : onOrOff(state)),
    }
    // Not a switch, which has no way to give control back.
    const override: Kind<Actuator> = {
        level: "override",
        describe: part => ({ component: "select", name: title(part, " override"), options: overrides() }),
        read: part => overrideState(part.overridden()),
        text: state => overrides()[state],
        parse: overrideState,
        obey: (state, part) => part.override(overrides()[state]),
    }
    for (const part of allActuators()) {
        add(level, part)
        add(override, part)
    }
}

function overrideState(word: string): number {
    return word === "auto" ? 0 : word === "on" ? 1 : word === "off" ? 2 : undefined
}

function parseNumber(text: string): number {
    try {
        // `parseFloat` would take "21 or so", and both would take hexadecimal.
        const value = text.includes("x") ? undefined : JSON.parse(text)
        return typeof value === "number" ? value : NaN
    } catch {
        return NaN
    }
}

function bandLimits(need: Need, bound: number): { min: number; max: number; step: number } {
    const range = need.sensor.range()
    // A need with a unit of its own adds its sensor's reading up over the hours of a day.
    const hours = need.sensor.unit === need.unit ? 1 : 24
    const lowest = need.criticalLow ?? hours * range[0]
    const highest = need.criticalHigh ?? hours * range[1]
    const scale = Math.min(scaleFor(highest - lowest, 200), 1000)
    // A step inside, as a band may not reach a critical value. Home Assistant refuses a state outside these.
    return {
        min: Math.min(Math.round(lowest * scale + 1) / scale, bound),
        max: Math.max(Math.round(highest * scale - 1) / scale, bound),
        step: 1 / scale,
    }
}

function bandKind(side: "low" | "high"): Kind<Need> {
    return {
        level: side,
        describe: need => {
            const name = title(need, ` comfort ${side}`)
            const description: Description = { component: "number", name, mode: "box", entity_category: "config" }
            Object.assign(description, bandLimits(need, need[side]))
            return Object.assign(description, measureOf(need.name, need.unit))
        },
        read: need => need[side],
        parse: (text, need) => {
            const value = parseNumber(text)
            const limits = bandLimits(need, need[side])
            return value >= limits.min && value <= limits.max ? value : undefined
        },
        obey: (value, need) => {
            const refusal = side === "low" ? need.setBand(value, undefined) : need.setBand(undefined, value)
            if (refusal) report("network", "denied", refusal)
        },
    }
}

function addNeeds(add: Add): void {
    const urge: Kind<Need> = {
        level: "need",
        describe: need => measurement("", "%", title(need, " need")),
        read: need => (need.value() === undefined ? undefined : Math.round(100 * need.urge())),
        isMeasured: true,
    }
    const low = bandKind("low")
    const high = bandKind("high")
    for (const need of allNeeds()) {
        add(urge, need)
        // An upkeep need has no band that a person could change.
        if (need.sensor && need.low !== undefined) add(low, need)
        if (need.sensor && need.high !== undefined) add(high, need)
    }
}

function describeAlerts(subject: Subject): Description {
    if (subject.name === "text") return { component: "sensor", name: "Alerts" }
    if (subject.name === "event") return { component: "event", name: "Alert", event_types: ["raised", "cleared"] }
    if (subject.name === "active") return undefined
    const attributes = boardTopic("alerts/active")
    return { component: "binary_sensor", name: "Problem", device_class: "problem", json_attributes_topic: attributes }
}

function addAlerts(add: Add): void {
    const alerts: Kind<Subject> = {
        level: "alerts",
        describe: describeAlerts,
        read: subject => {
            if (subject.name === "problem") return Math.min(activeAlerts().length, 1)
            return subject.name === "event" ? undefined : alertChanges()
        },
        text: (state, subject) => {
            if (subject.name === "problem") return onOrOff(state)
            return subject.name === "text" ? alertSummary() : alertAttributes()
        },
    }
    for (const name of ["active", "problem", "text", "event"]) add(alerts, { name })
}

function addSignal(add: Add): void {
    const signal: Kind<Subject> = {
        level: "wifi",
        describe: () =>
            hasWifi()
                ? Object.assign(measurement("", "dBm", "Wi-Fi signal"), { entity_category: "diagnostic" })
                : undefined,
        read: () => networkStatus().signalDbm,
        isMeasured: true,
    }
    add(signal, { name: "signal" })
}

export function listEntities(add: Add): void {
    addSensors(add)
    addOutputs(add)
    addNeeds(add)
    addAlerts(add)
    addSignal(add)
}
