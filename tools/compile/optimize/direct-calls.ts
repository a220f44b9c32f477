// A method whose name has one definition becomes a plain function, which takes the object as its first argument.
// It then needs no place in a prototype, and can be inlined.
import { contains, Expression, isPrivate, type Routine, stackDepth, type Statement } from "../bytecode/code"
import { MOST_ARGUMENTS, MOST_STACK_DEPTH } from "../bytecode/opcodes"
import { keepErrors } from "./edits"
import { isOwnName, type Member } from "./members"
import type { Survey, Use } from "./survey"

/** The call that a read is for: the same statement, or a later one if the arguments had calls of their own. */
function callOf({ node, parent, statement, routine }: Use, survey: Survey): Statement | undefined {
    let call = statement
    let callee = node
    const { variable } = statement
    if (parent.op === "store" && variable && isPrivate(variable) && !routine.entry.live.includes(variable)) {
        const users = survey.routines.get(routine)!.filter(each => contains(each, part => part.variable === variable))
        if (users.length !== 2 || users[1].args.slice(1).some(arg => contains(arg, part => part.variable === variable)))
            return undefined
        call = users[1]
        callee = call.args[0]
        if (callee?.variable !== variable || call.variable === variable) return undefined
    }
    const hasRoom = call.args.length <= MOST_ARGUMENTS && stackDepth(call) < MOST_STACK_DEPTH
    return call.op === "call" && call.args[0] === callee && hasRoom ? call : undefined
}

/** Outside the library a value may be of any type, and calling what it lacks must throw. */
function hasKnownReceiver({ node, routine }: Use, { name, method }: Member): boolean {
    if (method!.isLibrary && (node.place.isLibrary || isOwnName(name!))) return true
    return !!routine.self && node.args[0].variable === routine.self
}

export function callDirectly(survey: Survey, changed: Set<Routine>): void {
    const checks: [Statement, Expression][] = []
    for (const member of survey.members) {
        const { statement, name, method } = member
        if (!method?.self || !survey.knowsAllUses(name!, method.isLibrary) || survey.isRuntimeName(name!)) continue
        if (survey.writes.get(name!)!.length > 1 || survey.references.get(method)!.length > 1) continue
        const reads = survey.reads.get(name!) ?? []
        const calls = reads.map(read => (hasKnownReceiver(read, member) ? callOf(read, survey) : undefined))
        if (calls.includes(undefined)) continue

        reads.forEach(({ node, statement, routine }, index) => {
            const callee = new Expression("function", [], node.place)
            callee.routine = method
            statement.args[0] = node.args[0]
            calls[index]!.args.unshift(callee)
            // A user's call on `undefined` still throws on the user's line. The library's throws in the method.
            if (!node.place.isLibrary) checks.push([statement, node])
            changed.add(routine)
        })
        method.takesThis = false
        statement.become("skip")
        changed.add(method).add(survey.code.setup)
    }
    for (const [statement, read] of checks) keepErrors(statement, read)
}
