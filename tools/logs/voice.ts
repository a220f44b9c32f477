import { InputError } from "../../support/input-error"
import type { ReplayOptions } from "./options"

/** Everything that is said about one file. */
export class Voice {
    readonly notes: string[] = []
    private readonly tallies = new Map<string, { at: number; first: string; count: number }>()

    constructor(readonly file: string) {}

    error(cause: string, line?: number): InputError {
        return new InputError(cause, { file: this.file, line })
    }

    note(text: string, line?: number): void {
        this.notes.push(`${this.file}${line === undefined ? "" : `:${line}`}: ${text}`)
    }

    /** A note that may hold for thousands of rows is said once, for the first of them, with a count. */
    tally(kind: string, line: number, text: () => string): void {
        const tally = this.tallies.get(kind)
        if (tally) {
            this.notes[tally.at] = `${tally.first} (and ${tally.count++} more)`
        } else {
            this.note(text(), line)
            this.tallies.set(kind, { at: this.notes.length - 1, first: this.notes.at(-1)!, count: 1 })
        }
    }

    /** Stops at a row that cannot be read, unless the user has allowed leaving it out. */
    badRow(line: number, cause: string, maySkip: boolean | undefined): void {
        if (!maySkip) throw this.error(`${cause}; mend the row, or give ${option("skipBadRows")}`, line)
        this.tally("bad row", line, () => `left out a bad row: ${cause}`)
    }
}

export function flagOf(key: string): string {
    return `--${key.replace(/[A-Z]/g, letter => `-${letter.toLowerCase()}`)}`
}

/** Names an option both as a flag of `weensy trace` and as a scenario's key. */
export function option(key: keyof ReplayOptions, ...values: string[]): string {
    const flags = values.length === 0 ? flagOf(key) : values.map(value => `${flagOf(key)} ${value}`).join(" or ")
    return `${flags} (in a scenario, ${key}: ${values[0] ?? "true"})`
}

/** Text from the file, safe to print on a terminal. */
export function quote(text: string): string {
    return `"${(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(/\p{Cc}/gu, "?")}"`
}

export function list(items: readonly string[]): string {
    return items.slice(0, 30).join(", ") + (items.length > 30 ? ` and ${items.length - 30} more` : "")
}

export function spanText(seconds: number): string {
    const [size, unit] =
        seconds >= 172800 ? [86400, "d"] : seconds >= 3600 ? [3600, "h"] : seconds >= 60 ? [60, "m"] : [1, "s"]
    return `${Number((seconds / size).toPrecision(3))}${unit}`
}
