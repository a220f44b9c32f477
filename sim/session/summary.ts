import type { SimEvent, Verdict } from "./events"
import type { Firmware, NeedState } from "./firmware-view"
import type { Figure } from "../worlds/world"

export interface SensorSummary {
    unit: string
    /** Of the true value. Absent for a sensor that was silent throughout. */
    min?: number
    mean?: number
    max?: number
    /** The share of time within the band of its need, if it has one. */
    comfortPercent?: number
}

export interface OutputSummary {
    onSeconds: number
    switchings: number
    energyKwh: number
}

/** The figures of a run so far. */
export interface Summary {
    /** The share of time with every sensor within its band. Absent for a firmware with no such need. */
    comfortPercent?: number
    energyKwh: number
    /** From a world that counts it. */
    waterLitres?: number
    /** Starts of a child after its first, within one life of the program. */
    restarts: number
    restartsByChild: Record<string, number>
    crashes: number
    boots: number
    panics: number
    alerts: number
    flashWrites: number
    checks: Record<Verdict, number>
    sensors: Record<string, SensorSummary>
    outputs: Record<string, OutputSummary>
    world?: Record<string, Figure>
}

const rounded = (value: number): number => Math.round(value * 1000) / 1000

/** Sums a run up as it goes, in memory that does not grow. */
export class Tally {
    readonly counts = { crashes: 0, boots: 0, panics: 0, alerts: 0, flashWrites: 0 }
    readonly restarts = new Map<string, number>()
    readonly running = new Set<string>()
    /** The children that have started in this life of the program. */
    readonly started = new Set<string>()
    readonly activeAlerts = new Map<string, string>()
    latestDecision = ""

    private readonly checks = { passed: 0, failed: 0, skipped: 0 }
    private readonly uses = new Map<
        string,
        { level: number; sinceMs: number; onMs: number; levelMs: number; switchings: number }
    >()
    private readonly values = new Map<
        string,
        { min: number; max: number; sum: number; count: number; inBand: number }
    >()
    private samples = 0
    private comfortableSamples = 0

    constructor(private readonly firmware: Firmware) {}

    note(event: SimEvent): void {
        switch (event.kind) {
            case "output":
                return this.noteLevel(event.name, event.value, event.t)
            case "boot":
                this.counts.boots++
                return this.endLife()
            case "panic":
                this.counts.panics++
                return this.endLife()
            case "start":
                if (this.started.has(event.name))
                    this.restarts.set(event.name, (this.restarts.get(event.name) ?? 0) + 1)
                this.started.add(event.name)
                this.running.add(event.name)
                break
            case "exit":
                if (event.reason === "crash") this.counts.crashes++
                this.running.delete(event.name)
                break
            case "alert":
                this.counts.alerts++
                this.activeAlerts.set(event.name, event.text)
                break
            case "clear":
                this.activeAlerts.delete(event.name)
                break
            case "decision":
                this.latestDecision = event.text
                break
            case "flashWrite":
                this.counts.flashWrites++
                break
            case "check":
                this.checks[event.verdict]++
        }
    }

    /** The program is no longer running, and nothing of it is. */
    endLife(): void {
        for (const collection of [this.started, this.running, this.activeAlerts]) collection.clear()
    }

    /** To be called at even intervals, with the needs as the firmware last told of them, if it has. */
    sample(trueValue: (sensor: string) => number | undefined, latestNeeds?: NeedState[]): void {
        const needs = latestNeeds?.length ? latestNeeds : this.firmware.needs
        let isComfortable = true
        for (const { name } of this.firmware.sensors) {
            const value = trueValue(name)
            if (value === undefined || Number.isNaN(value)) continue
            let seen = this.values.get(name)
            if (!seen) this.values.set(name, (seen = { min: value, max: value, sum: 0, count: 0, inBand: 0 }))
            seen.min = Math.min(seen.min, value)
            seen.max = Math.max(seen.max, value)
            seen.sum += value
            seen.count++
            const isInBand = needs.every(
                ({ sensor, low = -Infinity, high = Infinity }) => sensor !== name || (value >= low && value <= high),
            )
            if (isInBand) seen.inBand++
            else isComfortable = false
        }
        this.samples++
        if (isComfortable) this.comfortableSamples++
    }

    summary(timeMs: number, world?: Record<string, Figure>): Summary {
        const { needs } = this.firmware
        const outputs = this.firmware.outputs.map(({ name, watts }): [string, OutputSummary] => {
            this.noteLevel(name, this.uses.get(name)?.level ?? 0, timeMs)
            const { onMs, levelMs, switchings } = this.uses.get(name)!
            return [name, { onSeconds: onMs / 1000, switchings, energyKwh: rounded((watts * levelMs) / 3.6e9) }]
        })
        const sensors = this.firmware.sensors.map(({ name, unit }): [string, SensorSummary] => {
            const seen = this.values.get(name)
            if (!seen) return [name, { unit }]
            const [min, mean, max] = [seen.min, seen.sum / seen.count, seen.max].map(rounded)
            const hasBand = needs.some(({ sensor }) => sensor === name)
            return [
                name,
                {
                    unit,
                    min,
                    mean,
                    max,
                    comfortPercent: hasBand ? rounded((100 * seen.inBand) / seen.count) : undefined,
                },
            ]
        })
        const isJudged = this.samples > 0 && needs.some(({ sensor }) => sensor !== undefined)
        const sum = (values: number[]): number => rounded(values.reduce((total, value) => total + value, 0))
        return {
            comfortPercent:
                world?.comfortPercent?.value ??
                (isJudged ? rounded((100 * this.comfortableSamples) / this.samples) : undefined),
            energyKwh: world?.energyKwh?.value ?? sum(outputs.map(([, { energyKwh }]) => energyKwh)),
            waterLitres: world?.waterLitres?.value,
            restarts: sum([...this.restarts.values()]),
            restartsByChild: Object.fromEntries(this.restarts),
            ...this.counts,
            checks: { ...this.checks },
            sensors: Object.fromEntries(sensors),
            outputs: Object.fromEntries(outputs),
            world,
        }
    }

    private noteLevel(name: string, level: number, timeMs: number): void {
        const use = this.uses.get(name) ?? { level: 0, sinceMs: 0, onMs: 0, levelMs: 0, switchings: 0 }
        if (use.level > 0) use.onMs += timeMs - use.sinceMs
        use.levelMs += use.level * (timeMs - use.sinceMs)
        if (use.level > 0 !== level > 0) use.switchings++
        this.uses.set(name, { ...use, level, sinceMs: timeMs })
    }
}
