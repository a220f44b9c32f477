// Tells an actor that is stuck in one message from one that is slow on purpose, at no cost to its messages.
import * as ds from "@devicescript/core"
import { NO_MESSAGE, Urgent } from "./mailbox"
import { Process } from "./process"
import { pendingAlarms } from "./scheduler"
import { Wait } from "./wait"

/** A shorter sleep may be one round of a poll that never ends. */
const PLANNED_SLEEP_MS = 5 * 60_000

/** Put to a busy actor, which answers as soon as it is between two messages. */
class Knock implements Urgent {
    /** Undefined once it has been answered. */
    fiber: ds.Fiber | undefined
    quietSinceMs: number

    constructor(readonly process: Process) {
        this.fiber = process.fiber()
        this.quietSinceMs = ds.millis()
        process.inbox.putUrgent(this)
    }

    take(): unknown {
        this.fiber = undefined
        return NO_MESSAGE
    }
}

let knocks: Knock[]

/** The running fiber is at work, however long it has had its message. */
export function showLife(): void {
    if (knocks) for (const knock of knocks) if (knock.fiber === ds.Fiber.self()) knock.quietSinceMs = ds.millis()
}

/** For how long, of the time that this has been asked, the process has given no sign of life. */
export function quietForMs(process: Process): number {
    if (!process.isRunning() || process.inbox.isIdle()) return 0
    knocks = (knocks ?? []).filter(knock => knock.fiber === knock.process.fiber())
    for (const knock of knocks) {
        if (knock.process !== process) continue
        for (const alarm of pendingAlarms()) {
            const isPlanned = alarm.dueMs > ds.millis() + PLANNED_SLEEP_MS && alarm.dueMs < Infinity
            if (isPlanned && alarm.owner === knock.fiber && alarm instanceof Wait) knock.quietSinceMs = alarm.dueMs
        }
        return ds.millis() - knock.quietSinceMs
    }
    knocks.push(new Knock(process))
    return 0
}
