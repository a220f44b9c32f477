import * as ds from "@devicescript/core"
import { Supervisor } from "./supervisor"

/** Past this many, restarts are counted in buckets of period / 32, so that a generous limit cannot fill the heap. */
const EXACT_RESTARTS = 32

/** How many restarts fall within the supervisor's period. */
export function recentRestarts(tree: Supervisor): number {
    const recent = tree._recentRestarts
    while (recent.length && ds.millis() - recent[0] > 1000 * tree._periodSeconds) recent.insert(0, -2)
    let total = 0
    for (let index = 1; index < recent.length; index += 2) total += recent[index]
    return total
}

/** Counts a restart; false if that makes more than the supervisor tolerates. */
export function tolerateRestart(tree: Supervisor): boolean {
    if (tree._maxRestarts === Infinity) return true
    if (!tree._recentRestarts) tree._recentRestarts = []
    const recent = tree._recentRestarts
    const last = recent.length - 2
    const bucketMs = (1000 * tree._periodSeconds) / EXACT_RESTARTS
    if (tree._maxRestarts > EXACT_RESTARTS && last >= 0 && ds.millis() - recent[last] < bucketMs) recent[last + 1]++
    else recent.push(ds.millis(), 1)
    return recentRestarts(tree) <= tree._maxRestarts
}
