// Makes a compiled program small, and keeps its meaning. docs/performance.md lists the passes.
import type { Routine, Statement, Variable } from "../bytecode/code"
import { isPrivate, walk } from "../bytecode/code"
import { decode } from "../bytecode/decode"
import { encode } from "../bytecode/encode"
import { reachableRoutines } from "../bytecode/flow"
import { type StockDebug, StockSources } from "../bytecode/stock-sources"
import { mergeTails } from "./merge-tails"
import { readFromRegister, useNullishJumps } from "./result-register"
import { simplify } from "./simplify"
import { allocateSlots } from "./slots"

function sharedVariables(routines: Map<Routine, Statement[]>): Variable[] {
    const shared = new Set<Variable>()
    const note = ({ variable }: { variable?: Variable }): void => {
        if (variable && !isPrivate(variable)) shared.add(variable)
    }
    for (const statement of [...routines.values()].flat()) {
        note(statement)
        walk(statement, note)
    }
    return [...shared]
}

/** Throws UnknownShape for bytecode that it cannot be sure of. */
export function optimize(bytecode: Uint8Array, debug: StockDebug): ReturnType<typeof encode> {
    const code = decode(bytecode, new StockSources(debug))
    for (const routine of reachableRoutines(code.main).keys()) simplify(routine, () => false)
    const routines = reachableRoutines(code.main)
    const shared = sharedVariables(routines)
    for (const routine of routines.keys()) {
        allocateSlots(
            routine,
            shared.filter(({ owner }) => owner === routine),
        )
        useNullishJumps(routine)
        readFromRegister(routine)
        mergeTails(routine)
    }
    return encode(code)
}
