// `weensy monitor --csv`: a board's readings and outputs, as a log that `weensy fit` and `weensy trace` read.
import { appendFileSync, closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs"
import { InputError } from "../../support/input-error"
import { writeFile } from "../../support/write-file"
import { csvText } from "../dashboard/csv"
import type { Snapshot } from "../session/firmware-view"
import type { Monitor } from "./monitor"

const UNKNOWN = "unavailable"
const LONGEST_HEADER_BYTES = 20_000

type Watched = Pick<Monitor, "on" | "parts" | "snapshot">

/** Each row goes to the disk at once, and a file that is there already is continued. */
export class LogFile {
    private readonly earlier: { header: string; isCut: boolean }
    private columns?: { sensors: string[]; outputs: string[] }

    /** Throws an InputError at once if the file cannot be written. */
    constructor(private readonly file: string) {
        this.earlier = this.guarded(() => lookAt(file))
    }

    /** Rejects when it cannot go on, and never resolves. */
    record(monitor: Watched): Promise<never> {
        return new Promise((_, reject) => {
            let isFresh = false
            const write = (snapshot?: Snapshot, hasReadings = true): void => {
                try {
                    if (snapshot) this.columns ??= this.begin(snapshot, monitor)
                    this.row(snapshot, hasReadings)
                } catch (error) {
                    reject(error)
                }
            }
            monitor.on("snapshot", snapshot => {
                isFresh = true
                write(snapshot)
            })
            monitor.on("event", event => {
                if (!isFresh) return
                // A switching has a row of its own, for its exact time. The last readings are no news then.
                if (event.kind === "output") write(monitor.snapshot, false)
                if (!["link", "reset", "panic"].includes(event.kind)) return
                isFresh = false
                write()
            })
        })
    }

    private begin(snapshot: Snapshot, { parts }: Watched): NonNullable<LogFile["columns"]> {
        const [sensors, outputs] = [Object.keys(snapshot.readings), Object.keys(snapshot.outputs)]
        const titles = sensors.map(name => {
            const part = parts.get(name)
            return part?.kind === "sensor" && part.unit ? `${name} (${part.unit})` : name
        })
        const header = ["time", ...titles, ...outputs].map(csvText).join(",")
        if (this.earlier.header === "") this.append(header)
        else if (this.earlier.header !== header)
            throw new InputError("it has other columns than this board's parts; name a new file", { file: this.file })
        else if (this.earlier.isCut) this.append("")
        return { sensors, outputs }
    }

    private row(snapshot: Snapshot | undefined, hasReadings: boolean): void {
        if (!this.columns) return
        const readings = this.columns.sensors.map(name => {
            const value = snapshot?.readings[name]
            return !hasReadings ? "" : value === undefined ? UNKNOWN : Number(value.toPrecision(7))
        })
        const levels = this.columns.outputs.map(name => snapshot?.outputs[name]?.level ?? UNKNOWN)
        this.append([new Date().toISOString(), ...readings, ...levels].join(","))
    }

    private append(line: string): void {
        this.guarded(() => appendFileSync(this.file, `${line}\n`))
    }

    private guarded<T>(work: () => T): T {
        try {
            return work()
        } catch (error) {
            const { code } = error as NodeJS.ErrnoException
            throw code ? new InputError(`cannot write this file (${code})`, { file: this.file }) : error
        }
    }
}

/** Makes the file if it is not there. */
function lookAt(file: string): LogFile["earlier"] {
    if (!existsSync(file)) writeFile(file, "")
    const handle = openSync(file, "r+")
    try {
        const { size } = fstatSync(handle)
        const textAt = (position: number, length: number): string => {
            const bytes = Buffer.alloc(length)
            return bytes.toString("utf8", 0, readSync(handle, bytes, 0, length, position))
        }
        const header = textAt(0, LONGEST_HEADER_BYTES).trimStart().split(/\r?\n/)[0]
        return { header, isCut: size > 0 && textAt(size - 1, 1) !== "\n" }
    } finally {
        closeSync(handle)
    }
}
