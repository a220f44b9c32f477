// Keeps a board that restarts again and again from saying the same things at each start. It has no clock, so it counts
// the short runs in a row, and holds back for ever longer what it has said before. A new alert never waits.
import * as ds from "@devicescript/core"
import type { Alert } from "../../parts/alerts"
import { Stored, stored } from "../../store/stored"
import { hashOf } from "../text"

interface Kept {
    /** How many runs in a row have reached the server, and then ended within an hour. */
    runs: number
    /** Hashes of the alerts that those runs have told, and not their ends. */
    told: number[]
}

const SHORT_RUN_MS = 3_600_000
/** By the number of short runs. The first restart holds nothing back. */
const HUSH_MINUTES = [0, 0, 3, 10, 30, 55]
/** With this many, every alert is taken for one that has been told. */
const MOST_TOLD = 20

function hashOfAlert({ name, topic }: Alert): number {
    return hashOf(`${name}/${topic}`) & 0xfffff
}

/** @devsWhenUsed */
export class Restarts {
    private readonly record: Stored<Kept>
    private readonly bootMs: number
    /** As this run found it. Undefined until this run has counted itself. */
    private runsBefore: number

    constructor(service: string) {
        this.record = stored<Kept>(`!${service}`, { version: 1, initial: { runs: 0, told: [] } })
        this.bootMs = ds.millis()
    }

    hasEverCalled(): boolean {
        return !this.record.hasNeverBeenWritten()
    }

    runMs(): number {
        return ds.millis() - this.bootMs
    }

    isHushed(): boolean {
        return this.runMs() < 60_000 * HUSH_MINUTES[this.runsBefore ?? this.record.value.runs]
    }

    hushes(alert: Alert): boolean {
        const told = this.record.value.told
        return this.isHushed() && (told.length >= MOST_TOLD || told.includes(hashOfAlert(alert)))
    }

    noteTold(alert: Alert, isStanding: boolean): void {
        const kept = this.record.value
        const hash = hashOfAlert(alert)
        if (this.runMs() >= SHORT_RUN_MS) return
        kept.told = kept.told.filter(each => each !== hash)
        if (isStanding && kept.told.length < MOST_TOLD) kept.told.push(hash)
    }

    /** The server has taken a request. It is stored at once, as the next crash may be near. */
    async noteCall(): Promise<void> {
        const kept = this.record.value
        if (this.runsBefore === undefined) {
            this.runsBefore = kept.runs
            kept.runs = Math.min(kept.runs + 1, HUSH_MINUTES.length - 1)
        }
        await this.record.save()
    }

    forgetIfCalm(): void {
        if (this.record.value.runs === 0 || this.runMs() < SHORT_RUN_MS) return
        this.runsBefore = 0
        this.record.value = { runs: 0, told: [] }
        this.record.saveChange()
    }
}
