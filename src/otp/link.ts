// Links tie two lives together. They hold between two runs, not two addresses: a restarted actor links again in `init`.
import { Address } from "../kernel/actor"
import { demand, ExitReason } from "../kernel/errors"
import { Process } from "../kernel/process"
import { Supervisor } from "./supervisor"
import { requireRunning, tellOfExit, tie, Tie, tiesOf, untie } from "./tie"

/** The end of a linked process, as an actor that traps exits is told of it. */
export interface Exit {
    from: Process
    reason: ExitReason
}

interface Trapping extends Process {
    /** Makes a message of a linked process's exit, for the present run. */
    _trap?: (exit: Exit) => unknown
}

function forgetTrap(ended: Trapping): void {
    delete ended._trap
}

class Link implements Tie {
    /** Set by `startLinked`, where `first` is the parent. */
    phase: "starting" | "started"

    constructor(
        readonly first: Process,
        readonly second: Process,
    ) {
        tie(first, this)
        tie(second, this)
    }

    cut(ended: Process, reason: ExitReason): void {
        const other = ended === this.first ? this.second : this.first
        untie(other, this)
        // The parent hears of a failed start as a StartError.
        if (this.phase === "starting" && ended === this.second) return
        if (this.phase && ended === this.first && trapsExits(other)) other.askToEnd(reason)
        else passExit(other, ended, reason)
    }
}

function trapsExits(process: Trapping): boolean {
    return !!process._trap || process instanceof Supervisor
}

function passExit(to: Trapping, from: Process, reason: ExitReason): void {
    if (to._trap) tellOfExit(to, to._trap, { from, reason })
    else if (reason !== "normal" && !trapsExits(to)) to.endNow(reason)
}

function findLink(first: Process, second: Process): Link {
    for (const item of tiesOf(second)) {
        if (item instanceof Link && (item.first === first || item.second === first)) return item
    }
    return undefined
}

/** When one ends for any reason but "normal", so does the other, at once and for the same reason. Throws DownError. */
export function link(first: Process, second: Process): void {
    requireRunning(first)
    requireRunning(second)
    if (first !== second && !findLink(first, second)) new Link(first, second)
}

/** Undoes `link`, so that each goes on when the other ends. */
export function unlink(first: Process, second: Process): void {
    const found = first !== second && findLink(first, second)
    if (!found) return
    untie(first, found)
    untie(second, found)
}

/** Starts `child` linked to `parent`. A failed start throws StartError, and does not end the parent. */
export async function startLinked(parent: Process, child: Process): Promise<void> {
    requireRunning(parent)
    demand(!child.isRunning(), child.label(), "already running")
    // Linked first, so that a parent that ends meanwhile leaves no orphan.
    const made = new Link(parent, child)
    made.phase = "starting"
    try {
        await child.start()
    } catch (error) {
        unlink(parent, child)
        throw error
    }
    made.phase = "started"
    if (!child.isRunning()) passExit(parent, child, child.lastExit())
}

/** Until it ends, `self` gets a message for the exit of a linked process, a normal one too, and does not share it. */
export function trapExits<Message>(self: Address<Message>, toMessage: (exit: Exit) => Message): void {
    requireRunning(self)
    const process: Trapping = self
    if (!process._trap) tie(self, { cut: forgetTrap })
    process._trap = toMessage
}

/** Acts on `to` as if `from` were linked to it and had ended for `reason`. */
export function sendExit(from: Process, to: Process, reason: ExitReason): void {
    passExit(to, from, reason)
}
