// A value that outlives a power cut. `store.ts` decides when it is written.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import { Process } from "../kernel/process"
import { Timer } from "../kernel/timer"
import { Reply, Wait } from "../kernel/wait"
import { jsonBytes, parseWithGaps } from "./json"
import { Copy, MAX_JSON_BYTES, readRecord, slotKey, writeRecord } from "./record"

/** A stored value's first value, and how to read what an earlier firmware has stored. */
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

/** Asks the store's actor to write a value now: for a caller that waits, or else because a person has changed it. */
export interface WriteRequest {
    record: Stored<unknown>
    reply?: Reply<boolean>
}

export interface TimeSource {
    /** Seconds since 1970; undefined while the time is not known. */
    epochSeconds(): number | undefined
}

const SAVE_TIMEOUT_MS = 1500
/** Each recent write of a change makes the next wait this much longer for quiet: 1 s after 17, a minute after 27. */
const QUIET_GROWTH = 1.5
/** One such write is forgotten in this time, which holds a flood that never ends to 72 writes a day. */
const FORGET_WRITE_MS = 20 * 60_000

let records: Stored<unknown>[]
let writer: Process
let timeSource: TimeSource

/**
 * A value that outlasts a power cut.
 * @devsWhenUsed
 */
export class Stored<T> {
    /** JSON of at most 200 bytes. Change it freely: changes are found and written in batches. */
    value: T
    /** @internal */
    _parse: (text: string) => unknown
    private readonly _version: number
    private readonly _migrate: (old: unknown, oldVersion: number) => T
    /** The JSON that the flash holds, or would give. */
    private _savedText: string
    /** Of the newest copy. Undefined while the flash holds no good one. */
    private _sequence: number
    private _isDue: boolean
    private _damage: Damage
    private _changeTimer: Timer
    /** When its writes of changes will all have been forgotten. */
    private _calmAtMs: number
    /** When the board's uptime would have been 0, had no time passed between the copy's writing and its loading. */
    private _unbrokenOriginSeconds: number

    constructor(
        /** The name that it is stored under. */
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
        // In case no pause ever comes.
        this.saveSoon()
        this._changeTimer?.cancel()
        this._changeTimer = writer?.postAfter(Math.pow(QUIET_GROWTH, recentWrites), { record: this })
    }

    /**
     * A timer dies with the store's actor, and one that is set while that is down never rings.
     * @internal
     */
    resumeChange(): void {
        if (this._changeTimer) this.saveChange()
    }

    /** Writes at once, if the value has changed. True when the flash is known to hold it. For rare events only. */
    async save(): Promise<boolean> {
        // Not by `call`, whose errors would take code and heap only to be caught here.
        const reply = new Wait<boolean>(writer)
        return !!writer?.post({ record: this, reply }) && (await reply.until(SAVE_TIMEOUT_MS)) === true
    }

    /**
     * Takes the newest good copy, and notes any damage. Nothing that the flash holds makes it throw.
     * @internal
     */
    async load(): Promise<void> {
        const { isDamaged, copy } = await readRecord(this.key)
        if (isDamaged) this._damage = copy ? "older" : "lost"
        if (copy) {
            this._sequence = copy.sequence
            if (!this.adopt(copy)) this._damage = "lost"
        }
        // What a damaged record no longer tells may have happened at any time since.
        if (timeSource && !this._damage && copy?.stampSeconds !== undefined) {
            this._unbrokenOriginSeconds = copy.stampSeconds - ds.millis() / 1000
        }
        this._savedText = JSON.stringify(this.value)
    }

    /**
     * The time that the value has missed: from its writing to this boot. Given once, as soon as a clock knows the time;
     * 0 before and after that, and for a value that was written with no time known.
     * @internal
     */
    takeLostMs(): number {
        const nowSeconds = timeSource?.epochSeconds()
        if (nowSeconds === undefined || this._unbrokenOriginSeconds === undefined) return 0
        const lostMs = Math.floor(1000 * (nowSeconds - this._unbrokenOriginSeconds) - ds.millis())
        delete this._unbrokenOriginSeconds
        // The same value may come round again. Left under its old stamp, it would be aged a second time at the next boot.
        this._savedText = ""
        return Math.max(lostMs, 0)
    }

