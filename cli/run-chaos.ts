// `weensy test --chaos`
import { basename, extname, join } from "node:path"
import { type ChaosRun, runChaos } from "../sim/chaos/chaos"
import type { Mischief } from "../sim/chaos/kinds"
import type { TestCase, TestSuite } from "../sim/report/junit"
import { printable, type Terminal, VERDICT_MARKS } from "../support/terminal"
import { writeFile } from "../support/write-file"
import { formatDuration, HOUR_MS } from "../support/duration"
import { type Scenario, scenarioText } from "../sim/scenario/scenario"
import { makeWorld, notesOf } from "../sim/scenario/setting"
import type { Rig } from "../sim/targets/target"
import { exitStatus } from "./exit-status"

export interface ChaosFlags {
    seeds?: number
    hours?: number
    only?: Mischief[]
    out?: string
}

const DEFAULT_SEEDS = 10
const LONGEST_DEFAULT_MS = 4 * HOUR_MS
const DEFAULT_FOLDER = "chaos-failures"

/** Of a whole folder, those that write rules out; the others would only repeat them. */
export function chaosBases(scenarios: Scenario[]): Scenario[] {
    const withRules = scenarios.filter(({ always, source }) => always?.source === source)
    return withRules.length > 0 ? withRules : scenarios.slice(0, 1)
}

/** Stops at a scenario's first failing seed, and writes the shrunk run to a file. */
export async function runAllChaos(
    scenarios: Scenario[],
    rig: Rig,
    flags: ChaosFlags,
    terminal: Terminal,
): Promise<{ suites: TestSuite[]; status: number }> {
    const { seeds = DEFAULT_SEEDS, hours, only: kinds, out = DEFAULT_FOLDER } = flags
    const suites: TestSuite[] = []
    let status = 0
    for (const scenario of scenarios) {
        const { name, source } = scenario
        const durationMs = hours ? Math.ceil(hours * HOUR_MS) : Math.min(scenario.durationMs, LONGEST_DEFAULT_MS)
        const startedAtMs = performance.now()
        const cases: TestCase[] = []
        const totals = { incidents: 0, crashes: 0, panics: 0, boots: 0, switchings: 0 }
        for (const note of notesOf(scenario, await makeWorld(scenario))) terminal.note(note)
        if (!scenario.always) terminal.note(`${source.file} has no "always" rules, so only weensy's own are checked`)
        for (let seed = scenario.seed; seed < scenario.seed + seeds; seed++) {
            terminal.progressBar((seed - scenario.seed) / seeds, `${source.file}, seed ${seed}`)
            const run = await runChaos(scenario, rig, { seed, durationMs, kinds })
            const { summary } = run.result
            totals.incidents += run.incidents
            for (const key of ["crashes", "panics", "boots"] as const) totals[key] += summary[key]
            for (const { switchings } of Object.values(summary.outputs)) totals.switchings += switchings
            status = Math.max(status, exitStatus([run.result]))
            const message = run.failure && (await reportFailure(scenario, run, seed, out, terminal))
            cases.push({ name: `chaos, seed ${seed}`, verdict: message ? "failed" : "passed", message })
            if (message) break
        }
        if (cases.every(({ verdict }) => verdict === "passed")) {
            const counts = Object.entries(totals).map(([what, count]) => `${what}: ${count}`)
            const what = `${name} (${source.file}): seeds ${scenario.seed} to ${scenario.seed + seeds - 1}`
            terminal.print(
                `${VERDICT_MARKS.passed} ${printable(what)}, ${formatDuration(durationMs)} each; ${counts.join(", ")}`,
            )
        }
        suites.push({ name, file: source.file, seconds: (performance.now() - startedAtMs) / 1000, cases })
    }
    return { suites, status }
}

async function reportFailure(
    { name, source }: Scenario,
    run: ChaosRun,
    seed: number,
    folder: string,
    terminal: Terminal,
): Promise<string> {
    const message = `${run.failure!.text}: ${run.failure!.detail}`
    terminal.print(
        `${VERDICT_MARKS.failed} ${printable(`${name} (${source.file}), seed ${seed}`)}\n    ${printable(message)}`,
    )
    if (run.result.refusal) return message

    terminal.progress("shrinking")
    const text = scenarioText(await run.shrink(folder))
    const file = join(folder, `${basename(source.file, extname(source.file))}-seed-${seed}.yaml`)
    terminal.print(`\n${text.trimEnd().replace(/^/gm, "    ")}\n`)
    writeFile(file, text)
    terminal.print(`    Shrunk to ${file}. To watch it: weensy sim ${file}`)
    return `${message}; shrunk to ${file}`
}
