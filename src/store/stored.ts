// Declares state that outlives a power cut. `store.ts` does the reading and writing.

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

export function setStoreWriter(writer: (record: Stored<unknown>) => Promise<boolean>): void {
    writeNow = writer
}
