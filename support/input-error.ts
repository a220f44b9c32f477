import { closest, distance } from "fastest-levenshtein"

/** A file or an option that you gave is wrong. The message says where, and what to do. */
export class InputError extends Error {
    override readonly name: string = "InputError"

    constructor(cause: string, where?: { file: string; line?: number }) {
        const line = where?.line === undefined ? "" : `:${where.line}`
        super(where ? `${where.file}${line}: ${cause}` : cause)
    }
}

/** The end of a message about an unknown name: the likely meaning, or else the choices. */
export function suggest(name: string, known: readonly string[]): string {
    if (known.length === 0) return "there are none"
    const lowered = known.map(each => each.toLowerCase())
    const nearest = known[lowered.indexOf(closest(name.toLowerCase(), lowered))]
    const isNear = distance(name.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, name.length / 3)
    return isNear ? `did you mean "${nearest}"?` : `choose from ${known.join(", ")}`
}
