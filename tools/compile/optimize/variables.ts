// Globals and the variables of closures: one that never changes is its value, one that nothing reads is not kept, and
// one that only its own function uses is a local like any other.
import { constant, type Expression, isSame, isUndefined, type Routine, type Variable } from "../bytecode/code"
import { overwrite } from "./edits"
import type { Survey, Use } from "./survey"

/** To read a variable before its declaration is an error in JavaScript, so that case need not be kept. */
function onlyValue(variable: Variable, stores: Use[], load: Use): Expression | undefined {
    if (variable.owner?.parameters.includes(variable)) return undefined
    const values = stores.map(({ statement }) => statement.args[0])
    if (values.every(isUndefined)) return constant(undefined, load.node.place)
    const [first] = values
    const isPlain = first.op === "constant" || first.op === "function"
    const isDeclared = stores.some(({ statement }) => statement.isDeclaration)
    return isPlain && isDeclared && values.every(value => isSame(value, first)) ? first : undefined
}

function isFreshObject({ statement: { args, sources } }: Use): boolean {
    return sources.length === 1 && sources[0].op.startsWith("alloc") && sources[0].variable === args[0].variable
}

export function settleVariables({ loads, stores, code, references }: Survey, changed: Set<Routine>): void {
    for (const variable of new Set([...loads.keys(), ...stores.keys()])) {
        if (!variable.isShared) continue
        const reads = loads.get(variable) ?? []
        const writes = stores.get(variable) ?? []
        const home = variable.owner ?? code.main
        const value = reads.length > 0 ? onlyValue(variable, writes, reads[0]) : undefined
        if (value || reads.length === 0) {
            for (const { node } of reads) overwrite(node, value!)
            for (const { statement } of writes) statement.variable = undefined
            variable.isShared = false
        } else if ([...reads, ...writes].every(({ routine }) => routine === home)) {
            variable.isShared = false
            variable.owner = home
        }
        variable.isFixed =
            variable.isShared && writes.length <= 1 && writes.every(({ statement }) => statement.isDeclaration)
        variable.holdsObject ||= variable.isFixed && writes.some(isFreshObject)
        if (!variable.isShared) for (const { routine } of [...reads, ...writes]) changed.add(routine)
        // These two run once, so their frames need not be kept for the sake of their closures.
        else if (home === code.main || home === code.setup) variable.owner = undefined
    }
    for (const uses of references.values()) {
        for (const { node, routine } of uses) if (routine === code.main || routine === code.setup) node.op = "function"
    }
}
