// What the firmware's parts, needs and alerts are in Home Assistant's terms.
import { allButtons } from "../../../drivers/button"
import { firmwareTree } from "../../../firmware/firmware"
import { Actuator, allActuators } from "../../../parts/actuator"
import { allCovers } from "../../../parts/cover"
import { allSensors, Sensor } from "../../../parts/sensor"
import { isContact, spanOf } from "../../../parts/sensor-options"
import { allSettings, Setting, SettingValue } from "../../../parts/setting"
import { allNeeds, Need } from "../../../psi/index"
import { Aim, AIMS, numberLimits } from "../aims"
import { hasMovingLimits } from "../declared"
import { boostedOutput, isThermostat } from "../thermostat"
import { measureOf } from "./classes"
import { markedTopic } from "./id-mark"

type Config = Record<string, unknown>

interface Subject {
    name: string
}

export interface Entity {
    component: string
    /** The keys of a discovery message that are particular to it. */
    config: Config
}

/** A reading is shown with the digits that tell this many steps of its range apart. */
const STEPS_SHOWN = 200
/** Home Assistant refuses a finer one. */
const FINEST_STEP = 0.001
/** These put an entity below those that a person uses daily. */
const CONFIG = { entity_category: "config" }
const DIAGNOSTIC = { entity_category: "diagnostic" }
const OFF_BY_DEFAULT = { enabled_by_default: false }
/**
 * For a number in °C that Home Assistant shows in °F, which it does with as many decimals as the state has. So "22" gets
 * one, to show as 71.6, and a value that the board has cut to seven digits gets all of them back.
 */
const CONVERTIBLE = "{{ value | float if value | length < 7 else (value | float * 1.8) | round(3) / 1.8 }}"

/** The first places are for each aim of each need, whether it has that aim or not. `level` is that of its topics. */
export function forEachEntity(visit: (level: string, subject: Subject) => void): void {
    for (const need of allNeeds()) for (const aim of AIMS) visit(aim, need)
    for (const part of allSensors()) visit("sensor", part)
    for (const output of allActuators()) {
        for (const level of ["output", "override", "hold", "release"]) visit(level, output)
        if (output.watts > 0) visit("energy", output)
    }
    for (const cover of allCovers()) visit("cover", cover)
    for (const setting of allSettings()) visit("setting", setting)
    for (const button of allButtons()) {
        visit("button", button)
        if (button.hasLongPress()) visit("long-press", button)
    }
    for (const need of allNeeds()) {
        visit("need", need)
        if (isThermostat(need)) visit("thermostat", need)
    }
    if (allNeeds().length > 0) visit("mind", { name: "decision" })
    for (const name of ["refusal", "uptime"]) visit("system", { name })
    if (firmwareTree()) for (const name of ["boot", "restarts", "restart"]) visit("system", { name })
    for (const name of ["problem", "text", "event"]) visit("alerts", { name })
    visit("wifi", { name: "signal" })
}

/** Undefined for an aim that the need has not, or that a person cannot set. */
export function describeEntity(level: string, subject: Subject): Entity | undefined {
    const name = subject.name.slice(0, 1).toUpperCase() + subject.name.slice(1)
    if (level === "sensor") return describeSensor(subject as Sensor, name)
    if (level === "output") return describeOutput(subject as Actuator, name)
    // Not a switch, which has no way to give control back.
    if (level === "override")
        return entity("select", `${name} override`, Object.assign({ options: ["auto", "on", "off"] }, CONFIG))
    if (level === "hold") return diagnostic(`${name} held back by`)
    if (level === "release") return entity("button", `${name} release after repair`, CONFIG)
    if (level === "cover") return describeCover(subject, name)
    if (level === "energy") return describeEnergy(name)
    if (level === "setting") return describeSetting(subject as Setting<SettingValue>, name)
    if (level === "button") return entity("button", name)
    if (level === "long-press") return entity("button", `${name} long press`)
    if (level === "need") return withKeys(measurement(`${name} need`, "%", 0), DIAGNOSTIC, OFF_BY_DEFAULT)
    if (level === "low" || level === "high" || level === "target") return describeAim(subject as Need, level, name)
    if (level === "thermostat") return describeThermostat(subject as Need, name)
    return describeOwn(`${level}/${subject.name}`)
}

function describeOwn(path: string): Entity {
    if (path === "mind/decision") return diagnostic("Decision")
    if (path === "system/refusal") return diagnostic("Last refusal")
    if (path === "system/uptime")
        return withKeys(diagnostic("Uptime", { device_class: "duration", unit_of_measurement: "s" }), OFF_BY_DEFAULT)
    if (path === "system/boot") return diagnostic("Boot reason")
    if (path === "system/restarts") return diagnostic("Restarts")
    if (path === "system/restart")
        return entity("button", "Restart", { device_class: "restart", entity_category: "config" })
    if (path === "alerts/text") return entity("sensor", "Alerts")
    if (path === "alerts/event")
        return withKeys(entity("event", "Alert", { event_types: ["raised", "cleared"] }), DIAGNOSTIC)
    if (path === "wifi/signal") return diagnostic("Wi-Fi signal", measurement("Wi-Fi signal", "dBm", 0).config)
    const attributes = markedTopic("alerts", "active")
    return entity("binary_sensor", "Problem", { device_class: "problem", json_attributes_topic: attributes })
}

function entity(component: string, name: string, more?: Config): Entity {
    return { component, config: Object.assign({ name }, more ?? {}) }
}

function withKeys(described: Entity, keys: Config, more?: Config): Entity {
    Object.assign(Object.assign(described.config, keys), more ?? {})
    return described
}

