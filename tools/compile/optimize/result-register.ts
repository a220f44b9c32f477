// Further uses for the VM's result register, once the slots are given out.
import { isUndefined, RESULT, type Routine, Statement, type Variable, walk } from "../bytecode/code"
import { trace } from "../bytecode/flow"
import { analyse } from "./simplify"

/** `jump_if_nullish` tests the register, and makes it undefined if it jumps: all that `?.` needs, in two bytes. */
export function useNullishJumps(routine: Routine): void {
    for (const statement of analyse(routine)) {
        if (statement.op !== "branch") continue
        const isNegated = statement.args[0].op === "not"
        const test = isNegated ? statement.args[0].args[0] : statement.args[0]
        if (test.op !== "is_nullish") continue
        const [missing, present] = isNegated
            ? [statement.target!, statement.next!]
            : [statement.next!, statement.target!]
        const isInRegister = test.args[0].variable === RESULT
        const clears = missing.op === "store" && missing.variable === RESULT && isUndefined(missing.args[0])
        if (missing.live.includes(RESULT) || (!isInRegister && present.live.includes(RESULT))) continue
        // The jump cannot be turned round, so it is no gain where the code for a missing value should come first.
        if (!clears && present.sources.length > 1) continue

        const jump = new Statement("jump_if_nullish", [], statement.place)
        jump.next = present
        jump.target = clears ? missing.next : missing
        if (isInRegister) statement.become("skip")
        else statement.become("store", test.args, RESULT)
        statement.next = jump
    }
}

/** While a variable still equals the register, reading the register is shorter. */
export function readFromRegister(routine: Routine): void {
    const equalAfter: (Variable | undefined)[] = []
    for (const statement of trace(routine)) {
        const { op, args, variable, sources, raisers, rank } = statement
        const [first, ...others] = sources.map(source =>
            source.op === "jump_if_nullish" && source.target === statement ? undefined : equalAfter[source.rank],
        )
        let equal = rank > 0 && !raisers && others.every(other => other === first) ? first : undefined
        if (equal) {
            walk(statement, part => {
                if (part.variable === equal) part.variable = RESULT
            })
        }
        if (op === "store" && args[0].variable === RESULT && variable === RESULT) statement.become("skip")
        else if (op === "store" && args[0].variable === RESULT) equal = variable
        else if (op === "store" && variable === RESULT) equal = args[0].variable
        else if (variable === RESULT || variable === equal || op === "throw_jump" || op === "re_throw")
            equal = undefined
        // Other code changes a shared variable only during a call, and that changes the register too.
        equalAfter[rank] = equal
    }
}
