import { ExitReason } from "../kernel/errors"
import { Process } from "../kernel/process"
import { childOf } from "./child"
import { Status, statusOf } from "./children"
import { describeExit } from "./crash"
import { Supervisor } from "./supervisor"

/** An actor or a supervisor at one moment, as `inspect` gives it. */
export interface ProcessInfo {
    id: string
    status: Status
    /** How often its supervisor has restarted it for an exit or a failed start of its own. */
    restarts: number
    /** Messages that wait in its mailbox. */
    mailbox: number
    /** Messages that a full mailbox has cost. */
    dropped: number
    /** What caused its latest crash or kill, if it has had one. */
    lastError?: ExitReason
    /** Only a supervisor has these. */
    children?: ProcessInfo[]
}

/** A process and all below it, as they are now. It never waits, so it works on a tree that is stuck. */
export function inspect(process: Process): ProcessInfo {
    return inspectAs(process.label(), process)
}

/** What `inspect` gives, as text with a line for each process. */
export function describeTree(process: Process): string[] {
    const lines: string[] = []
    describeInto(lines, inspect(process), "")
    return lines
}

function inspectAs(id: string, process: Process): ProcessInfo {
    const info: ProcessInfo = {
        id,
        status: statusOf(process),
        restarts: childOf(process)?.restartCount() ?? 0,
        mailbox: process.waitingCount(),
        dropped: process.inbox.droppedCount(),
    }
    if (process.lastError()) info.lastError = process.lastError()
    if (process instanceof Supervisor)
        info.children = process.childList().map(child => inspectAs(child.id, child.process))
    return info
}

function describeInto(lines: string[], info: ProcessInfo, indent: string): void {
    let line = `${indent}${info.id}: ${info.status}`
    if (info.restarts) line += `, restarts ${info.restarts}`
    if (info.mailbox) line += `, mailbox ${info.mailbox}`
    if (info.dropped) line += `, dropped ${info.dropped}`
    if (info.lastError) line += `, last error ${describeExit(info.lastError)}`
    lines.push(line)
    for (const child of info.children ?? []) describeInto(lines, child, `${indent}  `)
}
