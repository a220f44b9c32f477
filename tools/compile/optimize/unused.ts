// Drops the methods that nothing names, and the classes of which no object is ever made.
import { constant, type Routine } from "../bytecode/code"
import { keepErrors, overwrite } from "./edits"
import type { Survey } from "./survey"

export function dropUnused(survey: Survey, changed: Set<Routine>): void {
    for (const { statement } of survey.unusedMembers) {
        statement.become("skip")
        changed.add(survey.code.setup)
    }
    for (const { node, parent, statement, routine } of survey.instanceTests) {
        if (survey.routines.has(node.routine!)) continue
        keepErrors(statement, parent.args[0])
        overwrite(parent, constant(false, parent.place))
        changed.add(routine)
    }
}
