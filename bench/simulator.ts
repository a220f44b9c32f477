// How much faster than real time the greenhouse simulates, and how much of that is the simulator's own work.
import { loadProject } from "../tools/project/project"
import { DAY_MS, HOUR_MS } from "../support/duration"
import { runScenario } from "../sim/scenario/run"
import { scenarioFrom } from "../sim/scenario/scenario"
import type { ScenarioData } from "../sim/scenario/schema"
import type { Rig } from "../sim/targets/target"
import { packageRoot } from "../tools/compile/compile"
import { compileFirmware } from "../sim/trial/firmware"
import { vmRig } from "../sim/targets/vm/vm-target"

const TARGET = 5000
const GOAL = 20_000
const ROUNDS = 3

/** Simulated time over CPU time, the median of some runs. */
async function speed(rig: Rig, data: Omit<ScenarioData, "duration">): Promise<number> {
    const scenario = scenarioFrom({ duration: "1d", ...data }, `${packageRoot}/scenarios`)
    const speeds: number[] = []
    for (let round = 0; round < ROUNDS; round++) {
        const before = process.cpuUsage()
        await runScenario(scenario, rig)
        const { user, system } = process.cpuUsage(before)
        speeds.push((1000 * DAY_MS) / (user + system))
    }
    return speeds.sort((a, b) => a - b)[ROUNDS >> 1]
}

export async function run(): Promise<void> {
    const project = loadProject(packageRoot)
    const greenhouse = vmRig(compileFirmware(project))
    const asleep = vmRig(compileFirmware(project, { entry: "bench/firmware/asleep.ts" }))
    await runScenario(scenarioFrom({ duration: `${HOUR_MS}ms`, world: "spring" }), greenhouse)

    const rows: [string, number][] = [
        ["greenhouse, a spring day", await speed(greenhouse, { world: "spring" })],
        [
            "greenhouse, a winter day, limits checked",
            await speed(greenhouse, { world: "winter", always: "limits.yaml" }),
        ],
        [
            "greenhouse, open loop, all needs unmet",
            await speed(greenhouse, { sensors: { temperature: 12, humidity: 92, soil: 20, light: 0 } }),
        ],
    ]
    const line = (label: string, times: number): string =>
        `${label.padEnd(42)} ${Number(times.toPrecision(2)).toLocaleString("en").padStart(8)} times real time`
    for (const [label, times] of rows) {
        const verdict = times >= GOAL ? "meets the goal" : times >= TARGET ? "meets the target" : "MISSES the target"
        console.log(`${line(label, times)}  ${verdict}`)
    }
    console.log(`${line("a firmware that only sleeps", await speed(asleep, {}))}  the simulator's own cost`)
    console.log(`\nCPU time, the median of ${ROUNDS} days. Target ${TARGET}, goal ${GOAL}.`)
}
