// A condition that is true for so many minutes in every so many.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import { sleep } from "../kernel/wait"
import { Amount, checkAmount, Source, valueOf } from "../parts/amount"
import { announceChange } from "../parts/changes"
import { theClock } from "./clock"

/** The two times of a cycle. */
export interface CycleOptions {
    /** How long it is true, at the start of each period. */
    forMs: Amount
    /** The length of a period. */
    everyMs: Amount
}

/** A setting may change its times meanwhile. */
const LONGEST_WAIT_MS = 60_000

/** @devsWhenUsed */
class Cycle implements Source<boolean> {
    readonly name: string
    /** When it was first asked, which is where its periods begin while there is no time of day. */
    private originMs: number
    /** When it turns next, as of the latest answer. */
    turnMs: number

    constructor(private readonly options: CycleOptions) {
        this.name = "the cycle"
    }

    value(): boolean | undefined {
        const forMs = valueOf(this.options.forMs)
        const everyMs = valueOf(this.options.everyMs)
        if (forMs === undefined || !((everyMs ?? 0) > 0)) return undefined
        if (this.originMs === undefined) {
            this.originMs = ds.millis()
            announceTurns.start(this)
        }
        const seconds = theClock()?.wallSeconds()
        const sinceMs = seconds === undefined ? ds.millis() - this.originMs : 1000 * seconds
        const intoMs = sinceMs - everyMs * Math.floor(sinceMs / everyMs)
        this.turnMs = ds.millis() + Math.ceil((intoMs < forMs ? forMs : everyMs) - intoMs)
        return intoMs < forMs
    }
}

async function announceTurns(turning: Cycle): Promise<void> {
    while (true) {
        const leftMs = turning.turnMs - ds.millis()
        await sleep(leftMs > 0 ? Math.min(leftMs, LONGEST_WAIT_MS) : LONGEST_WAIT_MS)
        if (ds.millis() < turning.turnMs) continue
        announceChange()
        // Those who have heard ask again, and so set the next turn.
        await sleep(50)
    }
}

/** @manifest */
function checkCycle({ forMs, everyMs }: CycleOptions): void {
    checkAmount("cycle", "forMs", forMs)
    checkAmount("cycle", "everyMs", everyMs)
    demand(everyMs !== 0, "cycle", "everyMs must be over 0")
    const areNumbers = typeof forMs === "number" && typeof everyMs === "number"
    demand(!areNumbers || forMs <= everyMs, "cycle", `forMs (${forMs}) must fit into everyMs (${everyMs})`)
}

/**
 * A condition that is true for a part of each period, such as five minutes in every hour. With a clock its periods
 * follow the time of day, so a power cut does not shift them. Without one, they begin at boot.
 */
export function cycle(options: CycleOptions): Source<boolean> {
    checkCycle(options)
    return new Cycle(options)
}
