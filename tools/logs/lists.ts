// Lists for millions of rows, where an object or a string for each would take a gigabyte.

const PAGE_LENGTH = 4096
const BETWEEN_TEXTS = "\0"

/** Short texts, kept joined in pages. It is fastest when read in order. */
export class Texts {
    length = 0
    private readonly pages: string[] = []
    private filling: string[] = []
    private opened?: { page: number; texts: string[] }

    push(text: string): void {
        this.length++
        if (this.filling.push(text.replaceAll(BETWEEN_TEXTS, "?")) < PAGE_LENGTH) return
        this.pages.push(this.filling.join(BETWEEN_TEXTS))
        this.filling = []
    }

    at(index: number): string {
        const page = Math.floor(index / PAGE_LENGTH)
        if (page === this.pages.length) return this.filling[index % PAGE_LENGTH]
        if (this.opened?.page !== page) this.opened = { page, texts: this.pages[page].split(BETWEEN_TEXTS) }
        return this.opened.texts[index % PAGE_LENGTH]
    }
}

/** Values that mostly repeat the one before, such as the day of each row. */
export class Runs<T> {
    length = 0
    readonly values: T[] = []
    /** Where the run of each value begins. */
    readonly starts: number[] = []

    constructor(private readonly isSame: (a: T, b: T) => boolean = Object.is) {}

    push(value: T): void {
        if (this.length === 0 || !this.isSame(value, this.values.at(-1)!)) {
            this.values.push(value)
            this.starts.push(this.length)
        }
        this.length++
    }

    at(index: number): T {
        return this.values[lastAtOrBefore(this.starts.length, run => this.starts[run], index)]
    }
}

/** Among `count` items in order, the last whose key is at most `limit`; -1 if there is none. */
export function lastAtOrBefore(count: number, keyAt: (index: number) => number, limit: number): number {
    let low = 0
    let high = count
    while (low < high) {
        const middle = (low + high) >>> 1
        if (keyAt(middle) <= limit) low = middle + 1
        else high = middle
    }
    return low - 1
}

/** As `filter`, but in the list's own memory. `test` may look at the item before. */
export function keepOnly(rows: Uint32Array, test: (row: number, before: number | undefined) => boolean): Uint32Array {
    let length = 0
    let before: number | undefined
    for (const row of rows) {
        if (test(row, before)) rows[length++] = row
        before = row
    }
    return rows.subarray(0, length)
}
