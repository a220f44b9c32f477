// The operators that the VM or the stock compiler silently gets wrong, compiled another way in a user's code.
import type TS from "typescript"
import { emitHelperCall } from "./helpers"
import { stock, type StockEmitter, type Value } from "./stock"
import { alternatives, isKind, operatorOf } from "./syntax"

const ARITHMETIC: Record<string, string> = {
    "+": "EXPR2_ADD",
    "-": "EXPR2_SUB",
    "*": "EXPR2_MUL",
    "/": "EXPR2_DIV",
    "&": "EXPR2_BIT_AND",
    "|": "EXPR2_BIT_OR",
    "^": "EXPR2_BIT_XOR",
    "<<": "EXPR2_SHIFT_LEFT",
    ">>": "EXPR2_SHIFT_RIGHT",
    ">>>": "EXPR2_SHIFT_RIGHT_UNSIGNED",
}

function mayBeText({ checker }: StockEmitter, operand: TS.Node): boolean {
    return alternatives(checker, checker.getTypeAtLocation(operand)).some(type =>
        isKind(type, "StringLike", "Any", "Unknown", "Instantiable"),
    )
}

function emitArithmetic(emitter: StockEmitter, operator: string, left: Value, right: Value): Value {
    if (operator === "%") return emitHelperCall(emitter, "remainder", left, right)
    return emitter.writer.emitExpr(stock().Op[ARITHMETIC[operator]], left, right)
}

/** In `total += next()`, the stock compiler reads `total` after the call, which may have changed it. */
function emitUpdate(emitter: StockEmitter, operator: string, { left, right }: TS.BinaryExpression): Value {
    const target = emitter.emitAssignmentTarget(left)
    const result = emitter.writer.cacheValue(emitArithmetic(emitter, operator, target.read(), emitter.emitExpr(right)))
    target.write(result.emit())
    target.free()
    return result.finalEmit()
}

function isPlainValue(emitter: StockEmitter, node: TS.Node): boolean {
    return stock().ts.isIdentifier(node) || emitter.constantFold(node) !== null
}

export function emitMendedOperator(emitter: StockEmitter, expression: TS.BinaryExpression): Value | undefined {
    const { left, right } = expression
    const operator = operatorOf(expression)!
    const operands = (): [Value, Value] => [emitter.emitExpr(left), emitter.emitExpr(right)]
    const updating = operator.slice(0, -1)
    if (operator.endsWith("=") && updating in ARITHMETIC)
        return isPlainValue(emitter, right) ? undefined : emitUpdate(emitter, updating, expression)
    switch (operator) {
        case "%":
            return emitArithmetic(emitter, operator, ...operands())
        case "%=":
            return emitUpdate(emitter, "%", expression)
        case "<":
        case "<=":
        case ">":
        case ">=": {
            if (!mayBeText(emitter, left) || !mayBeText(emitter, right)) return undefined
            const [lesser, greater] = operator[0] === "<" ? operands() : operands().reverse()
            return emitHelperCall(emitter, operator.endsWith("=") ? "isAtMost" : "isLess", lesser, greater)
        }
    }
}
