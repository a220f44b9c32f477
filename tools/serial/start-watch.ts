// Reads the log of a firmware that has just been put on a board, for what keeps it from running.
import { printable } from "../../support/terminal"
import { Lifecycle } from "./lifecycle"
import type { BoardSources } from "./sources"
import { type Telemetry, TelemetryDecoder } from "./telemetry"

export class StartWatch {
    /** The first sign that the firmware does not run, as a clause. */
    failure?: string

    private readonly decoder = new TelemetryDecoder()
    /** A part that is not wired up yet crashes again and again. */
    private readonly warned = new Set<string>()
    private readonly lifecycle = new Lifecycle({
        onBoot() {},
        onReset: () => this.fail("the board reset itself; check its power supply"),
        onPanic: code => this.notePanic(code),
        onLog: line => this.noteReport(this.decoder.push(line)),
    })

    constructor(
        private readonly sources: BoardSources,
        private readonly log: (line: string) => void,
        private readonly onReport?: (report: Telemetry) => void,
    ) {}

    takeLine(line: string): void {
        this.lifecycle.takeLine(line)
    }

    takeFrame(frame: Uint8Array): void {
        this.lifecycle.takeFrame(frame)
    }

    fail(cause: string): void {
        this.failure ??= printable(cause)
    }

    private notePanic(code: number): void {
        const { exception } = this.lifecycle
        const cause = exception ? `: ${this.sources.explain(exception)}` : ""
        this.fail(code === 0 ? "it restarted itself" : `it panicked with code ${code}${cause}`)
    }

    private noteReport(report?: Telemetry): void {
        if (!report) return
        if (report.kind === "refused") this.fail(report.message)
        if (report.kind === "boot" && report.mode !== "normal") this.fail(`it is in safe mode (${report.reason})`)
        if (report.kind === "alert") this.warn(`alert from ${report.name}: ${report.text}`)
        if (report.kind === "exit" && report.reason === "crash") this.warn(`${report.id} crashed: ${report.message}`)
        this.onReport?.(report)
    }

    private warn(text: string): void {
        if (!this.warned.has(text)) this.log(printable(`warning: ${text}`))
        this.warned.add(text)
    }
}
