// Gives out the indices of strings, numbers, functions and globals. The most used get those that take one byte.
import type { StringTable } from "./image"
import { builtinStrings, SHORT_OPERANDS } from "./opcodes"

/** The verifier allows up to 200, but the runtime measures an ASCII string at each use. */
const LONGEST_ASCII = 49

export class Tally<Item> {
    private readonly counts = new Map<Item, number>()

    add(item: Item, uses = 1): void {
        this.counts.set(item, (this.counts.get(item) ?? 0) + uses)
    }

    mostUsedFirst(): Item[] {
        return [...this.counts].sort((one, other) => other[1] - one[1]).map(([item]) => item)
    }
}

export function indicesOf<Item>(items: readonly Item[]): Map<Item, number> {
    return new Map(items.map((item, index) => [item, index]))
}

export class StringTables {
    readonly ascii: string[] = []
    readonly utf8: string[] = []
    private readonly entries = new Map<string, [StringTable, number]>()

    /** Any string may stand in the table for UTF-8, whose short indices serve when those for ASCII have run out. */
    constructor(mostUsedFirst: string[]) {
        builtinStrings().forEach((text, index) => this.entries.set(text, ["builtin", index]))
        for (const text of mostUsedFirst) {
            if (this.entries.has(text)) continue
            const isPlain = text.length <= LONGEST_ASCII && !/[\0\x80-\xff]/.test(text)
            const isUtf8Shorter = this.ascii.length >= SHORT_OPERANDS && this.utf8.length < SHORT_OPERANDS
            const table = isPlain && !isUtf8Shorter ? "ascii" : "utf8"
            this.entries.set(text, [table, this[table].push(text) - 1])
        }
    }

    find(text: string): [table: StringTable, index: number] {
        return this.entries.get(text)!
    }
}
