// Where in the user's source something went wrong.
import { type Program, sourceLine } from "./program"

const LIBRARY_SOURCE = /node_modules\/|(^|\/)src\/(kernel|otp|io|system)\//
const EXCEPTION_LINE = /^[*!] Exception: (.*)/
const MESSAGE_LINE = /^\* +message: (.*)/
const FRAME_LINE = /^[*!] +at .*_F(\d+) \(pc:(\d+)\)/
const MOST_FRAMES = 32

export class CrashSites {
    private readonly lines = new Map<number, string | undefined>()
    private exception: { text?: string; stack: number[] } = { stack: [] }

    constructor(private readonly program: Program) {}

    /** `file:line` of the innermost frame that is not weensy's own. */
    sourceOf(stack: number[]): string | undefined {
        for (const pc of stack) {
            if (!this.lines.has(pc)) this.lines.set(pc, sourceLine(this.program, pc))
            const line = this.lines.get(pc)
            if (line && !LIBRARY_SOURCE.test(line)) return line
        }
    }

    /** Takes the runtime's own log lines, in which it describes an exception just before it panics. */
    readLog(line: string): void {
        if (line[0] !== "*" && line[0] !== "!") return
        const [name, message, frame] = [EXCEPTION_LINE, MESSAGE_LINE, FRAME_LINE].map(pattern => pattern.exec(line))
        if (name) this.exception = { text: name[1], stack: [] }
        if (message) this.exception.text += `: ${message[1]}`
        const start = frame ? this.program.debug.functions[Number(frame[1])]?.startpc : undefined
        if (start !== undefined && this.exception.stack.length < MOST_FRAMES)
            this.exception.stack.push(start + Number(frame![2]))
    }

    /** What the log has said of the panic that has just come. */
    takePanic(): { text?: string; source?: string } {
        const { text, stack } = this.exception
        this.exception = { stack: [] }
        return { text, source: this.sourceOf(stack) }
    }
}
