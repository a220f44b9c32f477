// A method whose name has one definition becomes a plain function, which takes the object as its first argument.
// It then needs no place in a prototype, and can be inlined.
import { constant, contains, Expression, load, type Routine, type Statement, store, isPrivate } from "../bytecode/code"
import { MOST_ARGUMENTS, MOST_STACK_DEPTH } from "../bytecode/opcodes"
import { stackDepth } from "../bytecode/code"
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
function hasKnownReceiver({ node, routine }: Use, method: Routine): boolean {
    return (method.isLibrary && node.place.isLibrary) || (!!routine.self && node.args[0].variable === routine.self)
}

export function callDirectly(survey: Survey, changed: Set<Routine>): void {
    for (const { statement, name, method } of survey.members) {
        if (!method?.self || !survey.knowsAllUses(name!, method.isLibrary) || survey.isRuntimeName(name!)) continue
        if (survey.writes.get(name!)!.length > 1 || survey.references.get(method)!.length > 1) continue
        const reads = survey.reads.get(name!) ?? []
        const calls = reads.map(read => (hasKnownReceiver(read, method) ? callOf(read, survey) : undefined))
        if (calls.includes(undefined)) continue

        reads.forEach(({ node, statement, routine }, index) => {
            const callee = new Expression("function", [], node.place)
            callee.routine = method
            statement.args[0] = node.args[0]
            calls[index]!.args.unshift(callee)
            changed.add(routine)
        })
        method.takesThis = false
        if (reads.some(({ node }) => !node.hasObject)) checkReceiver(method, name!)
        statement.become("skip")
        changed.add(method).add(survey.code.setup)
    }
}

/** A call on `undefined` still throws, and before the method has done anything. */
function checkReceiver(method: Routine, name: string): void {
    const { place, live } = method.entry
    const check = new Expression("index", [load(method.self!, place), constant(name, place)], place)
    method.entry = store(undefined, check, place, method.entry)
    method.entry.live = live
    method.isSelfPresent = false
}
