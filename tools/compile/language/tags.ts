// `@desktopOnly` marks checks that are run on the desktop, and that a board therefore need not carry.
import type TS from "typescript"
import { givesBoolean } from "./baking"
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

/** Why the function cannot have its tag, with which a board would else do something other than the desktop. */
export function tagFault(emitter: StockEmitter, declaration: TS.FunctionLikeDeclaration): string | undefined {
    const { ts } = stock()
    const { checker } = emitter
    const result = (): TS.Type => checker.getSignatureFromDeclaration(declaration)!.getReturnType()
    if (hasTag(declaration, "desktopOnly") && !/^(void|Promise<void>|never)$/.test(checker.typeToString(result())))
        return "a @desktopOnly function must return nothing, as a board never calls it"
    if (!hasTag(declaration, "baked")) return undefined
    const isTopLevel = ts.isFunctionDeclaration(declaration) && ts.isSourceFile(declaration.parent)
    const [index, ...others] = declaration.parameters
    const takesIndex = others.length === 0 && (!index || isKind(checker.getTypeAtLocation(index), "Number"))
    if (isTopLevel && takesIndex && isKind(result(), "StringLike")) return undefined
    if (isTopLevel && !index && givesBoolean(emitter, declaration)) return undefined
    return "@baked is for a top-level function that takes nothing and returns a string or a boolean, or turns an index into a string"
}
