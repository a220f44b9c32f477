// Crash reports for people. They cost nothing until a process ends, and nothing at all unless asked for.
import { ExitReason, isClean } from "../kernel/errors"
import { observe, Process } from "../kernel/process"
import { Wait } from "../kernel/wait"
import { Child, childOf } from "./child"
import { Supervisor } from "./supervisor"

/** What `onCrash` is told of a crash. */
export interface CrashReport {
    process: Process
    /** The ids from the root down, such as "root/inputs/soil". */
    path: string
    /** The message that it was handling, as short text; absent if it was idle or starting. */
    message?: string
    /** The error, or "killed". For a supervisor that gave up, an error that names the child. */
    reason: ExitReason
    /** Where the error was thrown, innermost first, as program counters. The board has no source to look them up in. */
    stack: number[]
}

const LONGEST_TEXT = 80
const MOST_FIELDS = 8

/** Calls `listener` for every crash, kill and failed start, and when a supervisor gives up. It must not wait. */
export function onCrash(listener: (report: CrashReport) => void): void {
    observe((process, exit, message) => {
        const gaveUpOn = exit === "shutdown" && process instanceof Supervisor && process.gaveUpOn()
        if (!gaveUpOn && (!exit || isClean(exit))) return
        const reason = gaveUpOn ? new Error(`too many restarts of ${gaveUpOn.id}`) : exit
        const report: CrashReport = { process, path: pathOf(process), reason, stack: stackOf(reason) }
        if (message !== undefined && !(message instanceof Child)) report.message = describeMessage(message)
        listener(report)
    })
}

/** Prints every crash on the console, with the runtime's own stack trace, in which the tools show source lines. */
export function logCrashes(): void {
    onCrash(report => {
        console.log(describeCrash(report))
        if (report.stack.length) (report.reason as Error).print()
    })
}

/** A crash as one line of text, for a log. */
export function describeCrash(report: CrashReport): string {
    const during = report.message === undefined ? "" : ` while handling ${report.message}`
    if (report.reason === "killed") return `${report.path} was killed${during}`
    return `${report.path} crashed${during}: ${describeExit(report.reason)}`
}

export function describeExit(reason: ExitReason): string {
    return typeof reason === "string" ? reason : `${reason.name}: ${reason.message}`
}

export function pathOf(process: Process): string {
    const parent = childOf(process)?.parent()
    return parent ? `${pathOf(parent)}/${process.label()}` : process.label()
}

export function stackOf(reason: ExitReason): number[] {
    const stack = typeof reason === "string" ? undefined : (reason as { __stack__?: Buffer }).__stack__
    const pcs: number[] = []
    for (let offset = 0; offset < (stack?.length ?? 0); offset += 2) pcs.push(stack.getAt(offset, "u16"))
    return pcs
}

/** One level deep and short, as a message may be huge, or lead back to itself through a reply or an address. */
export function describeMessage(message: unknown): string {
    const isRecord = message !== null && typeof message === "object" && !Array.isArray(message)
    if (!isRecord || message instanceof Buffer || message instanceof Wait) return describeValue(message)
    const fields = message as Record<string, unknown>
    const shown: string[] = []
    for (const key of Object.keys(fields).slice(0, MOST_FIELDS)) {
        if (key[0] !== "_") shown.push(`${key}: ${describeValue(fields[key])}`)
    }
    return shorten(`{${shown.join(", ")}}`)
}

function describeValue(value: unknown): string {
    if (typeof value === "string") return `"${shorten(value)}"`
    if (typeof value === "function") return "function"
    if (value === null || typeof value !== "object") return `${value}`
    if (value instanceof Wait) return "reply"
    if (value instanceof Buffer) return `${value.length} bytes`
    return Array.isArray(value) ? `[${value.length} items]` : "{...}"
}

function shorten(text: string): string {
    return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text
}
