// A new firmware's first run, during which it leaves the socket to the runtime, and reports every second.
import type { BoardSources } from "../serial/sources"
import { StartWatch } from "../serial/start-watch"
import type { Call } from "./call"

const TRIAL_SECONDS = 20

export interface Progress {
    log(line: string): void
    /** How much of a step is done, from 0 to 1. */
    progress(share: number, step: string): void
}

/** Gives what is wrong with the firmware, if anything is. A crash of a part is only a warning: it may be broken. */
export async function watchTrial(
    call: Call,
    sources: BoardSources,
    { log, progress, patienceMs }: Progress & { patienceMs: number },
): Promise<string | undefined> {
    const mind = new Set(["mind"])
    let seconds = 0
    const watch: StartWatch = new StartWatch(sources, log, report => {
        if (report.kind === "start" && mind.has(report.parent ?? "")) mind.add(report.id)
        if (report.kind === "exit" && report.reason === "crash" && mind.has(report.id)) {
            const line = sources.lineOf(report.stack)
            watch.fail(`${report.id} crashed: ${report.message}${line ? ` (${line})` : ""}`)
        }
        if (report.kind === "boot" && report.reason === "panic") watch.fail("it panicked")
        if (report.kind === "update" && report.isHalted) watch.fail("it holds its outputs safe, and controls nothing")
        if (report.kind === "update") progress(++seconds / TRIAL_SECONDS, "watching it run")
    })
    await call.readLog(patienceMs, line => {
        watch.takeLine(line)
        return watch.failure !== undefined || seconds >= TRIAL_SECONDS
    })
    return watch.failure ?? (seconds < TRIAL_SECONDS ? "it never reported that it runs" : undefined)
}
