// All that the page shows of one run, simulated or on a board.
import { randomUUID } from "node:crypto"
import { type Action, isOutputFault, isPairFault, type OutputFault, type SensorFault } from "../session/action"
import type { SimEvent } from "../session/events"
import {
    emptySnapshot,
    type Firmware,
    type OutputPart,
    type Part,
    type SensorPart,
    type Snapshot,
} from "../session/firmware-view"
import { Exchanges } from "../session/wiring"
import { Journal } from "./journal"
import { Trace } from "./trace"

export interface SensorRecord {
    part: SensorPart
    values: Trace
    /** The comfort band, which a firmware may move. */
    low: Trace
    high: Trace
    /** 1 while the sensor is broken. */
    faults: Trace
    fault: SensorFault
    /** Whether a step has taken it from its world, log or first value. */
    isHeld: boolean
}

export interface OutputRecord {
    part: OutputPart
    levels: Trace
    /** 1 while the output is broken. */
    faults: Trace
    fault: OutputFault
    /** When the latest override ends, if a step gave it an end. */
    overrideEndsMs?: number
    /** What a rule or a schedule last said of it. */
    decision?: { t: number; isOn: boolean; text: string }
}

export class Recording {
    readonly id = randomUUID()
    readonly journal = new Journal()
    readonly sensors = new Map<string, SensorRecord>()
    readonly outputs = new Map<string, OutputRecord>()
    /** 1 while the power, or the link to a board, is off. */
    readonly outages = new Trace()
    /** Parts of the world. */
    readonly broken = new Set<string>()
    readonly exchanges = { crossed: new Exchanges(), swapped: new Exchanges() }
    /** The latest one, with what has happened since. */
    snapshot = emptySnapshot()

    private powerOffAtMs?: number

    /** A board does not tell how its parts are tied, so it has no `firmware`. */
    constructor(readonly firmware?: Firmware) {}

    add(part: Part): void {
        const { name } = part
        if (part.kind !== "sensor") {
            this.outputs.set(name, {
                levels: new Trace(),
                faults: new Trace(),
                fault: "clear",
                ...this.outputs.get(name),
                part,
            })
        } else if (this.sensors.has(name)) {
            this.sensors.get(name)!.part = part
        } else {
            const [values, low, high, faults] = [new Trace(), new Trace(), new Trace(), new Trace()]
            this.sensors.set(name, { part, values, low, high, faults, fault: "clear", isHeld: false })
        }
    }

    takeSnapshot(timeMs: number, snapshot: Snapshot): void {
        this.snapshot = structuredClone(snapshot)
        for (const [name, { low, high }] of this.sensors) {
            const needs = snapshot.needs.filter(({ sensor }) => sensor === name)
            if (needs.length === 0) continue
            const finite = (bound: number): number | undefined => (Number.isFinite(bound) ? bound : undefined)
            low.change(timeMs, finite(Math.max(...needs.map(need => need.low ?? -Infinity))))
            high.change(timeMs, finite(Math.min(...needs.map(need => need.high ?? Infinity))))
        }
    }

    note(event: SimEvent): void {
        const { snapshot } = this
        this.journal.note(event)
        switch (event.kind) {
            case "output":
                return this.outputs.get(event.name)?.levels.change(event.t, event.value)
            case "step":
                return this.noteStep(event.t, event)
            case "decision":
                return this.noteDecision(event.t, event.text)
            case "link":
                return this.outages.change(event.t, Number(!event.isUp))
            case "panic":
            case "reset":
                return this.endLife()
            case "start":
            case "exit": {
                const child = snapshot.children.find(({ id }) => id === event.name)
                const ended = event.kind === "exit" && (event.reason === "crash" ? "restarting" : "stopped")
                if (child) child.status = ended || "running"
                return
            }
            case "learned": {
                const { action, need, text } = event
                const others = snapshot.learned.filter(each => each.action !== action || each.need !== need)
                snapshot.learned = [...others, { action, need, text }]
                return
            }
            case "alert":
            case "clear":
                snapshot.alerts = snapshot.alerts.filter(({ name }) => name !== event.name)
                if (event.kind === "alert") snapshot.alerts.push({ name: event.name, text: event.text })
        }
    }

    /** Such as "fan on: humidity 91 % is over 85". */
    private noteDecision(t: number, said: string): void {
        for (const [name, record] of this.outputs) {
            if (!said.startsWith(`${name} `)) continue
            const [, deed, text] = /^(on|waits|off|stays off): (.*)/.exec(said.slice(name.length + 1)) ?? []
            if (deed) record.decision = { t, isOn: !deed.endsWith("off"), text }
        }
    }

    private noteStep(timeMs: number, action: Action): void {
        const sensor = "name" in action ? this.sensors.get(action.name) : undefined
        if (action.step === "set" && sensor) {
            sensor.isHeld = action.value !== "auto"
            if (action.value === "auto" || action.overMs) return
            sensor.values.add(timeMs, sensor.values.latest)
            sensor.values.add(timeMs, action.value)
        } else if (action.step === "fault") {
            this.noteFault(timeMs, action)
        } else if (action.step === "override") {
            const record = this.outputs.get(action.name)
            if (record) record.overrideEndsMs = action.forMs && timeMs + action.forMs
        } else if (action.step === "break") {
            this.broken.add(action.name)
        } else if (action.step === "repair") {
            this.broken.delete(action.name)
        } else if (action.step === "power") {
            this.notePower(timeMs, action.value)
        }
    }

    private noteFault(timeMs: number, { name, value, other = "" }: Action & { step: "fault" }): void {
        const isOutput = value === "crossed" || isOutputFault(value) || (value === "clear" && this.outputs.has(name))
        const [records, exchanges] = isOutput
            ? [this.outputs, this.exchanges.crossed]
            : [this.sensors, this.exchanges.swapped]
        if (isPairFault(value)) exchanges.exchange(name, other)
        else Object.assign(records.get(name) ?? {}, { fault: value })
        if (value === "clear") exchanges.undo(name)
        for (const [each, { fault, faults }] of records) {
            faults.change(timeMs, Number(fault !== "clear" || exchanges.endOf(each) !== each))
        }
    }

    private notePower(timeMs: number, power: "off" | "on" | "cycle"): void {
        // An override does not run down while the power is off.
        const lostMs = timeMs - (this.powerOffAtMs ?? timeMs)
        for (const record of this.outputs.values()) record.overrideEndsMs &&= record.overrideEndsMs + lostMs
        this.powerOffAtMs = power === "off" ? timeMs : undefined
        if (power !== "on") this.endLife()
        this.outages.change(timeMs, Number(power === "off"))
    }

    private endLife(): void {
        for (const record of this.outputs.values()) record.decision = undefined
        const { children, outputs, needs, learned, settings, mood } = this.snapshot
        this.snapshot = {
            ...emptySnapshot(),
            outputs,
            learned,
            settings,
            mood,
            children: children.map(child => ({ ...child, status: "stopped" })),
            needs: needs.map(need => ({ ...need, value: undefined, urge: 0 })),
        }
    }
}
