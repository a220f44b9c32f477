// Where in the user's source something went wrong.
import { describeException, type Exception, ExceptionLog } from "./exception-log"
import { type Program, sourceLines } from "./program"

/** The program counters of an exception's calls, as an error's own stack has them. */
export function stackOf({ debug }: Program, { calls }: Exception): number[] {
    return calls.flatMap(call => {
        const start = debug.functions[call.function]?.startpc
        return start === undefined ? [] : start + call.pc
    })
}

/** `file:line` of the innermost call, inlined or not, that is in the user's own code. */
export function usersLine(program: Program, stack: number[]): string | undefined {
    return stack.flatMap(pc => sourceLines(program, pc)).find(({ isUsers }) => isUsers)?.text
}

/** Follows one running program. */
export class CrashSites {
    private readonly log = new ExceptionLog()
    /** An actor that keeps crashing does so in the same place. */
    private readonly lines = new Map<string, string | undefined>()

    constructor(private readonly program: Program) {}

    sourceOf(stack: number[]): string | undefined {
        const key = stack.join()
        if (!this.lines.has(key)) this.lines.set(key, usersLine(this.program, stack))
        return this.lines.get(key)
    }

    readLog(line: string): void {
        this.log.read(line)
    }

    /** What the log has said of the panic that has just come. */
    takePanic(): { text?: string; source?: string } {
        const exception = this.log.latest
        this.log.clear()
        if (!exception) return {}
        return { text: describeException(exception), source: this.sourceOf(stackOf(this.program, exception)) }
    }
}
