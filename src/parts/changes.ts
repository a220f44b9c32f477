// A press, a setting, a contact or a countdown may feed any function of a user's. So whatever depends on such
// functions hears of every one of these changes, which are rare, and need not wait for its next look.
import type { Watcher } from "./sensor"

let listeners: Watcher[]

export function listenToChanges(listener: Watcher): void {
    if (!listeners) listeners = []
    if (!listeners.includes(listener)) listeners.push(listener)
}

/** In a firmware where nothing listens, the build knows the answer, and drops what depends on it. */
export function hasListeners(): boolean {
    return !!listeners
}

export function announceChange(): void {
    if (listeners) for (const listener of listeners) listener.look()
}
