// `--report` and `--csv`: the files that a run leaves behind.
import { accessSync, constants, existsSync, mkdirSync, statSync } from "node:fs"
import { dirname, resolve } from "node:path"
import { InputError } from "../../support/input-error"
import { writeFile } from "../../support/write-file"
import type { RunResult } from "../scenario/run"
import { relativeTo, type Scenario } from "../scenario/scenario"
import { valueAt } from "../scenario/validate"
import type { Session } from "../session/session"
import { CsvFile } from "./csv"
import { Recorder } from "./recorder"
import type { Recording } from "./recording"
import { reportHtml } from "./report"
import type { Status } from "./view"

export interface FileFlags {
    report?: string
    csv?: string
}

/** The files that a scenario is read from. */
export function inputsOf({ source, always, sensors, folder }: Scenario): string[] {
    const named = [
        ...Object.values(sensors).map(sensor => typeof sensor === "object" && sensor.replay),
        ...["weather", "module"].map(key => valueAt(source.data, ["world", key])),
    ].flatMap(path => (typeof path === "string" ? [relativeTo(folder, path)] : []))
    return [source.file, always?.source.file ?? source.file, ...named].filter(path => existsSync(path))
}

function checkTarget(file: string, inputs: string[]): void {
    const refuse = (cause: string): never => {
        throw new InputError(`${cause}; name another file`, { file })
    }
    if (!file) throw new InputError("--report and --csv each need a file's name")
    try {
        mkdirSync(dirname(file), { recursive: true })
        accessSync(existsSync(file) ? file : dirname(file), constants.W_OK)
    } catch (error) {
        refuse(`cannot write here (${(error as NodeJS.ErrnoException).code})`)
    }
    const target = statSync(file, { bigint: true, throwIfNoEntry: false })
    if (target?.isDirectory()) refuse("this is a folder")
    // `--report frost.yaml`, with the report's name forgotten.
    if (/\.ya?ml$/i.test(file)) refuse("this is a scenario's name")
    const isTarget = (input: string): boolean => {
        const { dev, ino } = statSync(input, { bigint: true })
        return dev === target?.dev && ino === target.ino
    }
    if (inputs.some(isTarget)) refuse("the scenario reads this file")
}

export class RunFiles {
    readonly csv?: CsvFile
    private recorder?: Recorder

    /** Refuses a path before the run rather than after it. */
    constructor(
        private readonly scenario: Scenario,
        private readonly flags: FileFlags,
    ) {
        const { report, csv } = flags
        if (report && csv && resolve(report) === resolve(csv)) throw new InputError("--report and --csv name one file")
        for (const file of [report, csv]) if (file !== undefined) checkTarget(file, inputsOf(scenario))
        this.csv = csv ? new CsvFile(csv) : undefined
    }

    /** For `runScenario`'s `onStart`. */
    record(session: Session): void {
        this.recorder = new Recorder(session, this.scenario, this.csv)
    }

    finish({ scenario: { name, durationMs }, summary }: RunResult): void {
        this.csv?.flush()
        this.writeReport(
            { mode: "report", title: name, nowMs: durationMs, durationMs, summary },
            this.recorder!.recording,
        )
    }

    writeReport(status: Status, recording: Recording): void {
        if (this.flags.report) writeFile(this.flags.report, reportHtml(status, recording))
    }
}
