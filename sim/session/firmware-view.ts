// What the simulator knows of a firmware: all of it comes from the firmware's own telemetry.
import type { Telemetry } from "../../tools/serial/telemetry"
import type { NeedMode, SettingValue } from "./action"

export interface SensorPart {
    kind: "sensor"
    name: string
    /** Its place among the parts on Jacdac; -1 if it is wired to a real driver, or is derived. */
    index: number
    unit: string
    min: number
    max: number
    typical: number
}

export interface OutputPart {
    kind: "relay" | "dimmer"
    name: string
    index: number
    safeLevel: number
    watts: number
}

export type Part = SensorPart | OutputPart

export interface ChildState {
    id: string
    parent?: string
    status: string
    restarts: number
    /** Without `maxRestarts` it never gives up. */
    supervisor?: { strategy: string; maxRestarts?: number; periodSeconds: number; recentRestarts: number }
}

const GOALS = ["target", "low", "high"] as const

export interface NeedState {
    name: string
    sensor?: string
    unit: string
    value?: number
    low?: number
    high?: number
    target?: number
    mode?: NeedMode
    /** Those that follow a programme, a schedule or a function, and that a person cannot set. */
    fixed?: (typeof GOALS)[number][]
    /** 0 to 1. */
    urge: number
}

export interface SettingState {
    name: string
    value: SettingValue
    unit: string
    range?: [lowest: number, highest: number]
    choices?: SettingValue[]
}

/** The values of a sensor past which a person must be called. */
export interface Critical {
    sensor: string
    low?: number
    high?: number
}

/** The firmware's own account of itself at one moment. */
export interface Snapshot {
    restartReason?: string
    children: ChildState[]
    /** Undefined where the firmware has no reading that it trusts. */
    readings: Record<string, number | undefined>
    outputs: Record<string, { level: number; override: string; blockedBy?: string }>
    alerts: { name: string; text: string }[]
    /** The crash reports that it has stored. */
    crashes: { name: string; message: string; source?: string }[]
    needs: NeedState[]
    settings: SettingState[]
    /** What it knows of each action's effect on a need, in words. */
    learned: { action: string; need: string; text: string }[]
    /** For each action with an output, the need that it is working for, or else its first. */
    served?: { name: string; need: string; sign: number; isRunning: boolean }[]
    /** The state of each output under the watch. */
    watched?: { name: string; state: string }[]
    mood?: { arousal: number; pleasure: number; competence: number; threshold: number }
}

/** What stays the same from run to run. */
export interface Firmware {
    sensors: SensorPart[]
    outputs: OutputPart[]
    /** Every child that it starts within its first seconds. */
    children: string[]
    needs: NeedState[]
    settings: SettingState[]
    buttons: string[]
    criticals: Critical[]
    /** By guard, the outputs that it is in series with. */
    guards: Map<string, string[]>
    /** By output, the one that it is never on without. */
    companions: Map<string, string>
    /** By cover, its relays for opening and for closing. */
    covers: Map<string, string[]>
    /** The sensors that are worked out from others. */
    derived: Map<string, { sources: string[]; isAgreeing: boolean }>
    /** Why its tree would not start, in its own words. */
    refusal?: string
    /** Why it did not come up, if it did not. */
    failure?: string
    /** Its heap ran out as it started. */
    isTooBig?: boolean
    /** Its live data, just after the start. */
    heapBytes?: number
}

export function emptySnapshot(): Snapshot {
    return { children: [], readings: {}, outputs: {}, alerts: [], crashes: [], needs: [], settings: [], learned: [] }
}

export function emptyFirmware(): Firmware {
    const lists = { sensors: [], outputs: [], children: [], needs: [], settings: [], buttons: [], criticals: [] }
    return { ...lists, guards: new Map(), companions: new Map(), covers: new Map(), derived: new Map() }
}

