// A board that outlives its VM instances, for tests of restarts, reboots and power cuts.
import { type Telemetry, TelemetryDecoder } from "../../tools/serial/telemetry"
import { Vm } from "../../sim/targets/vm/vm"
import { compileSource } from "./firmware"

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE

/** A firmware with one output that says what it does, around a mind that calls `think` every 10 s. */
export const firmware = (body: string, options = "{}") => `
    import * as ds from "@devicescript/core"
    import { actor, actuator, addToLink, lastRestartReason, sleep, startFirmware, stored, storedCrashes, workerChild } from "weensy"
    import { writeSetting } from "./src/store/settings"
    const pump = actuator("pump", ${options})
    let level = -1
    pump.wire({ write: (next: number) => { if (next !== level) console.log("pump " + next); level = next } })
    const mind = actor<void, void>({
        init: self => { self.sendAfter(500, undefined); self.sendEvery(10000, undefined) },
        handle: async () => await think(),
    })
    ${body}
    startFirmware({ outputs: [pump], inputs: [], mind })`

interface Setup {
    uptimeMs?: number
    /** Other files that the source imports. */
    files?: Record<string, string>
}

export class Device {
    readonly events: (Telemetry & { t: number })[] = []
    readonly panics: number[] = []
    readonly flashWrites: number[] = []
    private readonly bytecode: Uint8Array
    private vm!: Vm
    private offsetMs = 0

    /** A number for `setup` is the uptime. */
    constructor(source: string, setup: number | Setup = 0) {
        const { uptimeMs = 0, files }: Setup = typeof setup === "number" ? { uptimeMs: setup } : setup
        this.bytecode = compileSource(source, files).bytecode
        this.offsetMs = -uptimeMs
        this.powerOn(undefined, uptimeMs)
    }

    now() {
        return this.offsetMs + this.vm.nowMs
    }

    run(durationMs: number) {
        const endMs = this.now() + durationMs
        for (this.vm.runUntil(endMs - this.offsetMs); this.vm.hasReset; this.vm.runUntil(endMs - this.offsetMs)) {
            this.cutPower()
        }
        return this
    }

    cutPower(change?: (flash: Buffer) => void) {
        const flash = Buffer.from(this.vm.flash())
        change?.(flash)
        this.events.push({ kind: "log", text: "pump 0", t: this.now() })
        this.offsetMs = this.now()
        this.powerOn(flash, 0)
        return this
    }

    of<Kind extends Telemetry["kind"]>(kind: Kind) {
        return this.events.filter(event => event.kind === kind) as (Extract<Telemetry, { kind: Kind }> & {
            t: number
        })[]
    }

    said(prefix: string) {
        return this.of("log").flatMap(({ text }) => (text.startsWith(prefix) ? text.slice(prefix.length) : []))
    }

    /** Each time that the pump was on. */
    runs() {
        const runs: { on: number; off: number }[] = []
        for (const { text, t } of this.of("log")) {
            if (text === "pump 1") runs.push({ on: t, off: Infinity })
            if (text === "pump 0" && runs.at(-1)?.off === Infinity) runs.at(-1)!.off = t
        }
        return runs
    }

    private powerOn(flash: Uint8Array | undefined, uptimeMs: number) {
        const decoder = new TelemetryDecoder()
        this.vm = new Vm({
            bytecode: this.bytecode,
            flash,
            uptimeMs,
            onLog: line => {
                const event = decoder.push(line)
                if (event) this.events.push({ ...event, t: this.now() })
            },
            onPanic: code => this.panics.push(code),
            onFlashWrite: () => this.flashWrites.push(this.now()),
        })
    }
}
