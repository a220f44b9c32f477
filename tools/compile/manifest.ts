// What the build has learned by running a firmware's declarations, and from which all leaving out follows.
// sim/trial/survey.ts takes it, language/manifest.ts marks what depends on it, and optimize/manifest.ts applies it.

/** A `@manifest` function that takes an index gives a list of texts, which ends before the first empty one. */
export type Answer = boolean | string | string[]

export interface Manifest {
    /** What each `@manifest` function gives, by its key. One that is missing stays as code. */
    answers: Record<string, Answer>
    /** The options that no declaration gives. */
    absentOptions: string[]
}

/** A `@manifest` function of one program. */
export interface Question {
    /** Its name and its file. */
    key: string
    /** A check gives nothing, and has its answer once the declarations have passed it. */
    kind: "check" | "value" | "list"
    /** Among the functions of the stock compiler's image. */
    index: number
}

/** What in a program a manifest may settle. */
export interface OpenQuestions {
    questions: Question[]
    /** The options that the library reads, and that the user's code never spells. */
    options: string[]
    /** The index of the function that reads a list of texts, if any question is a list. */
    listReader?: number
}

/** In the stock compiler's image, this is before the key of each read of an option. */
export const OPTION_MARK = "\x01option "

export function withoutMark(text: string): string {
    return text.startsWith(OPTION_MARK) ? text.slice(OPTION_MARK.length) : text
}
