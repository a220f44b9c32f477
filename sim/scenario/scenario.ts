// Reads a scenario, and refuses all that is wrong with it whatever the firmware.
import { basename, dirname, extname, isAbsolute, join } from "node:path"
import { stringify } from "yaml"
import type { Action } from "../session/action"
import type { StartDate } from "../session/clock"
import { InputError } from "../../support/input-error"
import { formatDuration } from "../../support/duration"
import { type Rules, type ScenarioData, scenarioSchema, type SensorSource, type Step, type StepData } from "./schema"
import { type Path, readSource, Source } from "./source"
import { validate, valueAt } from "./validate"

export interface TimedAction {
    atMs: number
    path: Path
    action: Action
}

export interface TimedExpectation {
    atMs: number
    path: Path
    expect: NonNullable<Step["expect"]>
    withinMs: number
    forMs: number
}

export interface Scenario {
    name: string
    /** What the paths in it are relative to. */
    folder: string
    durationMs: number
    uptimeMs: number
    date?: StartDate
    seed: number
    sensors: Record<string, SensorSource>
    holdBack: boolean
    /** By time, and at one time as written. */
    timeline: (TimedAction | TimedExpectation)[]
    /** The source is that of the file in which the rules are written. */
    always?: { rules: Rules; source: Source }
    source: Source
}

export function loadScenario(file: string): Scenario {
    return fromSource(readSource(file), dirname(file))
}

/** A scenario from an object with the keys of the file format. */
export function scenarioFrom(data: ScenarioData, folder = "."): Scenario {
    return fromSource(new Source("scenario", data), folder)
}

/** Where and when a scenario plays, as it is written: all but its story and its rules. */
export function settingOf({ source }: Scenario): Omit<ScenarioData, "duration" | "steps"> {
    const story = ["$schema", "name", "description", "duration", "steps", "always"]
    return Object.fromEntries(
        Object.entries(source.data as object).filter(
            ([key, value]) => !story.includes(key) && (value !== null || key === "world"),
        ),
    )
}

/** YAML that `loadScenario` reads back, with a step or a rule on each line. */
export function scenarioText({ steps, always, ...rest }: ScenarioData): string {
    const inline = (value: unknown): string => stringify(value, { collectionStyle: "flow", lineWidth: 0 })
    const rules =
        typeof always === "object" && always !== null
            ? Object.entries(always).map(([name, rule]) => `  ${name}: ${inline(rule)}`)
            : []
    return [
        stringify({ ...rest, always: typeof always === "string" ? always : undefined }, { lineWidth: 0 }),
        ...(rules.length > 0 ? ["always:\n", ...rules] : []),
        ...(steps?.length ? ["steps:\n", ...steps.map(step => `  - ${inline(step)}`)] : []),
    ].join("")
}

/** An action as it is written in a step, beside its `at`. */
export function writtenAction(action: Action): Omit<StepData, "at"> {
    if (action.step === "set" && action.overMs && action.value !== "auto") {
        return { set: { [action.name]: { to: action.value, over: formatDuration(action.overMs) } } }
    }
    if (action.step === "fault" && (action.amount ?? action.other) !== undefined) {
        return { fault: { [action.name]: { [action.value]: action.amount ?? action.other } } }
    }
    if (action.step === "override" && action.forMs !== undefined && action.value !== "auto") {
        return { override: { [action.name]: { to: action.value, for: formatDuration(action.forMs) } } }
    }
    if (action.step === "band") return { band: { [action.name]: { low: action.low, high: action.high } } }
    if (!("name" in action)) return { [action.step]: "value" in action ? action.value : true }
    return { [action.step]: "value" in action ? { [action.name]: action.value } : action.name }
}

export function relativeTo(folder: string, path: string): string {
    // A file written on Windows names its neighbours with backslashes.
    return isAbsolute(path) ? path : join(folder, path.replaceAll("\\", "/"))
}

function fromSource(source: Source, folder: string, mayRefer = true): Scenario {
    if (source.data === null) throw source.error([], 'the file is empty; a scenario needs at least "duration: 1h"')
    const data = validate(source, scenarioSchema)
    const timeline = (data.steps ?? []).flatMap((step, index) => unfold(source, step, index, data.duration))
    let always: Scenario["always"]
    if (typeof data.always === "string") {
        if (!mayRefer) throw source.error(["always"], "another scenario takes its rules from here, so write them out")
        const file = relativeTo(folder, data.always)
        always = at(source, ["always"], () => fromSource(readSource(file), dirname(file), false)).always
        if (!always) throw source.error(["always"], `${file} has no "always" rules`)
    } else if (data.always) {
        always = { rules: data.always, source }
    }
    return {
        name: data.name ?? basename(source.file, extname(source.file)),
        folder,
        durationMs: data.duration,
        uptimeMs: data.uptime ?? 0,
        date: data.date,
        seed: data.seed ?? 1,
        sensors: data.sensors ?? {},
        holdBack: data.holdBack ?? false,
        timeline: timeline.filter(({ atMs }) => atMs <= data.duration).sort((a, b) => a.atMs - b.atMs),
        always,
        source,
    }
}

