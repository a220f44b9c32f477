// Every state that the board publishes. Which are shown must follow from the declarations alone.
import * as ds from "@devicescript/core"
import { lastRestartReason, restartCount } from "../../firmware/history"
import { Actuator, allActuators } from "../../parts/actuator"
import { activeAlerts } from "../../parts/alerts"
import { allCovers } from "../../parts/cover"
import { allSensors } from "../../parts/sensor"
import { allSettings, Setting, SettingValue } from "../../parts/setting"
import { allNeeds, lastDecision, Need } from "../../psi/index"
import { networkStatus } from "../status"
import { hasWifi } from "../wifi"
import { aimOf, AIMS } from "./aims"
import { alertAttributes, alertChanges, alertSummary } from "./alerts"
import { lastRefusal } from "./commands"
import { hasCovers, hasMeters, hasNeeds, hasSettings, hasThermostats } from "./declared"
import { show, showMeasurement, showReading, showText } from "./publishing"
import { actionOf, isBoosted, isThermostat } from "./thermostat"
import { onOrOff, readingOf, textState } from "./values"

/** Energy is sent in kWh, to a tenth of a watt-hour. */
const WATT_MS_PER_STEP = 360_000
const STEPS_PER_KWH = 10_000
const UPTIME_STEP_SECONDS = 30

/** The board's own clock runs on through a restart. */
const bootMs = ds.millis()

export function showAll(): void {
    for (const part of allSensors()) showMeasurement("sensor", part.name, readingOf(part))
    for (const output of allActuators()) showOutput(output)
    if (hasCovers()) for (const cover of allCovers()) show("cover", cover.name, cover.state())
    if (hasSettings()) for (const setting of allSettings()) showSetting(setting)
    if (hasNeeds()) {
        for (const need of allNeeds()) showNeed(need)
        show("mind", "decision", textState(lastDecision()))
    }
    showBoard()
}

function showOutput(output: Actuator): void {
    const name = output.name
    show("output", name, output.hasLevels() ? Math.round(100 * output.level()) : onOrOff(output.isOn()))
    show("override", name, output.overridden())
    show("hold", name, textState(output.holdText()))
    if (hasMeters() && output.watts > 0) {
        showReading("energy", name, Math.floor((output.watts * output.onMs()) / WATT_MS_PER_STEP) / STEPS_PER_KWH)
    }
}

function showSetting(setting: Setting<SettingValue>): void {
    const value = setting.value()
    show("setting", setting.name, typeof value === "boolean" ? onOrOff(value) : value)
}

function showNeed(need: Need): void {
    showMeasurement("need", need.name, need.value() === undefined ? undefined : Math.round(100 * need.urge()))
    for (const aim of AIMS) if (need.has(aim)) show(aim, need.name, aimOf(need, aim))
    if (hasThermostats() && isThermostat(need)) showThermostat(need)
}

function showThermostat(need: Need): void {
    const name = need.name
    show("thermostat", name, need.mode())
    // "None" clears the temperature, and leaves the thermostat there to be switched off.
    showReading("current", name, readingOf(need.sensor) ?? "None")
    show("action", name, actionOf(need))
    show("preset", name, isBoosted(need) ? "boost" : "none")
}

function showBoard(): void {
    show("system", "refusal", textState(lastRefusal()))
    show("system", "uptime", UPTIME_STEP_SECONDS * Math.floor((ds.millis() - bootMs) / 1000 / UPTIME_STEP_SECONDS))
    show("system", "boot", lastRestartReason())
    show("system", "restarts", restartCount())
    showText("alerts/active", alertChanges(), alertAttributes)
    show("alerts", "problem", onOrOff(activeAlerts().length > 0))
    showText("alerts/text", alertChanges(), alertSummary)
    // Last, as the radio is the one thing that is not declared.
    if (hasWifi()) showMeasurement("wifi", "signal", networkStatus().signalDbm)
}
