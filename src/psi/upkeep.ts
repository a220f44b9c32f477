import { demand } from "../kernel/errors"
import { isPositive } from "./band"
import { BandNeed } from "./band-need"
import { keepSlot, keptSlot, saveMemorySoon } from "./memory"
import type { Need } from "./need"

/** How often a chore is due, and how much it counts. */
export interface UpkeepOptions {
    /** How long after a full restoration it asks for action again. */
    everyMs: number
    /** How much it counts when needs compete. Default 1. */
    importance?: number
}

const FULL = 100
/** It falls from 100 to here in `everyMs`, and is critical as long again later. */
const DUE = 50
/** The stored level changes only this coarsely, to spare the flash. */
const STORED_STEP = 5

/** @devsWhenUsed */
class Upkeep extends BandNeed {
    private slot: number
    private readonly everyMs: number

    constructor(name: string, options: UpkeepOptions) {
        const importance = options.importance
        super(name, "%", { sensor: undefined, low: DUE, criticalLow: 0, hysteresis: 25, importance })
        this.everyMs = options.everyMs
    }

    /** Takes up the level from before a power cut, which counts as no time at all. */
    override start(slot: number): void {
        checkPeriod(this.name, this.everyMs)
        this.slot = slot
        this.amount = FULL - keptSlot(slot)
    }

    override sense(elapsedMs: number): void {
        const fall = ((FULL - DUE) * elapsedMs) / this.everyMs
        this.reading = this.amount = Math.max(0, Math.min(FULL, this.amount - fall))
        const used = STORED_STEP * Math.floor((FULL - this.amount) / STORED_STEP)
        if (used === keptSlot(this.slot)) return
        keepSlot(this.slot, used)
        // Left to wait its turn among the models, it could be hours old at a power cut.
        saveMemorySoon()
    }

    override restore(amount: number): void {
        this.amount += amount
        this.sense(0)
    }
}

/** @manifest */
function checkPeriod(name: string, everyMs: number): void {
    demand(isPositive(everyMs), name, "everyMs must be positive")
}

/** A need with no sensor, such as feeding. Its level falls with time, and rises when an action for it ends well. */
export function upkeep(name: string, options: UpkeepOptions): Need {
    return new Upkeep(name, options)
}
