// Drops what is computed and never used. An expression of the user's that may throw is still evaluated.
import { contains, type Expression, isPrivate, type Statement } from "../bytecode/code"
import { isLiveAfter } from "../bytecode/flow"
import { fillingOf } from "./array-literals"
import { canFail, isPureCall, mayThrow } from "./effects"

/** The smallest part of an expression that throws whenever the whole would. */
function failingPart(expression: Expression): Expression {
    const failing = expression.args.filter(mayThrow)
    return canFail(expression) || failing.length !== 1 ? expression : failingPart(failing[0])
}

/** A read that is only there to throw if its object is missing is needless where the next statement does the same. */
function isCheckedNext(check: Expression, { next, handler }: Statement): boolean {
    const object = check.op === "index" && check.args[1].op === "constant" ? check.args[0].variable : undefined
    if (!object || check.hasObject || next!.handler !== handler) return false
    if (next!.op === "index_set" && next!.args[0].variable === object) return true
    return contains(next!, part => {
        if (part.op !== "index" || part.args[0].variable !== object) return false
        part.hasObject = false
        return true
    })
}

/** The library never reads a field for the sake of an error. */
function mayThrowForUser(expression: Expression): boolean {
    return contains(expression, part => canFail(part) && !(part.op === "index" && part.place.isLibrary))
}

/** Whether the statement changed. */
function prune(statement: Statement): boolean {
    const { op, args, variable, next, target } = statement
    if (op === "branch" && next === target) {
        statement.become("store", args)
    } else if (op === "store" && variable && args[0].variable === variable) {
        statement.become("skip")
    } else if (variable && isPrivate(variable) && !isLiveAfter(statement, variable)) {
        statement.variable = undefined
    } else if (!variable && isPureCall(statement) && !args.some(mayThrow)) {
        statement.become("skip")
    } else if (variable || (op !== "store" && op !== "alloc_map" && op !== "alloc_array")) {
        return false
    } else if (op === "store" && mayThrowForUser(args[0])) {
        const check = failingPart(args[0])
        if (isCheckedNext(check, statement)) statement.become("skip")
        else if (check === args[0]) return false
        else args[0] = check
    } else {
        statement.become("skip")
    }
    prune(statement)
    return true
}

/** An array literal that nothing reads is not filled, and then not made. */
function emptyUnread(making: Statement): boolean {
    const filling = fillingOf(making)
    if (!filling || isLiveAfter(filling, making.variable!) || filling.args.slice(1).some(mayThrow)) return false
    filling.become("skip")
    return true
}

/** Nor is an object literal. */
function clearUnread(making: Statement): boolean {
    const { op, variable, handler } = making
    if (op !== "alloc_map" || !variable || !isPrivate(variable) || handler?.live.includes(variable)) return false
    const usesObject = (node: Expression): boolean => contains(node, part => part.variable === variable)
    const fillings: Statement[] = []
    for (let each = making; isLiveAfter(each, variable);) {
        each = each.next!
        if (each.sources.length > 1 || each.target || each.handler !== handler) return false
        if (!usesObject(each)) continue
        const [object, key, value] = each.args
        if (each.op !== "index_set" || object.variable !== variable || key.op !== "constant" || usesObject(value))
            return false
        fillings.push(each)
    }
    for (const filling of fillings) filling.become("store", [filling.args[2]])
    return fillings.length > 0
}

/** Needs liveness. */
export function dropDeadCode(statements: Statement[]): boolean {
    return (
        statements.filter(statement => emptyUnread(statement) || clearUnread(statement) || prune(statement)).length > 0
    )
}
