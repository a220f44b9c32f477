// One run of an audit, and what is kept of it.
import { SECOND_MS } from "../../support/duration"
import { InputError } from "../../support/input-error"
import { runScenario } from "../scenario/run"
import { scenarioFrom } from "../scenario/scenario"
import type { ScenarioData } from "../scenario/schema"
import type { Rig } from "../targets/target"

/** All plain data, as it is sent to another process. */
export interface Job {
    scenario: ScenarioData
    folder: string
    /** The time of the fault. */
    fromMs: number
}

export interface Observation {
    /** By sensor, the true value every `SAMPLE_MS` from the time of the fault; NaN where there is none. */
    values: Record<string, number[]>
    /** The same for the position of each moving part. */
    positions: Record<string, number[]>
    /** Times count from the fault, and are negative before it. */
    alerts: { afterMs: number; name: string; text: string }[]
    /** The outputs that were on at some time from then. */
    used: string[]
}

export const SAMPLE_MS = 10 * SECOND_MS

export async function observe({ scenario, folder, fromMs }: Job, rig: Rig): Promise<Observation> {
    const values: Observation["values"] = Object.create(null)
    const positions: Observation["positions"] = Object.create(null)
    const alerts: Observation["alerts"] = []
    const used = new Set<string>()
    const { checks } = await runScenario(scenarioFrom(scenario, folder), rig, {
        onEvent(event) {
            if (event.kind === "alert") alerts.push({ afterMs: event.t - fromMs, name: event.name, text: event.text })
            // One that goes off has been on.
            if (event.kind === "output" && event.t >= fromMs) used.add(event.name)
        },
        onStart(session) {
            session.every(SAMPLE_MS, () => {
                if (session.nowMs < fromMs) return
                const { sensors, outputs } = session.sample()
                for (const name in sensors) (values[name] ??= []).push(sensors[name] ?? NaN)
                const moving = session.parts.positions(session.nowMs)
                for (const name in moving) (positions[name] ??= []).push(moving[name])
                for (const name in outputs) if (outputs[name] > 0) used.add(name)
            })
        },
    })
    const missed = checks.find(({ verdict }) => verdict === "skipped")
    if (missed)
        throw new InputError(`the audit cannot go on, as a step was not taken: ${missed.text}: ${missed.detail}`)
    return { values, positions, alerts, used: [...used] }
}
