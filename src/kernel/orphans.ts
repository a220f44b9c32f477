// Tasks that have outlived the actor that made them. Its restart has forgotten them, so nothing would ever stop them.
import * as ds from "@devicescript/core"
import { isClean } from "./errors"
import { observe, Process } from "./process"

interface Stray {
    task: Process
    /** The run that made it; undefined once that has ended. */
    maker: ds.Fiber | undefined
}

/** The running tasks that have no supervisor. */
let strays: Stray[]

export function noteStray(task: Process, maker: ds.Fiber): void {
    if (!strays) {
        strays = []
        observe((process, reason) => {
            if (!reason) return
            // An actor with no supervisor may well hand its work to a task, and stop.
            const leavesOrphans = !isClean(reason) || !!process.place()
            strays = strays.filter(stray => stray.task !== process)
            for (const stray of strays) if (leavesOrphans && stray.maker === process.fiber()) stray.maker = undefined
        })
    }
    strays.push({ task, maker })
}

/** The task that is running now, if it is an orphan. */
export function callingOrphan(): Process | undefined {
    if (strays)
        for (const stray of strays) if (!stray.maker && stray.task.fiber() === ds.Fiber.self()) return stray.task
    return undefined
}
