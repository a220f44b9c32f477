// Declares state that outlives a power cut. `store.ts` does the reading and writing.
import * as ds from "@devicescript/core"
import { Timer } from "../kernel/timer"

/** Each recent write of a change makes the next wait this much longer for quiet: 1 s after 17, a minute after 27. */
const QUIET_GROWTH = 1.5
/** One such write is forgotten in this time, which holds a flood that never ends to 72 writes a day. */
const FORGET_WRITE_MS = 20 * 60_000

export interface StoredOptions<T> {
    /** The version of the value's shape, 0 to 255. */
    version: number
    /** The value until one has been stored, and when the stored one is damaged. */
    initial: T
    /** Makes today's shape of a value stored under an earlier version. Without it, such a value is not used. */
    migrate?: (old: unknown, oldVersion: number) => T
}

/** "lost": nothing usable is left of what was stored. "older": the newest copy may be the damaged one. */
export type Damage = "lost" | "older"

export let storedRecords: Stored<unknown>[]
let writeAfter: (record: Stored<unknown>, delayMs: number) => Timer
let writeNow: (record: Stored<unknown>) => Promise<boolean>

/** @devsWhenUsed */
export class Stored<T> {
    /** JSON of at most 200 bytes. Change it freely: changes are found and written in batches. */
    value: T
    _version: number
    _migrate: (old: unknown, oldVersion: number) => T
    /** The JSON that the flash holds, or would give. */
    _savedText: string
    /** Counts writes; its lowest bit is the slot of the newest. Undefined while the flash holds no good copy. */
    _sequence: number
    _isDue: boolean
    _damage: Damage
    _changeTimer: Timer
    /** When its writes of changes will all have been forgotten. */
    _calmAtMs: number

    constructor(
        readonly key: string,
        options: StoredOptions<T>,
    ) {
        this.value = options.initial
        this._version = options.version
        if (options.migrate) this._migrate = options.migrate
    }

    /** Writes within a minute, as far as the day's ration of writes allows. */
    saveSoon(): void {
        this._isDue = true
    }

    /**
     * For what a person has changed: writes within seconds, whatever is left of the day's ration. In a flood of changes
     * it waits for a pause, and then writes the last.
     */
    saveChange(): void {
        const recentWrites = Math.max(0, (this._calmAtMs ?? 0) - ds.millis()) / FORGET_WRITE_MS
        this.saveSoon()
        this._changeTimer?.cancel()
        this._changeTimer = writeAfter?.(this as Stored<unknown>, Math.pow(QUIET_GROWTH, recentWrites))
    }

    /** @internal */
    countChange(): void {
        this._calmAtMs = Math.max(this._calmAtMs ?? 0, ds.millis()) + FORGET_WRITE_MS
    }

    /** What was wrong with it at boot, until it has been written again. @internal */
    damage(): Damage | undefined {
        return this._damage
    }

    /** Writes at once, if the value has changed. True when the flash is known to hold it. For rare events only. */
    async save(): Promise<boolean> {
        return !!writeNow && (await writeNow(this as Stored<unknown>))
    }
}

/** Declare it at the top level: it is loaded after that, before the tree starts. */
export function stored<T>(key: string, options: StoredOptions<T>): Stored<T> {
    const record = new Stored(key, options)
    if (!storedRecords) storedRecords = []
    storedRecords.push(record as Stored<unknown>)
    return record
}

/** Every value that the firmware has declared. Do not change the list. */
export function allStored(): Stored<unknown>[] {
    return storedRecords ?? []
}

export function setStoreWriter(writer: typeof writeNow, later: typeof writeAfter): void {
    writeAfter = later
    writeNow = writer
}