    private adopt({ json, version }: Copy): boolean {
        if (version > this._version) return false
        try {
            const text = json.toString()
            const value: unknown = this._parse ? this._parse(text) : JSON.parse(text)
            this.value = version === this._version ? (value as T) : this._migrate(value, version)
            return true
        } catch {
            return false
        }
    }

    /**
     * A damaged record is written again, which mends it.
     * @internal
     */
    needsWriting(): boolean {
        return !!this._damage || this.text() !== this._savedText
    }

    /**
     * Gives what went wrong, if anything did.
     * @internal
     */
    async write(): Promise<string | undefined> {
        const text = this.text()
        if (text === undefined) return "it is not JSON"
        const json = jsonBytes(text)
        if (json.length > MAX_JSON_BYTES) return "it is over 200 bytes"
        // Damage is mended in both slots, or a second tear would fall back past what the first one cost.
        for (let copies = this._damage ? 2 : 1; copies > 0; copies--) {
            const sequence = (this._sequence ?? -1) + 1
            const copy = { sequence, version: this._version, json, stampSeconds: timeSource?.epochSeconds() }
            if (!(await writeRecord(this.key, copy))) return "the store is full or broken"
            this._sequence = sequence
            this._savedText = text
        }
        delete this._damage
        return undefined
    }

    /** Undefined for a value that has no JSON, such as one that holds itself. */
    private text(): string | undefined {
        try {
            return JSON.stringify(this.value) ?? "null"
        } catch {
            return undefined
        }
    }

    /**
     * Whether `saveSoon` has been called since this was last asked.
     * @internal
     */
    takeIsDue(): boolean {
        if (!this._isDue) return false
        this._isDue = false
        return true
    }

    /** @internal */
    countChange(): void {
        this._calmAtMs = Math.max(this._calmAtMs ?? 0, ds.millis()) + FORGET_WRITE_MS
    }

    /**
     * What was wrong with it at boot, until it has been written again.
     * @internal
     */
    damage(): Damage | undefined {
        return this._damage
    }

    /** @internal */
    isLoaded(): boolean {
        return this._savedText !== undefined
    }

    /** @internal */
    hasNeverBeenWritten(): boolean {
        return this._sequence === undefined && !this._damage
    }

    /** @internal */
    version(): number {
        return this._version
    }
}

/**
 * Declares a value that outlasts a power cut. Do so at the top level; it is loaded before the firmware's actors start.
 */
export function storedByUser<T>(key: string, options: StoredOptions<T>): Stored<T> {
    const record = stored(key, options)
    record._parse = parseWithGaps
    return record
}

/** For weensy's own values, whose arrays hold no `undefined`, so that only a user's pay for reading those. */
export function stored<T>(key: string, options: StoredOptions<T>): Stored<T> {
    const record = new Stored(key, options)
    allStored().push(record as Stored<unknown>)
    return record
}

/** Every value that the firmware has declared. Do not change the list. */
export function allStored(): Stored<unknown>[] {
    if (!records) records = []
    return records
}

/** The process takes `WriteRequest`s. */
export function useWriter(process: Process): void {
    writer = process
}

/** Has each write carry its time, for `takeLostMs`. Call it before the values are loaded. */
export function stampWritesBy(source: TimeSource): void {
    timeSource = source
}

/** Whether the firmware has a clock, so that `takeLostMs` may have something to give. */
export function areWritesStamped(): boolean {
    return timeSource !== undefined
}

/** @manifest */
export function checkStored(): void {
    const keys: Record<string, boolean> = {}
    for (const record of allStored()) {
        const key = slotKey(record.key, 0)
        demand(!keys[key], record.key, "two parts or stored values have this name")
        keys[key] = true
        demand(record.version() === (record.version() & 0xff), record.key, "a version is a whole number up to 255")
    }
}
