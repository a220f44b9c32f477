// Where the VM or the stock compiler silently differs from JavaScript, a user's code is compiled another way.
// weensy's library is written around these differences, and so does not pay for them.
import type TS from "typescript"
import { emitHelper, emitHelperCall } from "./helpers"
import { stock, type StockEmitter, type Value } from "./stock"
import { alternatives, isKind, operatorOf } from "./syntax"

const ARITHMETIC: Record<string, string> = { "+": "EXPR2_ADD", "-": "EXPR2_SUB", "*": "EXPR2_MUL", "/": "EXPR2_DIV" }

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
    switch (operator) {
        case "%":
            return emitArithmetic(emitter, operator, ...operands())
        case "%=":
            return emitUpdate(emitter, "%", expression)
        case "+=":
        case "-=":
        case "*=":
        case "/=":
            return isPlainValue(emitter, right) ? undefined : emitUpdate(emitter, operator[0], expression)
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

export function emitMendedCall(emitter: StockEmitter, call: TS.CallExpression): Value | undefined {
    const { Op } = stock()
    const { writer } = emitter
    const values = (): Value[] => call.arguments.map(each => emitter.emitExpr(each))
    const receiver = (): Value => emitter.emitExpr((call.expression as TS.PropertyAccessExpression).expression)
    const name = emitter.nodeName(call.expression)
    switch (name) {
        case "#Math.max":
        case "#Math.min":
            return emitHelperCall(emitter, name.slice("#Math.".length), emitter.emitArray(call.arguments))
        case "#Math.round":
        case "#Math.cbrt":
        case "#Math.random":
            return emitter.emitGenericCall([...call.arguments], emitHelper(emitter, name.slice("#Math.".length)))
        case "#isNaN":
            // The opcode alone takes `undefined`, which is what an absent reading is, for a number.
            if (call.arguments.length !== 1) return undefined
            return writer.emitExpr(Op.EXPR1_IS_NAN, writer.emitExpr(Op.EXPR1_UPLUS, values()[0]))
    }
    if (!stock().ts.isPropertyAccessExpression(call.expression)) return undefined
    if (name === "#Array.reduce" && call.arguments.length === 1)
        return emitHelperCall(emitter, "reduceFromFirst", receiver(), ...values())
    if (name === "#Array.sort" && call.arguments.length === 0) return emitHelperCall(emitter, "sortAsText", receiver())
    if (name === "#Array.keys") return emitHelperCall(emitter, "indices", receiver())
    return undefined
}
