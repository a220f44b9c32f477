// Small questions about the syntax tree and its types.
import type TS from "typescript"
import { stock } from "./stock"

const ASSIGNMENT = /^([^=!<>]*|<<|>>>?)=$/

/** Visits a node and all below it, but for those below one for which `visit` gives false. */
export function walk(node: TS.Node, visit: (node: TS.Node) => boolean | void): void {
    if (visit(node) !== false) node.forEachChild(child => walk(child, visit))
}

/** Without the parentheses and casts around it. */
export function bare(node: TS.Node): TS.Node {
    const { ts } = stock()
    const isWrapper =
        ts.isParenthesizedExpression(node) ||
        ts.isAsExpression(node) ||
        ts.isNonNullExpression(node) ||
        ts.isTypeAssertionExpression(node)
    return isWrapper ? bare(node.expression) : node
}

/** With the parentheses and casts around it. */
export function outermost(node: TS.Node): TS.Node {
    return bare(node.parent) === bare(node) ? outermost(node.parent) : node
}

export type Access = TS.PropertyAccessExpression | TS.ElementAccessExpression

export function isAccess(node: TS.Node): node is Access {
    const { ts } = stock()
    return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)
}

/** The name in `holder.name` or `holder["name"]`. */
export function memberName(node: TS.Node): string | undefined {
    const { ts } = stock()
    if (ts.isPropertyAccessExpression(node)) return node.name.text
    const key = ts.isElementAccessExpression(node) ? node.argumentExpression : undefined
    return key && ts.isStringLiteralLike(key) ? key.text : undefined
}

/** The operator of a binary expression as it is written, such as `&&`. */
export function operatorOf(node: TS.Node): string | undefined {
    const { ts } = stock()
    return ts.isBinaryExpression(node) ? ts.tokenToString(node.operatorToken.kind) : undefined
}

export function isNegation(node: TS.Node): node is TS.PrefixUnaryExpression {
    const { ts } = stock()
    return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken
}

export function isAssigned(node: TS.Node): boolean {
    const { ts } = stock()
    const { parent } = node
    // A place in a pattern is assigned if the pattern is.
    const isInArray = ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)
    const isField = ts.isPropertyAssignment(parent)
        ? parent.initializer === node
        : ts.isShorthandPropertyAssignment(parent)
    if (isInArray || isField || ts.isObjectLiteralExpression(parent) || outermost(node) !== node)
        return isAssigned(parent)
    if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
        return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken
    return ASSIGNMENT.test(operatorOf(parent) ?? "") && (parent as TS.BinaryExpression).left === node
}

export function hasTag(declaration: TS.Node, tag: string): boolean {
    const { ts } = stock()
    return ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === tag)
}

export function isConst(declaration: TS.Declaration): boolean {
    const { ts } = stock()
    return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0
}

/** Whether the type is of one of the kinds, as `ts.TypeFlags` names them. */
export function isKind(type: TS.Type, ...kinds: (keyof typeof TS.TypeFlags)[]): boolean {
    const { TypeFlags } = stock().ts
    return kinds.some(kind => (type.flags & TypeFlags[kind]) !== 0)
}

/** The members of a union, with a type parameter replaced by its constraint. */
export function alternatives(checker: TS.TypeChecker, type: TS.Type): TS.Type[] {
    const known = (isKind(type, "Instantiable") && checker.getBaseConstraintOfType(type)) || type
    return known.isUnion() ? known.types.flatMap(each => alternatives(checker, each)) : [known]
}

/** `file:line`, with the file as `relativePath` names it. */
export function placeOf(node: TS.Node, relativePath: (path: string) => string): string {
    const file = node.getSourceFile()
    return `${relativePath(file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`
}
