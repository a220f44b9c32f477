// Takes the manifest, in the build's one run of a firmware's declarations. sim/trial/survey.ts is the host's side.
import * as ds from "@devicescript/core"
import { boardId } from "../net/text"
import { allActuators } from "../parts/actuator"
import { endSurvey, watchDeclarations } from "../parts/manifest"
import { allSensors } from "../parts/sensor"
import { ask } from "./host"

type Question = (index: number) => boolean | string
type Natives = Record<string, (value?: unknown) => unknown>

/** Time for the tree to start, and for the mind to tie its declarations together. */
const START_MS = 12_000
const OPTIONS_BYTES = 2048

const outlines: string[] = []
const declared: object[] = []

/**
 * The compiler fills this with each `@manifest` function of the program that gives a value.
 * @questions
 */
function questions(): Question[] {
    return []
}

/** What this gives may be another thing on a board, and so may all that is worked out from it. */
function reportCalls(natives: unknown, name: string): void {
    const native = (natives as Natives)[name]
    ;(natives as Natives)[name] = value => {
        ask(["outside", `calls ${name}()`])
        return native(value)
    }
}

/** In a test build nothing serves the simulated parts during this run. */
function wireIdleParts(): void {
    allSensors().forEach(part => {
        if (!part.driver() && !part.isDerived()) part.wire({ read: () => part.typical() })
    })
    for (const part of allActuators()) if (!part.driver()) part.wire({ write: () => {} })
}

/** Read last, as options may be added to an object after it was handed over. */
function givenOptions(): string[] {
    const given: string[] = []
    for (const options of declared as Record<string, unknown>[]) {
        for (const key of Object.keys(options)) if (options[key] !== undefined && !given.includes(key)) given.push(key)
    }
    return given
}

async function answer(question: Question): Promise<void> {
    try {
        for (let index = 0; ask(["question", index]) && ask(["answer", question(index)]); index++) await ds.sleep(0)
    } catch {
        // It has no answer in this firmware, and so stays as code.
    }
}

/** Runs at the top level's first wait, or at its end. */
async function survey(): Promise<void> {
    if (ask<boolean>(["paused"])) wireIdleParts()
    await ds.sleep(START_MS)
    endSurvey({ outlines, absentOptions: ask<string>(["options", givenOptions()], OPTIONS_BYTES) })
    for (const question of questions()) await answer(question)
    ask(["surveyed"])
}

function beginSurvey(): void {
    watchDeclarations((options, outline) => {
        declared.push(options)
        if (outline) outlines.push(outline)
    })
    // The library declares nothing by the id, and keeps it from here on.
    boardId()
    for (const name of ["deviceIdentifier", "isSimulator", "_dcfgString"]) reportCalls(ds, name)
    for (const name of ["random", "randomInt"]) reportCalls(Math, name)
    survey.start()
}

export function endTopLevel(): void {
    ask(["declared"])
}

beginSurvey()
