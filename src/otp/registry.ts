import { Address } from "../kernel/actor"
import { Process } from "../kernel/process"
import { remove } from "../kernel/scheduler"
import { NameError } from "./name-error"
import { requireRunning, tie, Tie, untie } from "./tie"

class Entry implements Tie {
    constructor(
        private readonly entries: Entry[],
        readonly key: unknown,
        readonly process: Process,
    ) {
        entries.push(this)
        tie(process, this)
    }

    cut(): void {
        remove<Entry>(this.entries, this)
        untie(this.process, this)
    }
}

/**
 * Names for running actors. `Names` gives each key the type of its actor's messages.
 * @devsWhenUsed
 */
export class Registry<Names> {
    /** A list and not an object, in which "constructor" would be taken and 1 would be "1". */
    private readonly entries: Entry[]

    constructor() {
        this.entries = []
    }

    /** The name lasts until the actor ends, so register in `init`. Throws NameError if it is taken, or DownError. */
    register<Key extends keyof Names>(key: Key, actor: Address<Names[Key]>): void {
        requireRunning(actor)
        const taken = this.entry(key)
        if (taken) throw new NameError(`"${key as string}" is taken by ${taken.process.label()}`)
        new Entry(this.entries, key, actor)
    }

    /** Throws NameError if nobody has the name. */
    lookup<Key extends keyof Names>(key: Key): Address<Names[Key]> {
        return this.known(key).process as Address<Names[Key]>
    }

    /** Undefined if nobody has the name. */
    find<Key extends keyof Names>(key: Key): Address<Names[Key]> | undefined {
        return this.entry(key)?.process as Address<Names[Key]>
    }

    /** Throws NameError if nobody has the name. */
    unregister(key: keyof Names): void {
        this.known(key).cut()
    }

    /** The names in use, oldest first. */
    keys(): (keyof Names)[] {
        return this.entries.map(entry => entry.key as keyof Names)
    }

    private entry(key: unknown): Entry {
        for (const entry of this.entries) if (entry.key === key) return entry
        return undefined
    }

    private known(key: unknown): Entry {
        const entry = this.entry(key)
        if (!entry) throw new NameError(`nobody is registered as "${key}"`)
        return entry
    }
}

/** Makes a list of names, by which actors on this board find each other. */
export function registry<Names>(): Registry<Names> {
    return new Registry<Names>()
}