/** Adds a report to what is known of a firmware, if it tells of a declaration. */
export function addToFirmware(firmware: Firmware, report: Telemetry): void {
    if (report.kind === "guards") firmware.guards.set(report.name, report.guarded)
    if (report.kind === "companion") firmware.companions.set(report.name, report.companion)
    if (report.kind === "cover") firmware.covers.set(report.name, report.relays)
    if (report.kind === "derived") firmware.derived.set(report.name, report)
    if (report.kind === "button") firmware.buttons.push(report.name)
    if (report.kind === "critical") {
        const { sensor, side, value } = report
        let critical = firmware.criticals.find(each => each.sensor === sensor)
        if (!critical) firmware.criticals.push((critical = { sensor }))
        if (side === "below") critical.low = Math.max(value, critical.low ?? -Infinity)
        else critical.high = Math.min(value, critical.high ?? Infinity)
    }
}

/** Whether a need has a target, or may follow a setting or a schedule. */
export function hasChangingNeeds({ needs, settings, children }: Firmware): boolean {
    return needs.some(({ target }) => target !== undefined || settings.length > 0 || children.includes("clock"))
}

/** The sensors that are parts of their own, and that the simulator serves. */
export function probesOf({ sensors }: Firmware): SensorPart[] {
    return sensors.filter(({ index }) => index >= 0)
}

export function partOf(report: Telemetry & { kind: "sensor" | "actuator" }): Part {
    if (report.kind === "sensor") return report
    const { type, name, index, safe, watts } = report
    return { kind: type, name, index, safeLevel: safe, watts }
}

/** Adds a report to a snapshot, if it is one of a snapshot's. */
export function addToSnapshot(
    snapshot: Snapshot,
    report: Telemetry,
    sourceOf: (message: string, stack: number[]) => string | undefined,
): void {
    switch (report.kind) {
        case "snapshot":
            snapshot.restartReason = report.restartReason ?? undefined
            break
        case "child": {
            const { id, parent, status, restarts, strategy, maxRestarts, periodSeconds, recentRestarts = 0 } = report
            const supervisor = strategy
                ? { strategy, maxRestarts: maxRestarts ?? undefined, periodSeconds: periodSeconds ?? 0, recentRestarts }
                : undefined
            snapshot.children.push({ id, parent: parent ?? undefined, status, restarts, supervisor })
            break
        }
        case "reading":
            snapshot.readings[report.name] = report.value ?? undefined
            break
        case "output": {
            const { name, level, override, blockedBy } = report
            snapshot.outputs[name] = { level, override, blockedBy: blockedBy ?? undefined }
            break
        }
        case "active":
            snapshot.alerts.push({ name: report.name, text: report.text })
            break
        case "crashed": {
            const { id, message, stack } = report
            snapshot.crashes.push({ name: id, message, source: sourceOf(message, stack) })
            break
        }
        case "need": {
            const { name, sensor, unit, urge, mode } = report
            const [value, low, high, target] = [report.value, report.low, report.high, report.target].map(
                number => number ?? undefined,
            )
            const need = { name, sensor: sensor ?? undefined, unit, value, low, high, target, mode, urge }
            const fixed = GOALS.filter((_, at) => report.isFixed?.[at])
            snapshot.needs.push(fixed.length > 0 ? { ...need, fixed } : need)
            break
        }
        case "serves":
            snapshot.served = [...(snapshot.served ?? []), report]
            break
        case "watch":
            snapshot.watched = [...(snapshot.watched ?? []), report]
            break
        case "setting": {
            const { name, value, unit, range, choices } = report
            snapshot.settings = snapshot.settings.filter(setting => setting.name !== name)
            snapshot.settings.push({
                name,
                value,
                unit: unit ?? "",
                range: range ?? undefined,
                choices: choices ?? undefined,
            })
            break
        }
        case "learned":
            snapshot.learned.push({ action: report.action, need: report.need, text: report.text })
            break
        case "mood": {
            const { arousal, pleasure, competence, threshold } = report
            snapshot.mood = { arousal, pleasure, competence, threshold }
        }
    }
}
