// A `@baked` function gives the same text at every boot, so the build records it in a trial (sim/trial/baking.ts) and
// ships the text in place of the code. One that takes an index is a list of texts, which ends at the first empty one.
// One that gives a boolean becomes a constant, so that the code which it guards is left out.
import type TS from "typescript"
import { emitHelperCall } from "./helpers"
import { type Constant, stock, type StockEmitter, type Value } from "./stock"
import { hasTag, isKind } from "./syntax"

/** The name under which the text of a `@baked` function is kept; undefined for any other node. */
export function bakingKey(emitter: StockEmitter, node: TS.Node | undefined): string | undefined {
    if (!node || !stock().ts.isFunctionDeclaration(node) || !hasTag(node, "baked")) return undefined
    return `${node.name?.text}() in ${emitter.relativePath(node.getSourceFile().fileName)}`
}

/** The key of one text of a list. A function without an index has only the first. */
export function itemKey(key: string, index: number): string {
    return `${key} #${index}`
}

export function givesBoolean({ checker }: StockEmitter, declaration: TS.SignatureDeclaration): boolean {
    return isKind(checker.getSignatureFromDeclaration(declaration)!.getReturnType(), "BooleanLike")
}

/** The answer, if this is a call of a `@baked` function that gives a boolean, and the trial has made it. */
export function foldBakedCall(emitter: StockEmitter, call: TS.Node, baked: Record<string, string>): Constant | null {
    const { ts } = stock()
    if (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression) || call.arguments.length > 0) return null
    const declaration = emitter.getSymAtLocation(call.expression)?.valueDeclaration as
        TS.FunctionDeclaration | undefined
    const key = bakingKey(emitter, declaration)
    const text = key && baked[itemKey(key, 0)]
    return text !== undefined && givesBoolean(emitter, declaration!) ? { val: text !== "" } : null
}

/** At the start of the function, where its index is as the caller gave it. */
export function emitRecordingStart(emitter: StockEmitter, key: string, { parameters }: TS.SignatureDeclaration): void {
    const index = parameters.length > 0 ? [emitter.emitExpr(parameters[0].name)] : []
    emitHelperCall(emitter, "reportBaking", emitter.writer.emitString(key), ...index).ignore()
}

/** Tells the host the value, if the expression is what a `@baked` function returns. */
export function emitRecorded(emitter: StockEmitter, expression: TS.Node, value: Value): Value {
    const { ts } = stock()
    if (!ts.isReturnStatement(expression.parent) || emitter.currChain.includes(expression)) return value
    const key = bakingKey(emitter, ts.findAncestor(expression.parent, ts.isFunctionLike))
    return key ? emitHelperCall(emitter, "reportBaked", emitter.writer.emitString(key), value) : value
}

export function emitBakedBody(
    emitter: StockEmitter,
    key: string,
    { parameters }: TS.SignatureDeclaration,
    baked: Record<string, string>,
): void {
    const { Op, literal } = stock()
    const { writer } = emitter
    const emitReturn = (text: string): void => writer.emitStmt(Op.STMT1_RETURN, writer.emitString(text))
    if (parameters.length === 0) return emitReturn(baked[itemKey(key, 0)])
    for (let index = 0; baked[itemKey(key, index)]; index++) {
        const isAsked = writer.emitExpr(Op.EXPR2_EQ, emitter.emitExpr(parameters[0].name), literal(index))
        writer.emitIfAndPop(isAsked, () => emitReturn(baked[itemKey(key, index)]))
    }
    emitReturn("")
}
