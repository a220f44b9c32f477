// `weensy sim`
import { type FileFlags, RunFiles } from "../sim/dashboard/run-files"
import type { SimEvent } from "../sim/session/events"
import { summaryText } from "../sim/report/summary-text"
import { colors } from "../support/colors"
import { printable, Terminal } from "../support/terminal"
import { Narrator } from "../sim/report/narrator"
import { formatClock, formatDuration } from "../support/duration"
import { checkScenario, runScenario } from "../sim/scenario/run"
import { loadScenario } from "../sim/scenario/scenario"
import type { DashboardFlags } from "./dashboard-flags"
import { exitStatus } from "./exit-status"
import { openRig, type RigFlags } from "./rig"
import { warner } from "./run-warnings"

export interface SimFlags extends Pick<RigFlags, "mqtt" | "ntfy" | "board">, DashboardFlags, FileFlags {
    json?: boolean
    seed?: number
    quiet?: boolean
    verbose?: boolean
}

/** Gives the exit status. */
export async function simulate(file: string, flags: SimFlags): Promise<number> {
    const loaded = loadScenario(file)
    const scenario = { ...loaded, seed: flags.seed ?? loaded.seed }
    const files = (flags.report ?? flags.csv) === undefined ? undefined : new RunFiles(scenario, flags)
    const terminal = new Terminal()
    const narrator = new Narrator(line => terminal.print(line), flags.verbose)
    const warn = warner(terminal)
    const onEvent = (event: SimEvent): void => {
        const isFailure = event.kind === "check" && event.verdict !== "passed"
        if (event.kind === "note") terminal.note(event.text)
        if (event.kind === "warning") warn(event.text)
        if (flags.json) terminal.print(JSON.stringify(event))
        else if (isFailure || !flags.quiet) narrator.note(event)
        if (flags.json && event.kind === "network" && event.text)
            terminal.note(`network ${event.status}: ${event.text}`)
        if (flags.json && isFailure) terminal.note(`${event.place}: ${event.verdict}: ${event.text}: ${event.detail}`)
    }

    try {
        const rig = await openRig(flags, [scenario])
        try {
            rig.program.warnings.forEach(warn)
            await checkScenario(scenario, rig)
            const duration = formatDuration(scenario.durationMs)
            if (!flags.json) terminal.print(`${colors.bold(printable(scenario.name))}: ${duration} on ${rig.name}\n`)
            const result = await runScenario(scenario, rig, {
                onEvent,
                onStart(session) {
                    narrator.follow(session)
                    files?.record(session)
                },
                onProgress: timeMs =>
                    terminal.progressBar(timeMs / scenario.durationMs, `${formatClock(timeMs)} of ${duration}`),
            })
            if (!flags.json) terminal.print(`\n${summaryText(result)}`)
            files?.finish(result)
            return exitStatus([result])
        } finally {
            await rig.close?.()
        }
    } finally {
        terminal.clearProgress()
    }
}
