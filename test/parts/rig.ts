// Parts on the real VM with no firmware around them: probes that read what a case says, and outputs that tell.
import { expect, test } from "vitest"
import { TelemetryDecoder } from "../../tools/serial/telemetry"
import { type Run, suite } from "../support/firmware"

const HEADER = `
    import * as ds from "@devicescript/core"
    import { activeAlerts, actor, actuator, Actuator, ActuatorOptions, agreeing, alarm, allActuators, allSensors, baseline, countdown, cover, cycle, derived, feedWatchdog, interlock, Process, raiseAlert, rule, runTask, sensor, Sensor, SensorOptions, setting, settleAlert, sleep, supervisor, workerChild } from "weensy"
    import { skipRestAtBoot } from "./src/parts/actuator"
    import { addCutOff } from "./src/parts/cut-off"
    import { warnOfUnstoppable } from "./src/parts/declarations"

    const MINUTE = 60000, HOUR = 3600000, FOR_EVER = 1e9
    /** What each probe reads: a number, with noise, or a function, exactly. */
    const world: any = {}
    /** Outputs that refuse every write ("all"), or those to be on ("on"), or all but a start's ("later"). */
    const broken: any = {}

    function probe(name: string, reading: any, options?: any): Sensor {
        world[name] = reading
        const part = sensor(name, Object.assign({ unit: "°C", range: [0, 100] }, options ?? {}) as SensorOptions)
        part.wire({ read: () => typeof world[name] === "function" ? world[name]() : world[name] + Math.random() / 100 })
        return part
    }
    function output(name: string, options?: ActuatorOptions): Actuator {
        const part = actuator(name, options)
        let level = 0
        part.wire({
            write: (next: number) => {
                const fault = broken[name]
                if (fault === "all" || (next > 0 && (fault === "on" || (fault === "later" && level > 0)))) throw new Error("no answer")
                if (next !== level && !fault) console.log(name + " " + next)
                level = next
            },
        })
        return part
    }
    async function start(...minds: Process[]) {
        skipRestAtBoot()
        const tree = supervisor("oneForOne").restartTolerance(Infinity, 1)
        for (const part of allActuators()) tree.add(workerChild(part.name, part).backoff(20, 800))
        for (const part of allSensors()) if (!part.isDerived()) tree.add(workerChild(part.name, part).backoff(500, 30000))
        for (const mind of minds) tree.add(workerChild(mind.label(), mind))
        await tree.start()
        await sleep(2000)
    }
    function log(line: unknown) { console.log("" + line) }
    function show(part: Sensor) { log(part.value() === undefined ? "absent" : Math.round(part.value() * 10) / 10) }
    async function refusal(declare: () => void | Promise<void>) {
        try { await declare(); log("accepted") } catch (error) { log((error as Error).message) }
    }`

/** What the program printed, with its alerts as "! name: text", their ends as "! name cleared", and its warnings. */
function story({ lines }: Run): string[] {
    const decoder = new TelemetryDecoder()
    return lines.flatMap(line => {
        if (line.startsWith('~.["warning"') || line.startsWith('~+["warning"')) return line.slice(14, 51)
        const event = decoder.push(`> ${line}`)
        if (event?.kind === "log") return event.text
        if (event?.kind === "alert") return `! ${event.name}: ${event.text}`
        return event?.kind === "clear" ? `! ${event.name} cleared` : []
    })
}

/** Declares tests that share one compile. Each gives its whole story, line by line, as text or as patterns. */
export function stories() {
    const add = suite(HEADER)
    return (name: string, body: string, expected: (string | RegExp)[]) => {
        const run = add(body)
        const lines = expected.map(line => (typeof line === "string" ? line : expect.stringMatching(line)))
        test(name, () => expect(story(run({}, 4 * 86_400_000))).toEqual(lines))
    }
}
