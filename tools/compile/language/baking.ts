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

/** For `bakedItem`: where each text starts and where the last ends, in four bytes each, and then the texts. */
function packedList(key: string, baked: Record<string, string>): Uint8Array {
    const texts: Buffer[] = []
    while (baked[itemKey(key, texts.length)]) texts.push(Buffer.from(baked[itemKey(key, texts.length)]))
    const offsets = [4 * (texts.length + 1)]
    for (const { length } of texts) offsets.push(offsets.at(-1)! + length)
    return Buffer.concat([Buffer.from(Uint32Array.from(offsets).buffer), ...texts])
}

export function emitBakedBody(
    emitter: StockEmitter,
    key: string,
    { parameters }: TS.SignatureDeclaration,
    baked: Record<string, string>,
): void {
    const { writer } = emitter
    const value =
        parameters.length === 0
            ? writer.emitString(baked[itemKey(key, 0)])
            : emitHelperCall(
                  emitter,
                  "bakedItem",
                  writer.emitString(packedList(key, baked)),
                  emitter.emitExpr(parameters[0].name),
              )
    writer.emitStmt(stock().Op.STMT1_RETURN, value)
}
