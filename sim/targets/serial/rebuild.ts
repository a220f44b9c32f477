// In another clone of a project, the same sources give the same bytecode, and so the source map of a board's program.
import { InputError } from "../../../support/input-error"
import type { Program } from "../../../tools/compile/program"
import { loadProject } from "../../../tools/project/project"
import { WITH_UPDATES } from "../../../tools/update/enable"
import { buildForBoard } from "../../trial/build"

function unlessWrong<T>(make: () => T): T | undefined {
    try {
        return make()
    } catch (error) {
        if (!(error instanceof InputError)) throw error
    }
}

/** Each program that `weensy flash` could have put on a board. A build takes seconds, so it waits until it is needed. */
export function* flashablePrograms(root: string): Generator<Program> {
    const project = unlessWrong(() => loadProject(root))
    if (!project) return
    for (const name of Object.keys(project.boards)) {
        const build = unlessWrong(() => buildForBoard(project, name))
        if (build) yield build.program
        if (build?.board.family !== "esp32") continue
        const withUpdates = unlessWrong(() => buildForBoard(project, name, { epilogue: WITH_UPDATES }))
        if (withUpdates) yield withUpdates.program
    }
}
