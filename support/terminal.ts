import type { ActivityDisplay } from "./activity"
import { colors } from "./colors"

/** Text from a firmware or a file must not move a terminal's cursor, or pass for a line of ours. */
export function printable(text: string): string {
    return text.replace(/\p{Cc}/gu, " ")
}

export const VERDICT_MARKS = {
    passed: colors.green("passed "),
    failed: colors.red("FAILED "),
    skipped: colors.yellow("skipped"),
}

const ERASE_LINE = "\r\x1b[K"
/** Where the error stream is a file or a pipe, progress is a line now and then. */
const QUIET_PROGRESS_MS = 10_000

/** Results on standard output; notes and progress on standard error. */
export class Terminal {
    private isProgressShown = false
    private progressAtMs = performance.now() + QUIET_PROGRESS_MS

    print(text: string): void {
        this.clearProgress()
        process.stdout.write(`${text}\n`)
    }

    note(text: string): void {
        this.clearProgress()
        process.stderr.write(`${printable(text)}\n`)
    }

    progress(text: string): void {
        if (process.stderr.isTTY) {
            process.stderr.write(ERASE_LINE + printable(text).slice(0, (process.stderr.columns || 80) - 1))
            this.isProgressShown = true
        } else if (performance.now() >= this.progressAtMs) {
            this.progressAtMs = performance.now() + QUIET_PROGRESS_MS
            this.note(text)
        }
    }

    /** `[#####     ] 50 % label` */
    progressBar(share: number, label: string): void {
        this.progress(`[${"#".repeat(Math.min(1, share) * 20).padEnd(20)}] ${Math.floor(100 * share)} % ${label}`)
    }

    clearProgress(): void {
        if (this.isProgressShown) process.stderr.write(ERASE_LINE)
        this.isProgressShown = false
    }
}

/** On a terminal, a line that goes away again. In a file or a pipe, a line for the first of each kind. */
export function activityDisplay(): ActivityDisplay {
    const terminal = new Terminal()
    const said = new Set<string>()
    return {
        begin(activity) {
            if (process.stderr.isTTY) terminal.progress(`${activity}…`)
            else if (!said.has(activity)) terminal.note(`${activity}…`)
            said.add(activity)
        },
        end: () => terminal.clearProgress(),
    }
}
