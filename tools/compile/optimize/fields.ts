// The library's fields whose names start with `_`: one that nothing sets is undefined, and one that nothing reads is
// not set. So a feature that a firmware does not declare is dropped whole. Other code may use such names for anything,
// as in JSON from outside, and is left alone.
import { constant, isUndefined, type Routine } from "../bytecode/code"
import { keepErrors, overwrite } from "./edits"
import { truthOf } from "./effects"
import type { Survey, Use } from "./survey"

function isTested({ parent }: Use): boolean {
    return parent.op === "branch" || parent.op === "not" || parent.op === "to_bool"
}

function isInternal(survey: Survey, name: string): boolean {
    return name.startsWith("_") && survey.knowsAllUses(name, true) && !survey.isRuntimeName(name)
}

/** An object literal may be meant for JSON, where every field shows. */
export function dropUnreadFields(survey: Survey, changed: Set<Routine>): void {
    for (const [name, writes] of survey.writes) {
        if (survey.reads.has(name) || !isInternal(survey, name)) continue
        for (const { statement, routine } of writes) {
            if (statement.op !== "index_set" || !statement.place.isLibrary || !statement.isOfThis) continue
            statement.become("store", [statement.args[2]])
            changed.add(routine)
        }
    }
}

export function foldUnwrittenFields(survey: Survey, changed: Set<Routine>): void {
    for (const [name, reads] of survey.reads) {
        if (!isInternal(survey, name)) continue
        const values = (survey.writes.get(name) ?? []).map(({ node }) => node.args[2])
        if (!values.every(value => value?.op === "constant" && truthOf(value.value) === false)) continue
        for (const read of reads) {
            const { node, statement, routine } = read
            if (!node.place.isLibrary || !(values.every(isUndefined) || isTested(read))) continue
            keepErrors(statement, node)
            overwrite(node, constant(undefined, node.place))
            changed.add(routine)
        }
    }
}
