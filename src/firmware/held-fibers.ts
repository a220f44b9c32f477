// Outputs stay driven through a panic, and the fiber that caused it may do so again before they are made safe. So in a
// firmware, the build passes the fibers and intervals that a user's code starts through here.
import * as ds from "@devicescript/core"

const POLL_MS = 100

let isHolding: boolean

export function holdFibers(): void {
    isHolding = true
}

export function releaseFibers(): void {
    isHolding = false
}

/**
 * `work.start(...values)` becomes `runWhenReleased.start(work, values)`.
 * @bootGuard holdsFiber
 */
export async function runWhenReleased(work: (...values: unknown[]) => Promise<void>, values: unknown[]): Promise<void> {
    while (isHolding) await ds.sleep(POLL_MS)
    await work(...values)
}

/**
 * Wraps the callback of a `setInterval` or a `setTimeout`.
 * @bootGuard holdsTimer
 */
export function whenReleased(callback: () => Promise<void>): () => Promise<void> {
    return async () => await runWhenReleased(callback, [])
}
