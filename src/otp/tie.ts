// What must end with a process: its links, monitors, names and subscriptions.
import { DownError, ExitReason, toError } from "../kernel/errors"
import { observe, Process } from "../kernel/process"
import { remove } from "../kernel/scheduler"

export interface Tie {
    /** Called once, when a process that holds the tie ends. It must neither wait nor throw. */
    cut(ended: Process, reason: ExitReason): void
}

interface Tied extends Process {
    _ties?: Tie[]
}

/** Ended processes whose ties are still to be cut. */
let ended: Tied[]

export function tiesOf(process: Process): Tie[] {
    return (process as Tied)._ties ?? []
}

export function tie(process: Tied, item: Tie): void {
    if (!ended) {
        ended = []
        observe(cutTies)
    }
    if (!process._ties) process._ties = []
    process._ties.push(item)
}

export function untie(process: Tied, item: Tie): void {
    if (process._ties) remove(process._ties, item)
}

export function requireRunning(process: Process): void {
    if (!process.isRunning()) throw new DownError(`${process.label()} is down`)
}

/** A loop and not a recursion, as a chain of links can be longer than the VM's 100 nested calls. */
function cutTies(process: Tied, reason?: ExitReason): void {
    if (!reason || !process._ties || ended.push(process) > 1) return
    while (ended.length) {
        const next = ended[0]
        const ties = next._ties
        while (ties.length) ties.shift().cut(next, next.lastExit())
        delete next._ties
        ended.shift()
    }
}

/** Tells an actor of an exit, behind what the dead one had sent it, and even if its mailbox is full. */
export function tellOfExit<Notice>(process: Process, toMessage: (notice: Notice) => unknown, notice: Notice): void {
    if (!process.isRunning()) return
    try {
        const message = toMessage(notice)
        // A mailbox that drops old messages could drop this one.
        if (process.inbox.dropsOld()) process.inbox.putUrgent({ take: () => message })
        else process.inbox.putRegardless(message)
    } catch (thrown) {
        process.askToEnd(toError(thrown))
    }
}
