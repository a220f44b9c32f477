// Where all calls of a function are known: drops a parameter that it never reads, or that is the same at every call,
// and a result that no caller wants, or that is always the same.
import {
    constant,
    copy,
    type Expression,
    isPrivate,
    isSame,
    isUndefined,
    type Routine,
    type Statement,
    store,
} from "../bytecode/code"
import { mayThrow } from "./effects"
import { isCallee, type Survey, type Use } from "./survey"

/** A base class is called bound to the new object. */
function isCall(use: Use): boolean {
    const { node, parent, statement } = use
    return (
        isCallee(use) ||
        (parent.op === "bind" && parent.args[0] === node && isCallee({ ...use, node: parent, parent: statement }))
    )
}

function trimParameters(routine: Routine, calls: Statement[]): boolean {
    const { parameters, entry } = routine
    const first = routine.takesThis ? 1 : 0
    const count = parameters.length
    for (let index = count - 1; index >= first; index--) {
        const parameter = parameters[index]
        const position = 1 + index - first
        const given = calls.map(({ args, place }): Expression => args[position] ?? constant(undefined, place))
        const isUnread = isPrivate(parameter) && !entry.live.includes(parameter) && !given.some(mayThrow)
        const isAlike =
            (given[0].op === "constant" || given[0].op === "function") && given.every(each => isSame(each, given[0]))
        if (!isUnread && !isAlike) continue
        if (!isUnread) {
            routine.entry = store(parameter, copy(given[0], entry.place), entry.place, routine.entry)
            routine.entry.isDeclaration = true
        }
        if (parameter === routine.self) routine.self = undefined
        parameters.splice(index, 1)
        for (const { args } of calls) args.splice(position, 1)
    }
    for (const { args } of calls) while (args.length > 1 && isUndefined(args.at(-1)!)) args.pop()
    return parameters.length < count
}

function dropResults(statements: Statement[]): boolean {
    const returns = statements.filter(({ op, args }) => op === "return" && !isUndefined(args[0]) && !mayThrow(args[0]))
    for (const { args, place } of returns) args[0] = constant(undefined, place)
    return returns.length > 0
}

function onlyResult(statements: Statement[]): Expression | undefined {
    const [first, ...others] = statements.flatMap(({ op, args }) => (op === "return" ? args : []))
    return first?.op === "constant" && others.every(each => isSame(each, first)) ? first : undefined
}

/** Each caller takes the constant for itself, and so no longer wants the result. */
function shareResult(result: Expression, uses: Use[], changed: Set<Routine>): void {
    for (const { statement, routine } of uses) {
        if (!statement.variable) continue
        statement.next = store(statement.variable, copy(result, statement.place), statement.place, statement.next)
        statement.variable = undefined
        changed.add(routine)
    }
}

export function trimCalls(survey: Survey, changed: Set<Routine>): void {
    const areClassesFetched = survey.reads.has("constructor")
    for (const [routine, uses] of survey.references) {
        if (routine.hasRest || (routine.isConstructor && areClassesFetched) || !uses.every(isCall)) continue
        const calls = uses.map(({ statement }) => statement)
        const result = routine.isConstructor ? undefined : onlyResult(survey.routines.get(routine)!)
        if (result) shareResult(result, uses, changed)
        if (
            !routine.isConstructor &&
            calls.every(({ variable }) => !variable) &&
            dropResults(survey.routines.get(routine)!)
        ) {
            changed.add(routine)
        }
        if (!trimParameters(routine, calls)) continue
        changed.add(routine)
        for (const use of uses) changed.add(use.routine)
    }
}
