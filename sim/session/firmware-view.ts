// What the simulator knows of a firmware: all of it comes from the firmware's own telemetry.
import type { Telemetry } from "../../tools/serial/telemetry"

export interface SensorPart {
    kind: "sensor"
    name: string
    /** Its place among the parts on Jacdac; -1 if it is wired to a real driver. */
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

export interface NeedState {
    name: string
    sensor?: string
    unit: string
    value?: number
    low?: number
    high?: number
    /** 0 to 1. */
    urge: number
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
    mood?: { arousal: number; pleasure: number; competence: number; threshold: number }
}

/** What stays the same from run to run. */
export interface Firmware {
    sensors: SensorPart[]
    outputs: OutputPart[]
    /** Every child that it starts within its first seconds. */
    children: string[]
    needs: NeedState[]
    /** Why it did not come up, if it did not. */
    failure?: string
}

export function emptySnapshot(): Snapshot {
    return { children: [], readings: {}, outputs: {}, alerts: [], crashes: [], needs: [] }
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
            const { name, sensor, unit, urge } = report
            const [value, low, high] = [report.value, report.low, report.high].map(number => number ?? undefined)
            snapshot.needs.push({ name, sensor: sensor ?? undefined, unit, value, low, high, urge })
            break
        }
        case "mood": {
            const { arousal, pleasure, competence, threshold } = report
            snapshot.mood = { arousal, pleasure, competence, threshold }
        }
    }
}
