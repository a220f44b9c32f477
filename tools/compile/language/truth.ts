// The VM takes every number that is not a 32-bit integer for false. Wherever the types allow such a number, the test
// is written another way, so that it is true or false as in JavaScript.
import type TS from "typescript"
import { keptForLibrary } from "./remembered"
import { type Kept, stock, type StockEmitter, type Value } from "./stock"
import { alternatives, bare, isConst, isKind, isNegation, operatorOf } from "./syntax"

/** `sound` is for what the VM tests rightly, `number` for numbers, booleans and nothing, `mixed` for the rest. */
type Test = "sound" | "number" | "mixed"

const WHOLE_OPERATORS = ["&", "|", "^", "<<", ">>"]

function isLogical(node: TS.Node): node is TS.BinaryExpression {
    const operator = operatorOf(node)
    return operator === "&&" || operator === "||"
}

/** Whether all that matters of this expression is its truth. */
function isTested(node: TS.Node): boolean {
    const { ts } = stock()
    const { parent } = node
    if (ts.isParenthesizedExpression(parent) || isLogical(parent)) return isTested(parent)
    if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return parent.expression === node
    if (ts.isForStatement(parent) || ts.isConditionalExpression(parent)) return parent.condition === node
    return isNegation(parent)
}

function mayBeFraction(checker: TS.TypeChecker, type: TS.Type): boolean {
    if (type.isNumberLiteral()) return type.value !== (type.value | 0)
    if (type.isIntersection()) {
        const members = type.types.flatMap(each => alternatives(checker, each))
        const mayAllBe = type.types.every(each => alternatives(checker, each).some(one => mayBeFraction(checker, one)))
        return mayAllBe || members.some(each => isKind(each, "NumberLike"))
    }
    if (isKind(type, "StringLike")) return false
    if (!isKind(type, "Object")) return isKind(type, "NumberLike", "Any", "Unknown", "Instantiable", "Never")
    // A number is also a `{}`, a `Number` and an `Object`.
    const hasOwnShape = type.getProperties().some(({ name }) => name !== "constructor")
    return !hasOwnShape && type.getCallSignatures().length === 0 && !type.getStringIndexType()
}

/** A cast changes no value, and a narrowed variable may have been assigned since by another function. */
function widestType(emitter: StockEmitter, expression: TS.Node): TS.Type {
    const { checker } = emitter
    const inner = bare(expression)
    const declaration = stock().ts.isIdentifier(inner) ? emitter.getSymAtLocation(inner)?.valueDeclaration : undefined
    return checker.getTypeAtLocation(declaration && !isConst(declaration) ? declaration : inner)
}

const testFor = keptForLibrary((emitter: StockEmitter, expression): Test => {
    const inner = bare(expression)
    if (WHOLE_OPERATORS.includes(operatorOf(inner) ?? "")) return "sound"
    const types = alternatives(emitter.checker, widestType(emitter, expression))
    if (!types.some(type => mayBeFraction(emitter.checker, type))) return "sound"
    if (/^#(Array|String|Buffer)(<T>)?\.length$/.test(emitter.nodeName(inner) ?? "")) return "sound"
    const isNumeric = types.every(type => isKind(type, "NumberLike", "BooleanLike", "VoidLike", "Null"))
    return isNumeric ? "number" : "mixed"
})

/** `0 < abs(x)` is false for 0, NaN, null, undefined and false, and takes three bytes. */
function emitTruth({ writer }: StockEmitter, test: Test, read: () => Value): Value {
    const { Op, literal } = stock()
    if (test === "sound") return read()
    const isNonZero = writer.emitExpr(Op.EXPR2_LT, literal(0), writer.emitExpr(Op.EXPR1_ABS, read()))
    if (test === "number") return isNonZero
    return writer.emitExpr(Op.EXPR2_BIT_OR, isNonZero, writer.emitExpr(Op.EXPR1_TO_BOOL, read()))
}

/** The truth of an expression in a condition; undefined for any other, and for one that needs no care. */
export function emitCondition(emitter: StockEmitter, expression: TS.Node, emitValue: () => Value): Value | undefined {
    const { ts, literal } = stock()
    if (!isTested(expression) || emitter.currChain.includes(expression)) return undefined
    const constant = emitter.constantFold(expression)
    if (constant) return literal(Boolean(constant.val))
    // Their operands are conditions too.
    if (ts.isParenthesizedExpression(expression) || isLogical(expression)) return undefined
    const test = testFor(emitter, expression)
    if (test !== "mixed" || ts.isIdentifier(expression)) return emitTruth(emitter, test, emitValue)
    const kept = emitter.writer.cacheValue(emitValue())
    let readsLeft = 2
    return emitTruth(emitter, test, () => (--readsLeft > 0 ? kept.emit() : kept.finalEmit()))
}

/** Whether `left`, whose value is kept, makes the operator go on to its right side. */
function emitGoesOn(emitter: StockEmitter, operator: string, left: TS.Node, kept: Kept): Value {
    const { Op } = stock()
    if (operator === "??") return emitter.writer.emitExpr(Op.EXPR1_IS_NULLISH, kept.emit())
    const truth = emitTruth(emitter, testFor(emitter, left), () => kept.emit())
    return operator === "&&" ? truth : emitter.writer.emitExpr(Op.EXPR1_NOT, truth)
}

/** `a && b` and `a || b` where the value matters, as in `reading || 20`. */
export function emitLogical(emitter: StockEmitter, expression: TS.Node): Value | undefined {
    if (!isLogical(expression) || isTested(expression)) return undefined
    const { left, right } = expression
    if (testFor(emitter, left) === "sound") return undefined
    const result = emitter.writer.cacheValue(emitter.emitExpr(left), true)
    emitter.writer.emitIfAndPop(emitGoesOn(emitter, operatorOf(expression)!, left, result), () =>
        result.store(emitter.emitExpr(right)),
    )
    return result.finalEmit()
}

/** `a ||= b`, `a &&= b` and `a ??= b`, which the stock compiler refuses. */
export function emitLogicalAssignment(emitter: StockEmitter, expression: TS.Node): Value | undefined {
    const operator = operatorOf(expression)
    if (operator !== "||=" && operator !== "&&=" && operator !== "??=") return undefined
    const { left, right } = expression as TS.BinaryExpression
    const target = emitter.emitAssignmentTarget(left)
    const result = emitter.writer.cacheValue(target.read(), true)
    emitter.writer.emitIfAndPop(emitGoesOn(emitter, operator.slice(0, 2), left, result), () => {
        result.store(emitter.emitExpr(right))
        target.write(result.emit())
    })
    target.free()
    return result.finalEmit()
}
