// Listing a supervisor's children, and changing them while it runs.
import { demand } from "../kernel/errors"
import { Process } from "../kernel/process"
import { remove } from "../kernel/scheduler"
import { Child, childOf } from "./child"
import { NameError } from "./name-error"
import { startFailure, Supervisor } from "./supervisor"
import { isSuspended } from "./sys"
import { visit } from "./visit"

/** "running" lasts from the start of `init` to the exit. "restarting" is down, with a restart to come. */
export type Status = "running" | "suspended" | "restarting" | "stopped"

/** One child of a supervisor, as `whichChildren` gives it. */
export interface ChildInfo {
    id: string
    process: Process
    kind: "worker" | "supervisor"
    status: Status
}

/** How many children a supervisor has, as `countChildren` gives it. */
export interface ChildCounts {
    /** Children that the supervisor knows of, running or not. */
    specs: number
    /** Those that are running. */
    active: number
    supervisors: number
    workers: number
}

export function statusOf(process: Process): Status {
    if (process.isRunning()) return isSuspended(process) ? "suspended" : "running"
    return childOf(process)?.state() === "restarting" ? "restarting" : "stopped"
}

/**
 * A supervisor's children in start order, without temporary ones that are done. It never waits, so it works on a busy
 * supervisor.
 */
export function whichChildren(tree: Supervisor): ChildInfo[] {
    const found: ChildInfo[] = []
    for (const child of tree.childList()) {
        if (child.state() === "removed") continue
        const process = child.process
        const kind = process instanceof Supervisor ? "supervisor" : "worker"
        found.push({ id: child.id, process, kind, status: statusOf(process) })
    }
    return found
}

/** Counts a supervisor's children. */
export function countChildren(tree: Supervisor): ChildCounts {
    const counts = { specs: 0, active: 0, supervisors: 0, workers: 0 }
    for (const child of tree.childList()) {
        if (child.state() === "removed") continue
        counts.specs++
        if (child.process.isRunning()) counts.active++
        if (child.process instanceof Supervisor) counts.supervisors++
        else counts.workers++
    }
    return counts
}

/** Starts one more child, last in order. Throws StartError, and then the supervisor does not keep it. */
export async function addChild(tree: Supervisor, child: Child): Promise<void> {
    await visit(tree, async () => await adopt(tree, child), Infinity)
}

/** Shuts a child down, with no restart and no auto-shutdown. A temporary child is forgotten. */
export async function terminateChild(tree: Supervisor, id: string): Promise<void> {
    await withChild(tree, id, async child => await child.shutDown())
}

/** Starts a stopped child, without counting a restart. Throws StartError. */
export async function restartChild(tree: Supervisor, id: string): Promise<void> {
    await withChild(tree, id, async child => {
        demand(child.state() === "stopped", id, "not stopped")
        if (!(await child.startUnder(tree))) throw startFailure(child)
    })
}

/** Shuts a child down if it runs, and forgets it. */
export async function deleteChild(tree: Supervisor, id: string): Promise<void> {
    await withChild(tree, id, async child => await dismiss(tree, child))
}

async function withChild(tree: Supervisor, id: string, action: (child: Child) => Promise<void>): Promise<void> {
    const errand = async (): Promise<void> => {
        const child = findChild(tree, id)
        if (!child || child.state() === "removed") throw new NameError(`${tree.label()} has no child "${id}"`)
        await action(child)
    }
    await visit(tree, errand, Infinity)
}

function findChild(tree: Supervisor, id: string): Child | undefined {
    for (const child of tree.childList()) if (child.id === id) return child
    return undefined
}

/** Runs in the supervisor's fiber. The child arrives at run time, so it is checked on the device too. */
export async function adopt(tree: Supervisor, child: Child): Promise<void> {
    const children = tree.childList()
    const namesake = findChild(tree, child.id)
    demand(!namesake || namesake.state() === "removed", child.id, "two children have this id")
    tree.checkChild(child, 0)
    if (namesake) remove(children, namesake)
    child.reset()
    children.push(child)
    if (await child.startUnder(tree)) return
    remove(children, child)
    throw startFailure(child)
}

/** Runs in the supervisor's fiber. */
export async function dismiss(tree: Supervisor, child: Child): Promise<void> {
    await child.shutDown()
    remove(tree.childList(), child)
}
