// `x = test ? a : 0` becomes `x = 0; if (test) x = a`, which needs no jump over the second arm.
import { isPrivate, isUndefined, makeRoomBefore, RESULT, type Routine, type Statement } from "../bytecode/code"
import { analyse } from "./simplify"

function canComeFirst({ op, args, variable, sources, next }: Statement, branch: Statement): boolean {
    if (op !== "store" || !variable || !isPrivate(variable) || branch.live.includes(variable)) return false
    // `useNullishJumps` has a shorter form for that.
    if (variable === RESULT && isUndefined(args[0])) return false
    const isPlain = args[0].op === "constant" || args[0].op === "load"
    return isPlain && sources.length === 1 && next!.sources.length > 1
}

/** After `allocateSlots`. */
export function assignDefaultsFirst(routine: Routine): void {
    for (const branch of analyse(routine)) {
        if (branch.op !== "branch") continue
        const arm = [branch.target!, branch.next!].find(each => canComeFirst(each, branch))
        if (!arm) continue
        makeRoomBefore(branch)
        branch.become("store", arm.args, arm.variable)
        arm.become("skip")
    }
}
