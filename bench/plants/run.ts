// A plant under weensy on the real VM, from an empty store.
import type { SimEvent } from "../../sim/session/events"
import { Session } from "../../sim/session/session"
import { vmRig } from "../../sim/targets/vm/vm-target"
import type { World } from "../../sim/worlds/world"
import type { Program } from "../../tools/compile/program"
import { compileSource } from "../support/firmware"
import type { Output, Plant, Score } from "./plant"

const HOUR_MS = 3_600_000
/** The critical values lie this far beyond the start and the target, or more for a wide tolerance. */
const CRITICAL_MARGIN_K = 10

export interface Outcome extends Score {
    alerts: string[]
    /** The last thing that it said of each output. */
    learned: Record<string, string>
}

function outputSource(name: string, effect: string, output?: Output): string {
    if (!output) return ""
    const { levels = false, minOnSeconds = 0, minOffSeconds = 0 } = output
    return `
        const ${name} = actuator("${name}", {
            levels: ${levels}, minOnMs: ${1000 * minOnSeconds}, minOffMs: ${1000 * minOffSeconds}, requires: [temperature],
        })
        outputs.push(${name})
        actions.push(action("${name}", { output: ${name}, effects: [${effect}(warmth)] }))`
}

/** It is told the target, the tolerance, the probe's period and the outputs' minimum times. */
export function firmwareSource({ start, target, tolerance, probe, heater, cooler }: Plant): string {
    const margin = Math.max(CRITICAL_MARGIN_K, 10 * tolerance)
    return `
        import { Action, action, Actuator, actuator, lowers, mind, need, raises, sensor, startFirmware } from "weensy"
        const temperature = sensor("temperature", { unit: "°C", range: [-40, 300], periodMs: ${1000 * probe.periodSeconds} })
        const warmth = need("warmth", {
            sensor: temperature, target: ${target}, tolerance: ${tolerance},
            criticalLow: ${Math.min(start, target) - margin}, criticalHigh: ${Math.max(start, target) + margin},
        })
        const outputs: Actuator[] = []
        const actions: Action[] = []
        ${outputSource("heater", "raises", heater)}
        ${outputSource("cooler", "lowers", cooler)}
        startFirmware({ inputs: [temperature], outputs, mind: mind({ needs: [warmth], actions }) })`
}

export function firmwareFor(plant: Plant): Program {
    return compileSource(`import "weensy/src/testing/probe"\n${firmwareSource(plant)}`)
}

export async function worldOf(plant: Plant): Promise<World> {
    const module = (await import(new URL("plant.mjs", import.meta.url).href)) as {
        default(settings: { plant: Plant }): World
    }
    return module.default({ plant })
}

export async function runPlant(plant: Plant, onEvent?: (event: SimEvent) => void): Promise<Outcome> {
    const world = await worldOf(plant)
    const session = await Session.start({ rig: vmRig(firmwareFor(plant)), world, onEvent })
    const alerts: string[] = []
    const learned: Record<string, string> = {}
    session.on(event => {
        if (event.kind === "alert") alerts.push(event.text)
        if (event.kind === "learned") learned[event.action] = event.text
        if (event.kind === "panic") throw new Error(`the firmware panicked with ${event.code}: ${event.text}`)
    })
    await session.runUntil(Math.round(plant.hours * HOUR_MS))
    const { errorKh, overshootK, switchings } = session.summary().world!
    await session.close()
    return { errorKh: errorKh.value, overshootK: overshootK.value, switchings: switchings.value, alerts, learned }
}
