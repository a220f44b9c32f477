// Carries what is known at compile time through the operators that guard code, so that the guarded code is not written.
import type TS from "typescript"
import { type Constant, stock, type StockEmitter } from "./stock"
import { isNegation, operatorOf } from "./syntax"

const UNDEFINED: Constant = { val: undefined }

const COMPARISONS: Record<string, (left: unknown, right: unknown) => boolean> = {
    "===": (left, right) => left === right,
    "!==": (left, right) => left !== right,
    "==": (left, right) => (left ?? null) === (right ?? null),
    "!=": (left, right) => (left ?? null) !== (right ?? null),
}

function isNothing(constant: Constant | null): boolean {
    return constant !== null && (constant.val === undefined || constant.val === null)
}

/** The operand that `&&`, `||` or `??` gives, if its left one is known. */
export function chosenOperand(emitter: StockEmitter, expression: TS.Node): TS.Node | undefined {
    const operator = operatorOf(expression)
    if (operator !== "&&" && operator !== "||" && operator !== "??") return undefined
    const { left, right } = expression as TS.BinaryExpression
    const known = emitter.constantFold(left)
    if (!known) return undefined
    const goesOn = operator === "??" ? isNothing(known) : Boolean(known.val) === (operator === "&&")
    return goesOn ? right : left
}

/** Whether a `?.` in this chain is known to end it. */
function isCutShort(emitter: StockEmitter, node: TS.Node): boolean {
    if (!stock().ts.isOptionalChain(node)) return false
    if ("questionDotToken" in node && node.questionDotToken && isNothing(emitter.constantFold(node.expression)))
        return true
    return isCutShort(emitter, node.expression)
}

/** What the stock compiler's folding does not see. */
export function foldGuard(emitter: StockEmitter, expression: TS.Node): Constant | null {
    const { ts } = stock()
    const fold = (node: TS.Node): Constant | null => emitter.constantFold(node)
    if (ts.isParenthesizedExpression(expression)) return fold(expression.expression)
    if (isCutShort(emitter, expression)) return UNDEFINED
    if (ts.isAsExpression(expression))
        return isNothing(fold(expression.expression)) ? fold(expression.expression) : null
    if (ts.isTypeOfExpression(expression)) {
        const operand = fold(expression.expression)
        return operand && operand.val === undefined ? { val: "undefined" } : null
    }
    if (isNegation(expression)) {
        const operand = fold(expression.operand)
        return operand && { val: !operand.val }
    }
    if (ts.isConditionalExpression(expression)) {
        const condition = fold(expression.condition)
        return condition && fold(condition.val ? expression.whenTrue : expression.whenFalse)
    }
    if (!ts.isBinaryExpression(expression)) return null
    const chosen = chosenOperand(emitter, expression)
    if (chosen) return fold(chosen)
    const operator = operatorOf(expression)!
    const [left, right] = [fold(expression.left), fold(expression.right)]
    if (!left || !right || !Object.hasOwn(COMPARISONS, operator)) return null
    const isSure = operator.length === 3 || isNothing(left) || isNothing(right)
    return isSure ? { val: COMPARISONS[operator](left.val, right.val) } : null
}
