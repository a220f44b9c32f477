// Where JavaScript turns a value into another kind by itself, and the VM does so differently or not at all.
import type TS from "typescript"
import { isUsers } from "./files"
import { emitHelperCall } from "./helpers"
import { holdsArray, holdsText, isOfKind } from "./kinds"
import { stock, type StockEmitter, type Value } from "./stock"
import { operatorOf } from "./syntax"

function becomesText(emitter: StockEmitter, node: TS.Node): boolean {
    const { parent } = node
    if (stock().ts.isTemplateSpan(parent)) return true
    const { left, right } = parent as TS.BinaryExpression
    return holdsArray(emitter, node) === "always" || holdsText(emitter, node === left ? right : left) === "always"
}

function isError({ checker }: StockEmitter, node: TS.Node): boolean {
    return !!checker.getTypeAtLocation(node).getProperty("__stack__")
}

/** By its own name, or through a namespace; an object that only has the type of a namespace does not count. */
function namesClass(emitter: StockEmitter, node: TS.Node): boolean {
    const { ts } = stock()
    const declaration = emitter.getSymAtLocation(node)?.valueDeclaration
    if (!declaration || !(ts.isClassDeclaration(declaration) || declaration.getSourceFile().isDeclarationFile))
        return false
    if (!ts.isPropertyAccessExpression(node)) return true
    const holder = ts.isIdentifier(node.expression) ? emitter.getSymAtLocation(node.expression) : undefined
    return !!holder && (holder.flags & ts.SymbolFlags.ValueModule) !== 0
}

/** The function in src/language that the value must pass through. */
function conversionOf(emitter: StockEmitter, node: TS.Node): string | undefined {
    const { ts } = stock()
    const { parent } = node
    const mayBeArray = (): boolean => isUsers(node) && holdsArray(emitter, node) !== "never"
    const mayBeText = (): boolean => isUsers(node) && holdsText(emitter, node) !== "never"
    if (ts.isSpreadElement(parent))
        return isUsers(node) && holdsArray(emitter, node) !== "always" ? "itemsOf" : undefined
    if (ts.isSpreadAssignment(parent)) {
        // Nearly any type of options could be an array's, and none is.
        const isPlain =
            !isUsers(node) || (holdsArray(emitter, node) !== "always" && !isOfKind(emitter, node, "Any", "StringLike"))
        return isPlain ? undefined : "fieldsOf"
    }
    if (ts.isNewExpression(parent) && parent.expression === node)
        return isUsers(node) && !namesClass(emitter, node) ? "unboundClass" : undefined
    if (ts.isForInStatement(parent)) return isUsers(node) ? "keysIfAny" : undefined
    if (ts.isPrefixUnaryExpression(parent))
        return parent.operator === ts.SyntaxKind.PlusToken && mayBeText() ? "toNumber" : undefined
    const isAdded = operatorOf(parent) === "+" || operatorOf(parent) === "+="
    if (!isAdded && !ts.isTemplateSpan(parent)) return undefined
    return (mayBeArray() || (isUsers(node) && isError(emitter, node))) && becomesText(emitter, node)
        ? "printable"
        : undefined
}

export function withConversions(Base: typeof StockEmitter): typeof StockEmitter {
    const { ts, Op, literal } = stock()
    return class extends Base {
        override emitExpr(expression: TS.Node): Value {
            if (ts.isOmittedExpression(expression)) return literal(undefined)
            // A chain is asked for again from within, and is converted once, as a whole.
            const conversion = this.currChain.includes(expression) ? undefined : conversionOf(this, expression)
            const value = super.emitExpr(expression)
            return conversion ? emitHelperCall(this, conversion, value) : value
        }

        /** `count++` gives a number, even if `count` held none. */
        override emitPostfixUnaryExpression(step: TS.PostfixUnaryExpression): Value {
            const before = super.emitPostfixUnaryExpression(step)
            if (!isUsers(step) || this.isIgnored(step)) return before
            // Kept, as the stock compiler frees only an outermost temporary when a comma drops the value.
            return this.writer.cacheValue(this.writer.emitExpr(Op.EXPR1_UPLUS, before)).finalEmit()
        }

        /** The subject of a user's `for … in` has become its keys. */
        override emitForInOrOfStatement(loop: TS.ForInOrOfStatement): void {
            const overItems = Object.create(loop, { kind: { value: ts.SyntaxKind.ForOfStatement } })
            super.emitForInOrOfStatement(isUsers(loop) ? overItems : loop)
        }
    }
}
