// Code outside weensy may fetch or replace a method by a name that it builds at run time: `pump[command]()`.
import type { Expression, Routine, Statement, Variable } from "../bytecode/code"
import { isNumber } from "./effects"
import type { Use } from "./survey"

/** Finds out which variables hold only numbers, or only plain arrays and objects. */
class Contents {
    private readonly assumed = new Set<Variable>()

    constructor(
        private readonly assignments: (variable: Variable, user: Routine) => Pick<Use, "routine" | "statement">[],
        private readonly isMade: (statement: Statement, holds: (value: Expression) => boolean) => boolean,
    ) {}

    holds(expression: Expression, user: Routine): boolean {
        const { variable } = expression
        if (!variable || variable.owner?.parameters.includes(variable)) return false
        // A counter is a number if it is one at the start and after each step.
        if (this.assumed.has(variable)) return true
        this.assumed.add(variable)
        const isSo = this.assignments(variable, user).every(({ routine, statement }) =>
            this.isMade(statement, value => this.holds(value, routine)),
        )
        this.assumed.delete(variable)
        return isSo
    }
}

function givesNumber(value: Expression, holds: (value: Expression) => boolean): boolean {
    return value.op === "add" ? value.args.every(arg => givesNumber(arg, holds)) : isNumber(value) || holds(value)
}

/** `accesses` are the reads and writes outside the library whose key is no constant. */
export function mayReachMembers(
    accesses: Use[],
    routines: Map<Routine, Statement[]>,
    stores: Map<Variable, Use[]>,
): boolean {
    const assignments = (variable: Variable, routine: Routine): Pick<Use, "routine" | "statement">[] =>
        stores.get(variable) ??
        routines.get(routine)!.flatMap(statement => (statement.variable === variable ? { routine, statement } : []))
    const numbers = new Contents(assignments, ({ op, args }, holds) =>
        op === "store" ? givesNumber(args[0], holds) : op === "call" && args[0].op === "math_field",
    )
    const tables = new Contents(assignments, ({ op, args }, holds) =>
        op === "store" ? holds(args[0]) : op.startsWith("alloc"),
    )
    return accesses.some(
        ({ node: { args }, routine }) =>
            !givesNumber(args[1], value => numbers.holds(value, routine)) && !tables.holds(args[0], routine),
    )
}
