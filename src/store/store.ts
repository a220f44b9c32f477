// The one actor that writes flash, and its ration of writes.
import { Process } from "../kernel/process"
import { allStored, Stored, useWriter, WriteRequest } from "./stored"

/** Hears what is wrong with a stored value, and with no `problem` that it is well. */
export type StoreListener = (key: string, problem?: string) => void

const TICK_MS = 60_000
/** 30 writes a day are earned. With what can be saved up or owed, a day stays under 48. */
const TICKS_PER_WRITE = 48
const MOST_SAVED_UP = 4
const MOST_OWED = 6
const TICKS_UNTIL_ALL_DUE = 6 * 60
/** So that even a board with frequent power cuts keeps something. */
const TICKS_UNTIL_FIRST_TURN = 10

/** @devsWhenUsed */
export class Store extends Process {
    private allowance: number
    /** The record that is looked at first. */
    private turn: number
    private ticks: number

    constructor(private readonly listener: StoreListener) {
        super()
        this.allowance = MOST_SAVED_UP - TICKS_UNTIL_FIRST_TURN / TICKS_PER_WRITE
        this.turn = this.ticks = 0
        useWriter(this)
    }

    async loadAll(): Promise<void> {
        for (const record of allStored()) {
            await record.load()
            if (!record.damage()) continue
            const outcome = record.damage() === "lost" ? "its default" : "the last good copy"
            this.listener(record.key, `stored state "${record.key}" was unreadable; using ${outcome}`)
        }
    }

    override init(): void {
        this.postAfter(TICK_MS, undefined, TICK_MS)
        for (const record of allStored()) record.resumeChange()
    }

    override async handle(_: unknown, request: WriteRequest | undefined): Promise<void> {
        if (!request) return await this.tick()
        const { record, reply } = request
        record.takeIsDue()
        let isStored = true
        if (record.needsWriting()) {
            if (reply) this.spend()
            else record.countChange()
            isStored = await this.write(record)
        }
        reply?.send(isStored)
    }

    /** Writes at most one record. Those that asked go first; the others only get writes that could not be saved up. */
    private async tick(): Promise<void> {
        const records = allStored()
        this.allowance = Math.min(this.allowance + 1 / TICKS_PER_WRITE, MOST_SAVED_UP)
        // Or a record that asks all the time would starve the rest.
        if (++this.ticks % TICKS_UNTIL_ALL_DUE === 0) {
            for (const record of records) if (record.needsWriting()) record.saveSoon()
        }
        if (this.allowance < 1) return
        for (let count = records.length; count > 0; count--) {
            const record = records[(this.turn + count) % records.length]
            const mayWrite = record.takeIsDue() || this.allowance === MOST_SAVED_UP
            if (!mayWrite || !record.needsWriting()) continue
            this.turn = (this.turn + count - 1) % records.length
            this.spend()
            await this.write(record)
            return
        }
    }

    private spend(): void {
        this.allowance = Math.max(this.allowance - 1, -MOST_OWED)
    }

    private async write(record: Stored<unknown>): Promise<boolean> {
        const problem = await record.write()
        this.listener(record.key, problem && `cannot store "${record.key}": ${problem}`)
        return !problem
    }
}