function diagnostic(name: string, more?: Config): Entity {
    return entity("sensor", name, Object.assign({ entity_category: "diagnostic" }, more ?? {}))
}

/** `partName` may tell what a unit such as % measures. */
function measurement(name: string, unit: string, digits: number, partName?: string): Entity {
    const measure = measureOf(partName ?? "", unit)
    return entity(
        "sensor",
        name,
        Object.assign({ state_class: "measurement", suggested_display_precision: digits }, measure),
    )
}

function describeSensor(part: Sensor, name: string): Entity {
    if (part.sources()?.length === 0) return describeReadout(part, name)
    const options = part.declaration()
    const step = isContact(options) ? 1 : (options.step ?? 0)
    const finest = Math.max(step, spanOf(options) / STEPS_SHOWN)
    let digits = 0
    // A tenth of a degree is worth seeing, however wide the range.
    if (part.unit.slice(0, 1) === "°" && step < 1) digits = 1
    while (digits < 6 && finest * Math.pow(10, digits) < 0.999) digits++
    return measurement(name, part.unit, digits, part.name)
}

/** A figure of the firmware's own, of which statistics would mean nothing: a time left, a step or a position. */
function describeReadout({ unit }: Sensor, name: string): Entity {
    if (unit === "min") return entity("sensor", name, { device_class: "duration", unit_of_measurement: unit })
    // A cover shows its own position.
    return withKeys(entity("sensor", name, { unit_of_measurement: unit }), unit === "%" ? DIAGNOSTIC : {})
}

/** Its buttons are the words of its setting. */
function describeCover(cover: Subject, name: string): Entity {
    return entity("cover", name, {
        command_topic: `${markedTopic("setting", cover.name)}/set`,
        payload_open: "open",
        payload_close: "close",
        payload_stop: "stop",
        position_topic: markedTopic("sensor", `${cover.name} position`),
        set_position_topic: `${markedTopic("cover", cover.name)}/set`,
    })
}

function describeOutput(output: Actuator, name: string): Entity {
    return output.hasLevels() ? measurement(name, "%", 0) : entity("binary_sensor", name, { device_class: "running" })
}

/** It counts from each boot, which this state class takes for a new meter, and adds on. */
function describeEnergy(name: string): Entity {
    return diagnostic(`${name} energy`, {
        device_class: "energy",
        state_class: "total_increasing",
        unit_of_measurement: "kWh",
        suggested_display_precision: 3,
    })
}

function describeSetting(setting: Setting<SettingValue>, name: string): Entity {
    const { range, choices } = setting.declaration()
    // Only for its "auto", as the cover itself has the other words.
    if (allCovers().some(cover => cover.name === setting.name))
        return withKeys(entity("select", `${name} control`, { options: choices }), CONFIG)
    if (choices) return entity("select", name, { options: choices })
    if (!range) return entity("switch", name)
    // With no device class: Home Assistant would convert a difference of 6 °C as if it were a temperature.
    return entity("number", name, {
        mode: "box",
        min: range[0],
        max: range[1],
        step: Math.max(setting.step(), FINEST_STEP),
        unit_of_measurement: setting.unit || undefined,
    })
}

/** Where limits can move, the board adds them. */
function describeAim(need: Need, aim: Aim, name: string): Entity | undefined {
    if (!need.limitsOf(aim)) return undefined
    const config = Object.assign({ mode: "box", entity_category: "config" }, measureOf(need.name, need.unit))
    if (!hasMovingLimits()) Object.assign(config, numberLimits(need, aim))
    // The thermostat has the same handles.
    if (isThermostat(need)) Object.assign(config, OFF_BY_DEFAULT)
    if (need.unit === "°C") Object.assign(config, { value_template: CONVERTIBLE })
    return entity("number", aim === "target" ? `${name} target` : `${name} comfort ${aim}`, config)
}

/** To Home Assistant, "auto" is a mode in which a person sets no temperature. */
function modeOf(need: Need): string {
    const canHeat = need.canBeMoved(1)
    return canHeat === need.canBeMoved(-1) ? "heat_cool" : canHeat ? "heat" : "cool"
}

function describeThermostat(need: Need, name: string): Entity {
    const topic = (level: string): string => markedTopic(level, need.name)
    const config: Config = {
        modes: ["off", modeOf(need)],
        mode_state_template: `{{ 'off' if value == 'off' else '${modeOf(need)}' }}`,
        mode_command_template: "{{ 'off' if value == 'off' else 'auto' }}",
        mode_state_topic: topic("thermostat"),
        mode_command_topic: `${topic("thermostat")}/set`,
        current_temperature_topic: topic("current"),
        action_topic: topic("action"),
        temperature_unit: need.unit.slice(1),
        precision: 0.1,
        temp_step: 0.1,
    }
    const aims = AIMS.filter(aim => need.has(aim))
    for (const aim of aims) {
        // A band with one side has one handle, as a target has.
        const key = aims.length === 1 ? "temperature" : `temperature_${aim}`
        config[`${key}_state_topic`] = topic(aim)
        config[`${key}_command_topic`] = `${topic(aim)}/set`
    }
    const range = need.sensor.range()
    config["min_temp"] = numberLimits(need, aims[0])?.min ?? need.criticalLow ?? range[0]
    config["max_temp"] = numberLimits(need, aims[aims.length - 1])?.max ?? need.criticalHigh ?? range[1]
    if (boostedOutput(need)) {
        config["preset_modes"] = ["boost"]
        config["preset_mode_state_topic"] = topic("preset")
        config["preset_mode_command_topic"] = `${topic("preset")}/set`
    }
    return entity("climate", `${name} thermostat`, config)
}
