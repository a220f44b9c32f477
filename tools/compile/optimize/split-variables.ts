// The compiler uses one temporary for many unrelated values. This gives each value a variable of its own.
import { type Expression, isPrivate, type Routine, type Statement, Variable, walk } from "../bytecode/code"

/** Assignments that reach the same read are joined into one group. */
class Group {
    private parent: Group = this
    variable?: Variable

    root(): Group {
        while (this.parent.parent !== this.parent) this.parent = this.parent.parent
        return this.parent
    }

    join(other: Group): void {
        this.root().parent = other.root()
    }
}

function reassignedVariables({ entry }: Routine, statements: Statement[]): Set<Variable> {
    const assigned = new Set(entry.live)
    const reassigned = new Set<Variable>()
    for (const { variable } of statements) {
        if (variable && isPrivate(variable)) (assigned.has(variable) ? reassigned : assigned).add(variable)
    }
    return reassigned
}

/** Needs liveness, and keeps it right. Returns whether it renamed anything. */
export function splitVariables(routine: Routine, statements: Statement[]): boolean {
    const reassigned = reassignedVariables(routine, statements)
    if (reassigned.size === 0) return false
    const arriving = statements.map(({ live }) =>
        live.map(variable => (reassigned.has(variable) ? new Group() : undefined)),
    )
    const assigned = statements.map(({ variable }) => (variable && reassigned.has(variable) ? new Group() : undefined))
    const groupAt = ({ rank, live }: Statement, variable: Variable): Group => arriving[rank][live.indexOf(variable)]!

    for (const { rank, live, sources, raisers } of statements) {
        arriving[rank].forEach((group, index) => {
            if (!group) return
            const variable = live[index]
            for (const source of sources)
                group.join(source.variable === variable ? assigned[source.rank]! : groupAt(source, variable))
            for (const raiser of raisers ?? []) group.join(groupAt(raiser, variable))
        })
    }

    // Parameters keep their names.
    routine.entry.live.forEach((variable, index) => {
        const group = arriving[0][index]
        if (group) group.root().variable = variable
    })
    const nameOf = (group: Group): Variable => (group.root().variable ??= new Variable(routine))
    let reader: Statement
    const rename = (part: Expression): void => {
        if (part.variable && reassigned.has(part.variable)) part.variable = nameOf(groupAt(reader, part.variable))
    }
    for (reader of statements) {
        const { rank } = reader
        walk(reader, rename)
        if (assigned[rank]) reader.variable = nameOf(assigned[rank])
        reader.live = reader.live.map((variable, index) =>
            arriving[rank][index] ? nameOf(arriving[rank][index]) : variable,
        )
    }
    return true
}
