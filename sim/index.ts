// `weensy/sim`: drives a firmware from a test. What is exported here keeps its meaning from release to release.
import type { SimEvent, Verdict } from "./session/events"
import { loadProject } from "../tools/project/project"
import { type Check, runScenario as runOnRig } from "./scenario/run"
import { loadScenario, scenarioFrom } from "./scenario/scenario"
import type { ScenarioData } from "./scenario/schema"
import { checkNames } from "./scenario/names"
import { makeWorld } from "./scenario/setting"
import type { Signal } from "./session/sensors"
import { Session } from "./session/session"
import { type Duration, milliseconds, Simulation } from "./simulation"
import type { Summary } from "./session/summary"
import type { Rig } from "./targets/target"
import { compileFirmware } from "./trial/firmware"
import { vmRig } from "./targets/vm/vm-target"
import type { World } from "./worlds/world"

export type { SimEvent, Verdict } from "./session/events"
export type { Snapshot } from "./session/firmware-view"
export { InputError } from "../support/input-error"
export type { ScenarioData } from "./scenario/schema"
export type { WorldFactory } from "./scenario/setting"
export type { Duration, Simulation } from "./simulation"
export type { Summary } from "./session/summary"
export type { Figure, World } from "./worlds/world"

/** Which firmware to run. */
export interface FirmwareOptions {
    /** The project's folder. Default: the current directory. */
    project?: string
    /** A file to run in place of the project's entry, from the project's folder. */
    entry?: string
}

/** The firmware to simulate, and the world that it starts in. */
export interface SimulateOptions extends FirmwareOptions {
    /** Runs with the same seed have the same noise and the same random numbers. */
    seed?: number
    /** How long the board has been on already when the run begins. */
    uptime?: Duration
    /** When it begins, for a firmware with a clock: "2026-03-28 22:00". */
    date?: string
    /** A number, or a function of milliseconds since the start whose undefined is a silent sensor. */
    sensors?: Record<string, number | Signal>
    /** Your own world, or what a scenario's `world` key takes. */
    world?: World | ScenarioData["world"]
    /** Lets the firmware hold back an output whose effect does not show on a sensor that no world feeds. */
    holdBack?: boolean
}

/** How a scenario has gone: in all, check by check, and in figures. */
export interface ScenarioResult {
    verdict: Verdict
    checks: Check[]
    summary: Summary
}

function rigFor({ project = ".", entry }: FirmwareOptions): Rig {
    return vmRig(compileFirmware(loadProject(project), { entry }))
}

function isWorld(world: SimulateOptions["world"]): world is World {
    return typeof (world as Partial<World> | undefined)?.step === "function"
}

/** Compiles the firmware and powers it. Nothing has run yet: advance the simulation to let it boot. */
export async function simulate(options: SimulateOptions = {}): Promise<Simulation> {
    const { project, seed, uptime = 0, date, sensors = {}, world, holdBack } = options
    const rig = rigFor(options)
    // A scenario of the same settings, for its checks.
    const named = Object.entries(sensors).map(([name, value]) => [name, typeof value === "function" ? 0 : value])
    const scenario = scenarioFrom(
        { duration: "1s", seed, date, sensors: Object.fromEntries(named), world: isWorld(world) ? undefined : world },
        project,
    )
    const firmware = await Session.describe(rig.program)
    checkNames(scenario, firmware)
    const built = isWorld(world) ? world : await makeWorld(scenario, firmware)
    const start = { seed, date: scenario.date, uptimeMs: milliseconds(uptime) }
    return new Simulation(await Session.start({ rig, ...start, sensors, world: built, holdBack }))
}

/** Runs a scenario's file, or an object with the same keys, as `weensy test` does. */
export async function runScenario(
    scenario: string | ScenarioData,
    options: FirmwareOptions & { onEvent?(event: SimEvent): void } = {},
): Promise<ScenarioResult> {
    const loaded = typeof scenario === "string" ? loadScenario(scenario) : scenarioFrom(scenario, options.project)
    const { verdict, checks, summary } = await runOnRig(loaded, rigFor(options), { onEvent: options.onEvent })
    return { verdict, checks, summary }
}
