// What the stock compiler's debug information tells of the source, where the bytecode is silent.
import type { ProgramDebug } from "../program"
import type { Place, Routine } from "./code"

interface Named {
    name: string
    type: string
}

/** The stock compiler gives more than a program keeps. */
export interface StockDebug extends ProgramDebug {
    functions: (ProgramDebug["functions"][number] & { slots: Named[]; location?: [position: number, length: number] })[]
    globals: Named[]
}

/** Enough of a statement to hold its keywords and its first name. */
const HEAD_LENGTH = 120
const DECLARATION = /^(?:export\s+)?(?:const|let|(?:async\s+)?function)\s+([\w$]+)/
const ASSIGNMENT = /^([\w$]+)\s*=/

/** The last index at which a rising list is at most `value`. */
function lastAtMost(rising: number[], value: number): number {
    let low = 0
    for (let high = rising.length - 1; low < high;) {
        const middle = Math.ceil((low + high) / 2)
        if (rising[middle] <= value) low = middle
        else high = middle - 1
    }
    return low
}

export class StockSources {
    private readonly text: string
    private readonly fileStarts = [0]
    private readonly pcs: number[] = []
    private readonly positions: number[] = []
    private readonly places: Place[] = []

    constructor(private readonly debug: StockDebug) {
        this.text = debug.sources.map(({ text }) => text).join("")
        for (const { length } of debug.sources.slice(0, -1)) this.fileStarts.push(this.fileStarts.at(-1)! + length)
        for (let at = 0; at < debug.srcmap.length; at += 3) {
            this.positions.push((this.positions.at(-1) ?? 0) + debug.srcmap[at])
            this.pcs.push((this.pcs.at(-1) ?? 0) + debug.srcmap[at + 2])
        }
    }

    placeAt(pc: number, routine: Routine): Place {
        const entry = lastAtMost(this.pcs, pc)
        const position = this.positions[entry]
        return (this.places[entry] ??= { position, routine, isLibrary: this.isLibrary(position) })
    }

    globalNames(): string[] {
        return this.debug.globals.map(({ name }) => name)
    }

    /** The compiler's own temporaries have none. */
    slotNames(index: number): (string | undefined)[] {
        return this.debug.functions[index].slots.map(({ name, type }) => (type === "tmp" ? undefined : name))
    }

    fileOf(index: number): StockDebug["sources"][number] {
        return this.debug.sources[lastAtMost(this.fileStarts, this.start(index))]
    }

    isLibraryFunction(index: number): boolean {
        return this.isLibrary(this.start(index))
    }

    isAsync(index: number): boolean {
        return /^(?:\w+\s+)*?async\b/.test(this.head(this.start(index)))
    }

    /** A plain function may take `this` too, and be called with none. */
    isMethod(index: number): boolean {
        return !/^(?:\w+\s+)*function\b|^(?:async\s*)?[(<]/.test(this.head(this.start(index)))
    }

    declares({ position }: Place, name: string): boolean {
        return DECLARATION.exec(this.head(position))?.[1] === name
    }

    assigns({ position }: Place, name: string): boolean {
        return ASSIGNMENT.exec(this.head(position))?.[1] === name
    }

    private start(index: number): number {
        return this.debug.functions[index].location?.[0] ?? 0
    }

    private head(position: number): string {
        return this.text.slice(position, position + HEAD_LENGTH)
    }

    private isLibrary(position: number): boolean {
        const { isLibrary, path } = this.debug.sources[lastAtMost(this.fileStarts, position)]
        return isLibrary || path.includes("node_modules/@devicescript/core/")
    }
}
