// `weensy test`
import { junitXml, type TestSuite } from "../sim/report/junit"
import { Narrator } from "../sim/report/narrator"
import { countVerdicts } from "../sim/report/summary-text"
import { colors } from "../support/colors"
import { printable, Terminal, VERDICT_MARKS } from "../support/terminal"
import { describeCheck } from "../sim/report/timeline"
import { writeFile } from "../support/write-file"
import { formatDuration } from "../support/duration"
import { findScenarios } from "../sim/scenario/find"
import { checkScenario, checkStart, type RunResult, runScenario } from "../sim/scenario/run"
import { loadScenario, type Scenario } from "../sim/scenario/scenario"
import type { Rig } from "../sim/targets/target"
import { exitStatus } from "./exit-status"
import { openRig, type RigFlags } from "./rig"
import { chaosBases, type ChaosFlags, runAllChaos } from "./run-chaos"
import { warner } from "./run-warnings"

export interface TestFlags extends ChaosFlags, RigFlags {
    chaos?: boolean
    junit?: string
    seed?: number
    verbose?: boolean
    watch?: boolean
}

/** Gives the exit status. Every scenario is read, and checked against the firmware, before the first one runs. */
export async function runTests(
    paths: string[],
    flags: TestFlags,
    onSources?: (files: string[]) => void,
): Promise<number> {
    const scenarios = findScenarios(paths)
        .map(loadScenario)
        .map(each => ({ ...each, seed: flags.seed ?? each.seed }))
    const terminal = new Terminal()
    let rig: Rig | undefined
    try {
        rig = await openRig(flags, scenarios)
        onSources?.(rig.program.sources)
        const warn = warner(terminal)
        rig.program.warnings.forEach(warn)
        await checkStart(rig)
        for (const scenario of scenarios) await checkScenario(scenario, rig)
        if (flags.port) {
            const totalMs = scenarios.reduce((sum, { durationMs }) => sum + durationMs, 0)
            terminal.note(`A board runs in real time, so this takes ${formatDuration(totalMs)}.`)
        }
        // Finds a path that cannot be written before the run, and leaves no stale results if the run is cut short.
        if (flags.junit) writeFile(flags.junit, junitXml(scenarios.map(unfinishedSuite)))
        const { suites, status } = flags.chaos
            ? await runAllChaos(paths.length > 0 ? scenarios : chaosBases(scenarios), rig, flags, terminal)
            : await runAll(scenarios, rig, flags, terminal, warn)
        if (flags.junit) writeFile(flags.junit, junitXml(suites))
        return status
    } finally {
        terminal.clearProgress()
        await rig?.close?.()
    }
}

async function runAll(
    scenarios: Scenario[],
    rig: Rig,
    flags: TestFlags,
    terminal: Terminal,
    warn: (text: string) => void,
): Promise<{ suites: TestSuite[]; status: number }> {
    const results: RunResult[] = []
    const counts = { passed: 0, failed: 0, skipped: 0 }
    for (const scenario of scenarios) {
        const narrator = new Narrator(line => terminal.print(line))
        const result = await runScenario(scenario, rig, {
            onEvent(event) {
                if (flags.verbose) narrator.note(event)
                if (event.kind === "warning") warn(event.text)
                if (event.kind === "note") terminal.note(event.text)
            },
            onStart: session => narrator.follow(session),
            onProgress: timeMs => terminal.progressBar(timeMs / scenario.durationMs, scenario.source.file),
        })
        results.push(result)
        counts[result.verdict]++
        terminal.print(resultText(result))
        const unfinished = scenarios.slice(results.length).map(unfinishedSuite)
        if (flags.junit) writeFile(flags.junit, junitXml([...results.map(suiteOf), ...unfinished]))
    }
    terminal.print(`\nScenarios on ${rig.name}: ${countVerdicts(counts)}`)
    return { suites: results.map(suiteOf), status: exitStatus(results) }
}

function resultText({ scenario, checks, summary, verdict }: RunResult): string {
    const counts = checks.length > 0 ? `checks: ${countVerdicts(summary.checks)}` : "it expects nothing"
    const panics = summary.panics > 0 ? `; panics: ${summary.panics}` : ""
    return [
        `${VERDICT_MARKS[verdict]} ${printable(scenario.name)} ${colors.dim(printable(`(${scenario.source.file}; ${counts}${panics})`))}`,
        ...checks.filter(check => check.verdict !== "passed").map(check => `    ${describeCheck(check)}`),
    ].join("\n")
}

function unfinishedSuite({ name, source }: Scenario): TestSuite {
    const cases: TestSuite["cases"] = [{ name: "runs to its end", verdict: "failed", message: "the run was cut short" }]
    return { name, file: source.file, seconds: 0, cases }
}

function suiteOf({ scenario, checks, wallSeconds }: RunResult): TestSuite {
    const cases = checks.map(({ text, verdict, place, detail }) => ({
        name: text,
        verdict,
        message: `${place}: ${detail}`,
    }))
    return {
        name: scenario.name,
        file: scenario.source.file,
        seconds: wallSeconds,
        cases: cases.length > 0 ? cases : [{ name: "runs to its end", verdict: "passed" }],
    }
}
