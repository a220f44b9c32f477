// `@desktopOnly` and `@baked`: work that is done on the desktop, and that a board therefore need not carry.
import type TS from "typescript"
import { stock, type StockEmitter } from "./stock"
import { bare, hasTag, isKind } from "./syntax"

/** Whether this is a call of a `@desktopOnly` function, or the `start()` of one. */
export function isDesktopOnlyCall(emitter: StockEmitter, call: TS.CallExpression): boolean {
    const { ts } = stock()
    const callee = bare(call.expression)
    const isStart = ts.isPropertyAccessExpression(callee) && callee.name.text === "start"
    const candidates = isStart ? [callee, bare(callee.expression)] : [callee]
    return candidates.some(each => {
        const declaration = emitter.getSymAtLocation(each)?.valueDeclaration
        return declaration !== undefined && hasTag(declaration, "desktopOnly")
    })
}

/** The name under which the text of a `@baked` function is kept; undefined for any other node. */
export function bakingKey(emitter: StockEmitter, node: TS.Node | undefined): string | undefined {
    if (!node || !stock().ts.isFunctionDeclaration(node) || !hasTag(node, "baked")) return undefined
    return `${node.name?.text}() in ${emitter.relativePath(node.getSourceFile().fileName)}`
}

/** The key of the `@baked` function that returns this expression. */
export function bakingKeyOfResult(emitter: StockEmitter, expression: TS.Node): string | undefined {
    const { ts } = stock()
    if (!ts.isReturnStatement(expression.parent) || emitter.currChain.includes(expression)) return undefined
    return bakingKey(emitter, ts.findAncestor(expression.parent, ts.isFunctionLike))
}

/** Why the function cannot have its tag, with which a board would else do something other than the desktop. */
export function tagFault({ checker }: StockEmitter, declaration: TS.FunctionLikeDeclaration): string | undefined {
    const { ts } = stock()
    const result = (): TS.Type => checker.getSignatureFromDeclaration(declaration)!.getReturnType()
    if (hasTag(declaration, "desktopOnly") && !/^(void|Promise<void>|never)$/.test(checker.typeToString(result())))
        return "a @desktopOnly function must return nothing, as a board never calls it"
    if (!hasTag(declaration, "baked")) return undefined
    const isTopLevel = ts.isFunctionDeclaration(declaration) && ts.isSourceFile(declaration.parent)
    if (isTopLevel && declaration.parameters.length === 0 && isKind(result(), "StringLike")) return undefined
    return "@baked is for a top-level function that takes no arguments and returns a string"
}
