// A person's word on an output: kept through power cuts, ended when its time is up, and called to mind if it has none.
import * as ds from "@devicescript/core"
import { sleep } from "../kernel/wait"
import { Stored } from "../store/stored"
import type { Actuator } from "./actuator"
import { clearAlert, raiseAlert, repeatAlert, settleAlert } from "./alerts"
import { markOf, setMark } from "./marks"

/** What a person has set an output to. "auto" leaves it to the firmware. */
export type Override = "on" | "off" | "auto"

/**
 * Its place in the actuator's stored list. The sign is the word: over 0 for on, under 0 for off. The size is 1 for a
 * word with no end, and else 1 more than the seconds left.
 */
const OVERRIDE = 0
const REMIND_MS = 24 * 3_600_000
/** The time left is stored this many times as it runs down, but not more often than every five minutes. */
const COUNTDOWN_STEPS = 8
const SHORTEST_STEP_MS = 5 * 60_000
/** Sooner for a word from before the boot, or frequent power cuts would keep it from ever ending. */
const SHORTEST_STEP_AFTER_CUT_MS = 60_000
const CUT_OFF_TOPIC = "cut-off"
const BOOT_POLL_MS = 50
const BOOT_POLLS = 40

function wordOf(code: number): Override {
    return code === 0 ? "auto" : code > 0 ? "on" : "off"
}

/** With no clock, time without power counts as no time, and after a cut a word may last one step longer too. */
export class PersonsWord {
    /** When a timed word is next counted down, or one with no end is next called to mind. */
    private dueMs: number
    private stepMs: number
    private isOpen: boolean
    private isGivenSinceBoot: boolean
    /** A word from before `open`, which waits, as loading the stored one would undo it. */
    private early: [word: Override, forMs?: number]

    constructor(
        private readonly output: Actuator,
        private readonly record: Stored<number[]>,
    ) {}

    word(): Override {
        return wordOf(this.record.value[OVERRIDE])
    }

    /** Whether it has taken effect. */
    give(word: Override, forMs?: number): boolean {
        if (word !== "on" && word !== "off" && word !== "auto") {
            throw new RangeError(`${this.output.name}: an override is on, off or auto`)
        }
        if (forMs !== undefined && !(forMs >= 0 && forMs < Infinity)) {
            throw new RangeError(`${this.output.name}: an override cannot last ${forMs} ms`)
        }
        if (forMs === 0 && word !== "auto") return false
        if (this.isOpen) this.set(word, forMs)
        else this.early = [word, forMs]
        return !!this.isOpen
    }

    /** Stored state has been loaded. True if a word was waiting for that. */
    open(): boolean {
        const early = this.early
        this.isOpen = true
        delete this.early
        return !!early && this.give(early[0], early[1])
    }

    async untilStored(): Promise<void> {
        for (let polls = 0; this.early && polls < BOOT_POLLS; polls++) await sleep(BOOT_POLL_MS)
        await this.record.save()
    }

    private set(word: Override, forMs?: number): void {
        if (word !== this.word() || forMs !== undefined) clearAlert(this.alertName())
        clearAlert(this.alertName(), CUT_OFF_TOPIC)
        if (forMs === undefined || word === "auto") setMark(this.output, "under", 0)
        else if (this.leftMs() === 0) setMark(this.output, "under", this.record.value[OVERRIDE])
        this.store(word, forMs)
        this.isGivenSinceBoot = true
        this.dueMs = undefined
    }

    /** Counts down, or reminds, if that is due. Gives when it next is. */
    keep(): number {
        const word = this.word()
        if (word === "auto") return Infinity
        const leftMs = this.leftMs()
        if (this.dueMs === undefined) {
            const shortestMs = this.isGivenSinceBoot ? SHORTEST_STEP_MS : SHORTEST_STEP_AFTER_CUT_MS
            this.stepMs =
                leftMs > 0 ? Math.max(shortestMs, 1000 * Math.ceil(leftMs / 1000 / COUNTDOWN_STEPS)) : REMIND_MS
            this.dueMs = ds.millis()
        } else if (ds.millis() < this.dueMs) {
            return this.dueMs
        } else if (leftMs > 0) {
            this.countDown(this.stepMs)
            if (this.dueMs === undefined) return this.keep()
        } else {
            repeatAlert(
                this.alertName(),
                `the ${this.output.name} is still forced ${word}; set it to auto when you are done`,
                undefined,
                "reminder",
            )
        }
        if (this.leftMs() > 0) this.stepMs = Math.min(this.stepMs, this.leftMs())
        return (this.dueMs += this.stepMs)
    }

    isTimedOnFromBefore(): boolean {
        return !this.isGivenSinceBoot && this.word() === "on" && this.leftMs() > 0
    }

    /** Counts a stretch from before this boot. */
    pass(elapsedMs: number): void {
        if (this.isGivenSinceBoot) return
        this.countDown(elapsedMs)
        if (this.leftMs() > 0) this.dueMs = undefined
    }

    private countDown(elapsedMs: number): void {
        const leftMs = this.leftMs()
        if (leftMs > elapsedMs) this.store(this.word(), leftMs - elapsedMs)
        else if (leftMs > 0) this.set(wordOf(markOf(this.output, "under")))
    }

    /** An "on" that has run into a cut-off has most likely been forgotten. */
    noteCutOff(isCutOff: boolean): void {
        const output = this.output
        if (this.word() !== "on") return
        if (!isCutOff) return settleAlert(this.alertName(), CUT_OFF_TOPIC)
        const text = `the ${output.name} is forced on, but held off: ${output.holdText()}; set it to auto`
        raiseAlert(this.alertName(), text, CUT_OFF_TOPIC)
    }

    /** 0 for a word with no end. */
    leftMs(): number {
        return 1000 * Math.max(0, Math.abs(this.record.value[OVERRIDE]) - 1)
    }

    private store(word: Override, forMs?: number): void {
        const size = 1 + Math.ceil((forMs ?? 0) / 1000)
        this.record.value[OVERRIDE] = word === "auto" ? 0 : word === "on" ? size : -size
        this.record.saveChange()
    }

    private alertName(): string {
        return `${this.output.name} override`
    }
}
