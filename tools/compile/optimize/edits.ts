// Changes that the passes over the whole program have in common.
import { copy, copyFields, type Expression, makeRoomBefore, type Statement } from "../bytecode/code"
import { mayThrow } from "./effects"

/** In place, as its parent may have been moved since the survey. */
export function overwrite(node: Expression, value: Expression): void {
    node.op = value.op
    node.args = value.args
    copyFields(value, node)
}

/** Keeps, ahead of a statement, any error that a part which is about to be taken out of it may throw. */
export function keepErrors(statement: Statement, part: Expression): void {
    if (!mayThrow(part)) return
    makeRoomBefore(statement)
    statement.become("store", [copy(part)])
}
