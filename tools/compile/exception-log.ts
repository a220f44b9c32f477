// The runtime describes an exception in its log just before it panics: a name, a message, and a line for each call.

export interface Exception {
    name: string
    message?: string
    /** Innermost first: a function's index, and the offset in that function. */
    calls: { function: number; pc: number }[]
}

const EXCEPTION_LINE = /^[*!] +(Exception:|message:|at) (.*)/
const CALL = /_F(\d+) \(pc:(\d+)\)/
const MOST_CALLS = 32

export function describeException({ name, message }: Exception): string {
    return message === undefined ? name : `${name}: ${message}`
}

export class ExceptionLog {
    private exception?: Exception

    /** At a panic, its cause. */
    get latest(): Exception | undefined {
        return this.exception
    }

    /** Takes any line of the log. */
    read(line: string): void {
        const [, label, rest] = EXCEPTION_LINE.exec(line) ?? []
        if (label === "Exception:") this.exception = { name: rest, calls: [] }
        if (!this.exception) return
        if (label === "message:") this.exception.message = rest
        const call = label === "at" && CALL.exec(rest)
        if (call && this.exception.calls.length < MOST_CALLS) {
            this.exception.calls.push({ function: Number(call[1]), pc: Number(call[2]) })
        }
    }

    clear(): void {
        this.exception = undefined
    }
}