/** Puts the scenario's line in front of a complaint about a file that it names. */
export function at<T>(source: Source, path: Path, read: () => T): T {
    try {
        return read()
    } catch (error) {
        throw error instanceof InputError ? source.error(path, error.message) : error
    }
}

function unfold(source: Source, step: Step, index: number, durationMs: number): Scenario["timeline"] {
    const path = ["steps", index]
    const { at: atMs, expect, within: withinMs = 0, for: forMs = 0 } = step
    const refuse = (key: string, cause: string): never => {
        throw source.error([...path, key], cause)
    }
    const pastTheEnd = `past the end, at ${formatDuration(durationMs)}; move it, or raise "duration"`
    if (atMs > durationMs) refuse("at", `the step at ${formatDuration(atMs)} is ${pastTheEnd}`)
    if (expect && atMs + withinMs + forMs > durationMs) refuse("expect", `this expectation runs ${pastTheEnd}`)
    if (expect && Object.keys(expect).length === 0) refuse("expect", '"expect" is empty')
    if (withinMs && !expect) refuse("within", '"within" needs an "expect" in its step')

    const timeline = Object.keys(valueAt(source.data, path) as object).flatMap((key): Scenario["timeline"] => {
        if (key === "expect" && expect) return [{ atMs, path: [...path, key], expect, withinMs, forMs }]
        return actionsOf(step, key).map(([inner, action]) => ({ atMs, path: [...path, key, ...inner], action }))
    })
    if (timeline.length === 0) refuse("at", "the step does nothing; add set, fault, expect, crash, power or override")
    if (!forMs) return timeline

    const endings = timeline.flatMap(entry => {
        const action = "action" in entry && ending(entry.action)
        return action ? [{ atMs: atMs + forMs, path: entry.path, action }] : []
    })
    if (!expect && endings.length === 0) refuse("for", '"for" needs an expect, fault, override, break or "power: off"')
    return [...timeline, ...endings]
}

function actionsOf(step: Step, key: string): [Path, Action][] {
    const each = <T>(
        values: Record<string, T> | undefined,
        act: (name: string, value: T) => Action,
    ): [Path, Action][] => Object.entries(values ?? {}).map(([name, value]) => [[name], act(name, value)])
    switch (key) {
        case "set":
            return each(step.set, (name, value) =>
                typeof value === "object"
                    ? { step: key, name, value: value.to, overMs: value.over }
                    : { step: key, name, value },
            )
        case "fault":
            return each(step.fault, (name, value) => {
                if (typeof value !== "object") return { step: key, name, value }
                const [kind] = Object.keys(value) as (keyof typeof value)[]
                if (kind === "crossed" || kind === "swapped")
                    return { step: key, name, value: kind, other: value[kind] }
                return { step: key, name, value: kind, amount: value[kind] }
            })
        case "override":
            return each(step.override, (name, value) =>
                typeof value === "object"
                    ? { step: key, name, value: value.to, forMs: value.for }
                    : { step: key, name, value },
            )
        case "setting":
            return each(step.setting, (name, value) => ({ step: key, name, value }))
        case "band":
            return each(step.band, (name, bounds) => ({ step: key, name, ...bounds }))
        case "target":
            return each(step.target, (name, value) => ({ step: key, name, value }))
        case "mode":
            return each(step.mode, (name, value) => ({ step: key, name, value }))
        case "press":
            return Array.isArray(step.press)
                ? step.press.map((name, index) => [[index], { step: key, name, value: "short" }])
                : each(step.press, (name, value) => ({ step: key, name, value }))
        case "release":
        case "crash":
        case "break":
        case "repair":
            return (step[key] ?? []).map((name, index) => [[index], { step: key, name }])
        case "panic":
            return step.panic ? [[[], { step: key }]] : []
        case "power":
            return step.power ? [[[], { step: key, value: step.power }]] : []
        case "clock":
            return step.clock ? [[[], { step: key, value: step.clock }]] : []
        case "store":
            return step.store ? [[[], { step: key, value: step.store }]] : []
        default:
            return []
    }
}

function ending(action: Action): Action | undefined {
    if (action.step === "fault" && action.value !== "clear") return { step: "fault", name: action.name, value: "clear" }
    if (action.step === "override" && action.value !== "auto")
        return { step: "override", name: action.name, value: "auto" }
    if (action.step === "mode" && action.value === "off") return { ...action, value: "auto" }
    if (action.step === "power" && action.value === "off") return { ...action, value: "on" }
    if (action.step === "clock" && action.value !== "right") return { ...action, value: "right" }
    if (action.step === "break") return { ...action, step: "repair" }
}
