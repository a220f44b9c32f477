// `--csv`: a run's series, written as it goes and never thinned.
import { appendFileSync } from "node:fs"
import { InputError } from "../../support/input-error"
import { writeFile } from "../../support/write-file"
import type { Recording } from "./recording"

const BUFFERED_CHARACTERS = 65_536

/** A spreadsheet runs a cell that starts like a formula, even in quotes, unless an apostrophe comes first. */
export function csvText(text: string): string {
    const plain = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text
    return /[",;\t\r\n]|^\s|\s$/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain
}

export class CsvFile {
    private recording!: Recording
    private unwritten = ""
    private latest = { timeMs: 0, line: "" }

    constructor(private readonly file: string) {}

    /** Starts the file anew. */
    begin(recording: Recording): void {
        const sensors = [...recording.sensors].map(([name, { part }]) => (part.unit ? `${name} (${part.unit})` : name))
        writeFile(this.file, `${["seconds", ...sensors, ...recording.outputs.keys()].map(csvText).join(",")}\n`)
        this.recording = recording
        this.unwritten = ""
        this.latest = { timeMs: 0, line: "" }
    }

    /** The parts as they now are. Of several rows for one millisecond, the last stands. */
    row(timeMs: number): void {
        const { sensors, outputs } = this.recording
        if (timeMs > this.latest.timeMs) this.unwritten += this.latest.line
        this.latest.timeMs = Math.max(timeMs, this.latest.timeMs)
        const cells = [
            this.latest.timeMs / 1000,
            ...[...sensors.values()].map(({ values }) => values.latest ?? ""),
            ...[...outputs.values()].map(({ levels }) => levels.latest ?? 0),
        ]
        this.latest.line = `${cells.join(",")}\n`
        if (this.unwritten.length >= BUFFERED_CHARACTERS) this.write()
    }

    flush(): void {
        this.unwritten += this.latest.line
        this.latest.line = ""
        if (this.unwritten) this.write()
    }

    private write(): void {
        try {
            appendFileSync(this.file, this.unwritten)
            this.unwritten = ""
        } catch (error) {
            throw new InputError(`cannot write this file (${(error as NodeJS.ErrnoException).code})`, {
                file: this.file,
            })
        }
    }
}
