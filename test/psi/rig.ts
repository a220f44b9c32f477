// Runs a mind on the real VM, with sensors and outputs that are plain variables of the test's own program.
import { test } from "vitest"
import { TelemetryDecoder } from "../../tools/serial/telemetry"
import { type Run, suite } from "../support/firmware"

const HEADER = `
    import * as ds from "@devicescript/core"
    import { action, actuator, allActuators, allNeeds, allSensors, dailyNeed, interlock, lastDecision, lowers, mind, mood,
        raises, sensor, sleep, supervisor, trouble, upkeep, workerChild } from "weensy"
    import type { Action, ActuatorOptions, Need, NeedOptions, Supervisor, Trouble } from "weensy"
    import { BandNeed } from "./src/psi/band-need"
    import { assumeOpenLoop as pinned } from "./src/parts/open-loop"

    const MINUTE = 60_000
    const is: any = {}
    let brain: Supervisor
    let reads = 0
    let troubles: Trouble[]

    function gauge(name: string, value: number) {
        const part = sensor(name, { unit: "u", range: [-1000, 1000], maxChangePerMinute: Infinity })
        is[name] = value
        part.wire({ read: () => is[name] + (reads++ % 7) / 10_000 })
        return part
    }
    /** Comfortable from 40 to 60, critical at 0 and 100; a motive ends 10 inside the band. */
    function level(name: string, value: number, more?: Partial<NeedOptions>) {
        const options: NeedOptions = { sensor: gauge(name, value), low: 40, high: 60, criticalLow: 0, criticalHigh: 100, hysteresis: 10 }
        Object.assign(options, more ?? {})
        // Not by need(), which could not tell that no case has a target, and would bring the controller along.
        return new BandNeed(name, options.sensor?.unit, options)
    }
    function relay(name: string, options?: ActuatorOptions) {
        const part = actuator(name, options)
        let before = 0
        part.wire({ write: now => { if (now !== before) console.log("out " + name + " " + (before = now)) } })
        return part
    }
    function switcher(name: string, target: Need, amount: number, cost?: number) {
        return action(name, { output: relay(name), effects: [amount > 0 ? raises(target, amount) : lowers(target, -amount)], cost })
    }
    async function start(needs: Need[], actions: Action[], powerBudgetWatts?: number) {
        const tree = supervisor("oneForOne").restartTolerance(9, 1)
        for (const part of allActuators()) tree.add(workerChild(part.name, part))
        for (const part of allSensors()) tree.add(workerChild(part.name, part))
        await tree.add(workerChild("mind", (brain = mind({ needs, actions, powerBudgetWatts, troubles })))).start()
    }
    async function refusal(needs: Need[], actions: Action[], powerBudgetWatts?: number) {
        try { await start(needs, actions, powerBudgetWatts) } catch (error) { say((error as Error).message) }
    }
    /** For some minutes, moves a reading each minute by \`drift\`, and by each named output's rate while that is on. */
    async function pass(minutes: number, name?: string, drift?: number, rates?: any) {
        for (let step = 0; step < 6 * minutes; step++) {
            await sleep(MINUTE / 6)
            if (!name) continue
            is[name] += drift / 6
            for (const part of allActuators()) is[name] += (part.level() * (rates?.[part.name] ?? 0)) / 6
        }
    }
    function say(text: unknown) { console.log("say " + text) }`

export interface Moment {
    minute: number
    text: string
}

type Story = ReturnType<typeof story>

/** Declares tests whose cases share one compile. `more` is source that they have in common. */
export function rules(more = "") {
    const add = suite(HEADER + more)
    function declare(body: string): () => Story {
        const run = add(`console.log("begin")\n${body}`)
        return () => story(run({}, 100 * 3_600_000))
    }
    function rule(name: string, body: string, check: (story: Story) => void) {
        const run = declare(body)
        test(name, () => check(run()))
    }
    /** A rule that sets two runs side by side. */
    function contrast(name: string, bodies: [string, string], check: (first: Story, second: Story) => void) {
        const [first, second] = bodies.map(declare)
        test(name, () => check(first(), second()))
    }
    return { rule, contrast }
}

function story({ lines, times }: Run) {
    const decoder = new TelemetryDecoder()
    const all = lines.map((line, index) => ({
        minute: (times[index] - times[0]) / 60_000,
        record: decoder.push(`> ${line}`),
    }))
    const of = (kind: string, field = "text"): Moment[] =>
        all.flatMap(({ minute, record }) =>
            record?.kind === kind ? [{ minute, text: Reflect.get(record, field) }] : [],
        )
    const logged = (word: string) =>
        of("log").flatMap(({ minute, text }) =>
            text.startsWith(word) ? [{ minute, text: text.slice(word.length) }] : [],
        )
    const switches = logged("out ")
    /** When an output was on, as pairs of minutes. */
    const runs = (name: string): [from: number, to: number][] => {
        const minutes = switches.filter(({ text }) => text.startsWith(`${name} `)).map(({ minute }) => minute)
        return minutes.flatMap((from, index) => (index % 2 ? [] : [[from, minutes[index + 1] ?? Infinity]]))
    }
    return {
        said: logged("say ").map(({ text }) => text),
        switched: switches.map(({ text }) => text),
        decisions: of("decision").map(({ text }) => text),
        alerts: of("alert"),
        clears: of("clear", "name"),
        runs,
        isOn: (name: string, minute: number) => runs(name).some(([from, to]) => from <= minute && minute < to),
    }
}
