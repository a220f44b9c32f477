import { Address } from "../kernel/actor"
import { DownError, ExitReason } from "../kernel/errors"
import { Process } from "../kernel/process"
import { requireRunning, tellOfExit, tie, Tie, untie } from "./tie"

/** One actor's watch on another. It ends with either. */
export interface Monitor {
    /** A message that is in the mailbox already stays there. */
    cancel(): void
}

class Watch implements Monitor, Tie {
    constructor(
        private readonly watcher: Process,
        private readonly target: Process,
        private readonly toMessage: (reason: ExitReason) => unknown,
    ) {}

    cancel(): void {
        untie(this.watcher, this)
        untie(this.target, this)
    }

    cut(_: Process, reason: ExitReason): void {
        this.cancel()
        tellOfExit(this.watcher, this.toMessage, reason)
    }
}

/** Sends `self` one message when `target` ends; at once, with a DownError as the reason, if it is not running. */
export function monitor<Message>(
    self: Address<Message>,
    target: Process,
    toMessage: (reason: ExitReason) => Message,
): Monitor {
    requireRunning(self)
    const watch = new Watch(self, target, toMessage)
    if (target.isRunning()) {
        tie(self, watch)
        tie(target, watch)
    } else tellOfExit<ExitReason>(self, toMessage, new DownError(`${target.label()} is down`))
    return watch
}
