// Runs a firmware's declarations once, on the desktop VM, and writes down the manifest. src/testing/survey.ts is the
// program's side.
import { HEAP_BYTES } from "../../tools/boards/definition"
import { compile, type CompileOptions } from "../../tools/compile/compile"
import type { Draft } from "../../tools/compile/draft"
import type { Cut } from "../../tools/compile/finish"
import { tooLarge } from "../../tools/compile/language/size"
import type { Answer, Manifest } from "../../tools/compile/manifest"
import { putAnswer, requestIn } from "./host-call"

/** For a program that is not the survey's: this file's functions are to do nothing. */
export const SURVEY_FILE = "testing/survey.ts"
export const SURVEY_MS = 15_000
/** A draft keeps much that the program will not, and whether that one fits is not for this run to say. */
export const ROOMY_HEAP_BYTES = 4 * HEAP_BYTES

/** A longer one is taken to have no end, and stays as code. */
const LONGEST_LIST = 1000

export interface Survey {
    manifest: Manifest
    /** What the top-level code does that may make a board's declarations differ, such as "waits". */
    doubt?: string
}

/** An entry whose declarations can be surveyed. */
export function surveyed(source: string): string {
    return `import { endTopLevel } from "weensy/src/testing/survey"\n${source}\nendTopLevel()\n`
}

export class Surveyor {
    isDone = false

    private readonly manifest: Manifest = { answers: {}, absentOptions: [] }
    private readonly waiting: Draft["questions"]
    private readonly pinsRead = new Set<number>()
    private isDeclaring = true
    private doubt?: string
    private asked!: { key: string; items?: string[] }
    /** Since the question was put, the program has taken in more than its declarations. */
    private isAnswerUnsure = false

    /** `isBare` is for a program whose parts have no drivers. */
    constructor(
        private readonly draft: Draft,
        private readonly isBare: boolean,
    ) {
        this.waiting = draft.questions.filter(({ kind }) => kind !== "check")
    }

    /** `busPins` are those that a driver makes inputs as it is declared, without looking at them. */
    result(busPins: (number | undefined)[] = []): Survey {
        const readsPin = [...this.pinsRead].some(gpio => !busPins.includes(gpio))
        return { manifest: this.manifest, doubt: this.doubt ?? (readsPin ? "reads a pin" : undefined) }
    }

    notePinRead(gpio: number): void {
        if (this.isDeclaring) this.pinsRead.add(gpio)
        this.isAnswerUnsure = true
    }

    /** The program has taken in something that will be another thing on a board. */
    private noteOutside(deed: string): void {
        if (this.isDeclaring) this.doubt ??= deed
        this.isAnswerUnsure = true
    }

    /** For the VM's option of this name. `others` gets the calls that are not the survey's. */
    onHostCall(bytes: Uint8Array, others?: (bytes: Uint8Array) => boolean): boolean {
        const [verb, value] = requestIn(bytes) ?? []
        const answer = this.answer(verb, value)
        if (answer !== undefined) putAnswer(bytes, answer)
        else if (!others?.(bytes)) this.noteOutside("draws a random number")
        else return true
        return answer !== undefined
    }

    private answer(verb: unknown, value: unknown): unknown {
        switch (verb) {
            case "outside":
                this.noteOutside(value as string)
                return true
            case "paused":
                this.noteOutside("waits")
                return this.isBare
            case "declared":
                return (this.isDeclaring = false)
            case "options":
                this.manifest.absentOptions = this.draft.options.filter(name => !(value as string[]).includes(name))
                return ` ${this.manifest.absentOptions.join(" ")} `
            case "question":
                if (value === 0) this.takeQuestion()
                this.isAnswerUnsure = false
                return true
            case "answer":
                return this.takeAnswer(value as Answer | null)
            case "surveyed":
                return (this.isDone = true)
        }
    }

    private takeQuestion(): void {
        const { key, kind } = this.waiting.shift()!
        this.asked = { key, items: kind === "list" ? [] : undefined }
    }

    /** Whether a list goes on. */
    private takeAnswer(value: Answer | null): boolean {
        if (this.isAnswerUnsure) return false
        const { key, items } = this.asked
        if (items && value) return items.push(value as string) < LONGEST_LIST
        if (items || value !== null) this.manifest.answers[key] = items ?? value!
        return false
    }
}

export interface Decision {
    cut: Pick<Cut, "manifest" | "ships">
    warnings: string[]
}

/**
 * Where the declarations may differ on a board, all code is kept, and the checks too if there is room. Only if that does
 * not fit does the manifest count, and the firmware then stops at a declaration that is not in it.
 */
export function decide({ manifest, doubt }: Survey, shipped: CompileOptions): Decision {
    const byManifest = { manifest, ships: true }
    if (!doubt) return { cut: byManifest, warnings: [] }
    const whole = [{ ships: false }, { ships: true }].find(
        cut => !tooLarge(compile({ ...shipped, ...cut, optimize: true, mayOverflow: true })),
    )
    if (whole) return { cut: whole, warnings: [] }
    const warning = `warning: the top-level code ${doubt}, so a board may declare other things than this build saw, and there is no room for the code of all that it might. Such a board drives no output, and says why. To be sure, do that inside an actor`
    return { cut: byManifest, warnings: [warning] }
}
