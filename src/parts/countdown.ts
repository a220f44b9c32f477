// A condition that is true for a time after it was started, such as a pause for feeding.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import { sleep } from "../kernel/wait"
import { Stored, stored } from "../store/stored"
import { Amount, checkAmount, valueOf } from "./amount"
import { announceChange } from "./changes"
import { addControl, Controlled } from "./control"
import { noteDeclaration } from "./manifest"
import { minutesLeft, Readout } from "./readout"
import type { SettingValue } from "./setting"

/**
 * How long a countdown runs, and whether a power cut ends it.
 * @manifest
 */
export interface CountdownOptions {
    /** How long it runs. */
    forMs: Amount
    /** It goes on after a power cut, which costs a few writes to flash for each run. */
    outlivesPowerCut?: boolean
}

/** The time left is stored this many times as it runs down, but not more often than every five minutes. */
const SAVES_PER_RUN = 8
const SHORTEST_SAVE_MS = 5 * 60_000
/** After a boot it is stored sooner, or frequent cuts would keep it from ever ending. */
const FIRST_SAVE_MS = 60_000
const LOOK_EVERY_MS = 10_000
const LONGEST_SHOWN_MINUTES = 1440

/**
 * A timer that is true for a while after it is started, as for a feeding pause.
 * @devsWhenUsed
 */
export class Countdown implements Controlled {
    /** The seconds left. Unless it must outlive a power cut, it stays 0 and is never written. */
    private readonly record: Stored<number>
    /** Undefined until it has been started, cancelled or taken up from before a cut. */
    private endMs: number
    private saveAtMs: number
    private isFromBefore: boolean
    private isTicking: boolean

    constructor(
        readonly name: string,
        private readonly options: CountdownOptions,
    ) {
        this.record = stored(`-${name}`, { version: 1, initial: 0 })
        addControl(name, { default: false }, this, this.record)
        const longest = typeof options.forMs === "number" ? minutesLeft(options.forMs) : LONGEST_SHOWN_MINUTES
        new Readout<Countdown>(`${name} time left`, "min", longest, this, showTimeLeft)
    }

    /** True while it runs. */
    value(): boolean {
        return this.leftMs() > 0
    }

    /** How long it still runs. */
    leftMs(): number {
        if (this.options.outlivesPowerCut) this.takeUp()
        return Math.max(0, (this.endMs ?? 0) - ds.millis())
    }

    /** Starts it, from the beginning if it runs already. */
    start(): void {
        this.runFor(valueOf(this.options.forMs) ?? 0)
    }

    /** Ends it now. */
    cancel(): void {
        this.runFor(0)
    }

    /** @internal */
    controlWord(): SettingValue {
        return this.value()
    }

    /** @internal */
    obey(word: SettingValue): undefined {
        if (word) this.start()
        else this.cancel()
        return undefined
    }

    /** Gives the time until the next tick, and 0 after the last. @internal */
    tick(): number {
        const leftMs = this.leftMs()
        if (this.options.outlivesPowerCut && (leftMs === 0 || ds.millis() >= this.saveAtMs)) this.save()
        this.isTicking = leftMs > 0
        if (leftMs === 0) announceChange()
        return Math.min(leftMs, LOOK_EVERY_MS)
    }

    private runFor(forMs: number): void {
        this.isFromBefore = false
        this.endAfter(forMs)
        if (this.options.outlivesPowerCut) this.save()
        announceChange()
    }

    private endAfter(forMs: number): void {
        this.endMs = ds.millis() + Math.ceil(forMs)
        if (!this.isTicking) tickToEnd.start(this)
        this.isTicking = true
    }

    private takeUp(): void {
        if (this.endMs === undefined && this.record.value > 0) {
            this.isFromBefore = true
            this.saveAtMs = ds.millis() + FIRST_SAVE_MS
            this.endAfter(1000 * this.record.value)
        }
        if (this.isFromBefore) this.endMs -= this.record.takeLostMs()
    }

    private save(): void {
        this.saveAtMs = ds.millis() + Math.max(SHORTEST_SAVE_MS, (valueOf(this.options.forMs) ?? 0) / SAVES_PER_RUN)
        this.record.value = Math.ceil(this.leftMs() / 1000)
        this.record.saveChange()
    }
}

async function tickToEnd(running: Countdown): Promise<void> {
    for (let waitMs = running.tick(); waitMs > 0; waitMs = running.tick()) await sleep(waitMs)
}

function showTimeLeft(shown: Countdown): number {
    return minutesLeft(shown.leftMs())
}

/** @manifest */
function checkCountdown(name: string, options: CountdownOptions): void {
    checkAmount(name, "forMs", options?.forMs)
    demand(options.forMs !== 0, name, "forMs must be over 0")
}

/** A condition that is true for a time after `start()`. It is also a switch of this name. Declare it at the top level. */
export function countdown(name: string, options: CountdownOptions): Countdown {
    noteDeclaration(name, options ?? {})
    checkCountdown(name, options)
    return new Countdown(name, options)
}
