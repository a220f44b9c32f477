import { type Command, InvalidArgumentError } from "commander"
import { suggest } from "../support/input-error"
import { NO_OPTIMIZE } from "../tools/compile/switches"

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
    return text => {
        if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
        const bounds = most < Number.MAX_SAFE_INTEGER ? ` from ${least} to ${most}` : least >= 0 ? ` from ${least}` : ""
        throw new InvalidArgumentError(`It must be a whole number${bounds}.`)
    }
}

export const seedNumber = wholeNumber(Number.MIN_SAFE_INTEGER)

export function positiveNumber(most: number): (text: string) => number {
    return text => {
        if (/^\d*\.?\d+$/.test(text) && Number(text) > 0 && Number(text) <= most) return Number(text)
        throw new InvalidArgumentError(`It must be a number above 0, and at most ${most}.`)
    }
}

/** Some of the words, with commas between them. */
export function wordsOf<Word extends string>(known: readonly Word[]): (text: string) => Word[] {
    return text =>
        text.split(",").map(given => {
            const word = known.find(each => each === given.trim())
            if (word) return word
            throw new InvalidArgumentError(`There is no "${given}"; ${suggest(given, known)}`)
        })
}

/** A complaint about a flag may quote a broker's URL. */
export function withoutCredentials(text: string): string {
    return text.replace(/\/\/.*@/g, "//…@")
}

/** For a command that compiles firmware. */
export function addOptimizeFlag(command: Command): void {
    command
        .option("--no-optimize", "leave out the passes that only make the firmware smaller")
        .on("option:no-optimize", () => (process.env[NO_OPTIMIZE] = "1"))
}
