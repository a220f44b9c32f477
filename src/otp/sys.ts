// Looking into a running actor and holding it still, as OTP's `sys` does.
import * as ds from "@devicescript/core"
import { Actor } from "../kernel/actor"
import { Process } from "../kernel/process"
import { requireRunning } from "./tie"
import { Visit, visit } from "./visit"

interface Suspendable extends Process {
    /** The run that is suspended, so that a restart needs nobody to clear it. */
    _suspendedFiber?: ds.Fiber
}

export function isSuspended(process: Suspendable): boolean {
    return process.isRunning() && process._suspendedFiber === process.fiber()
}

/** The actor's state itself, not a copy, between two messages. It overtakes the mailbox, and fails as `call` does. */
export async function getState<State, Message>(actor: Actor<State, Message>, timeoutMs?: number): Promise<State> {
    return await visit(actor, state => state as State, timeoutMs)
}

/**
 * Pauses a process, and returns when its present message is done. Until `resume`, messages and timers wait; a stop, a
 * kill and `getState` still work. A suspended supervisor restarts nobody.
 */
export async function suspend(process: Process, timeoutMs?: number): Promise<void> {
    const request: Visit<void> = new Visit<void>(process, async state => {
        request.reply.send()
        if (!isSuspended(process)) await hold(process, state)
    })
    await request.pay(timeoutMs)
}

/** Lets a suspended process go on. Throws DownError if it is not running. */
export function resume(process: Process): void {
    requireRunning(process)
    delete (process as Suspendable)._suspendedFiber
    process.inbox.wake()
}

async function hold(process: Suspendable, state: unknown): Promise<void> {
    const inbox = process.inbox
    process._suspendedFiber = process.fiber()
    while (isSuspended(process) && inbox.isOpen()) {
        const next = inbox.urgentItems().find(item => item instanceof Visit)
        if (next) {
            inbox.withdraw(next)
            await next.take(state)
        } else await inbox.untilNews()
    }
}
