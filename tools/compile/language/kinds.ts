// What a value in a user's code may be when the program runs, as far as its type and its form tell.
import type TS from "typescript"
import { isUsers } from "./files"
import { stock, type StockEmitter } from "./stock"
import { alternatives, bare, isAssigned, isConst, isKind, memberName, operatorOf, walk } from "./syntax"

export type Likelihood = "never" | "maybe" | "always"

const SHRINKING_METHODS = ["pop", "shift", "insert"]

function likelihood(
    emitter: StockEmitter,
    node: TS.Node,
    isOne: (type: TS.Type) => boolean,
    sample: object,
): Likelihood {
    const { checker } = emitter
    const { Optional } = stock().ts.SymbolFlags
    // An array may stand in for an interface, or a class, that asks for nothing that arrays lack.
    const mayBeOne = (type: TS.Type): boolean => {
        if (type.isIntersection()) return type.types.some(each => isOne(each) || isKind(each, "Instantiable"))
        if (!isKind(type, "Object")) return isKind(type, "Any", "Unknown", "Never", "Instantiable", "NonPrimitive")
        if (isArrayType(checker, type) || type.getStringIndexType() || type.getCallSignatures().length > 0) return false
        return type.getProperties().every(({ name, flags }) => flags & Optional || name in sample)
    }
    // A cast changes no value.
    const types = [node, bare(node)].flatMap(each => alternatives(checker, checker.getTypeAtLocation(each)))
    if (types.every(isOne)) return "always"
    return types.some(type => isOne(type) || mayBeOne(type)) ? "maybe" : "never"
}

function isArrayType(checker: TS.TypeChecker, type: TS.Type): boolean {
    const { ObjectFlags } = stock().ts
    if (!isKind(type, "Object")) return false
    const target = (type as TS.TypeReference).target ?? type
    if (target.symbol?.name === "Array" || target.objectFlags & ObjectFlags.Tuple) return true
    return (
        (target.objectFlags & ObjectFlags.Interface) !== 0 &&
        checker.getBaseTypes(target).some(base => isArrayType(checker, base))
    )
}

export function holdsArray(emitter: StockEmitter, node: TS.Node): Likelihood {
    return likelihood(emitter, node, type => isArrayType(emitter.checker, type), Array.prototype)
}

export function holdsText(emitter: StockEmitter, node: TS.Node): Likelihood {
    return likelihood(emitter, node, type => isKind(type, "StringLike"), String.prototype)
}

/** Whether each member of its type is of one of the kinds. */
export function isOfKind({ checker }: StockEmitter, node: TS.Node, ...kinds: (keyof typeof TS.TypeFlags)[]): boolean {
    return alternatives(checker, checker.getTypeAtLocation(bare(node))).every(type => isKind(type, ...kinds))
}

/** The variable of a `for` that only ever counts up. */
function isCounter(emitter: StockEmitter, { name, parent }: TS.VariableDeclaration): boolean {
    const { ts } = stock()
    let isSo = ts.isForStatement(parent.parent)
    if (!isSo) return false
    walk(parent.parent, node => {
        if (!ts.isIdentifier(node) || node.text !== name.getText() || !isAssigned(node)) return
        const change = node.parent
        const step =
            operatorOf(change) === "+=" ? emitter.constantFold((change as TS.BinaryExpression).right)?.val : undefined
        isSo &&= (change as TS.PostfixUnaryExpression).operator === ts.SyntaxKind.PlusPlusToken || isIndexValue(step)
    })
    return isSo
}

function isIndexValue(value: unknown): boolean {
    return typeof value === "number" && value === (value | 0) && value >= 0
}

/** Sure to be a whole number, and not negative. */
export function isIndex(emitter: StockEmitter, expression: TS.Node): boolean {
    const { ts } = stock()
    const node = bare(expression)
    const constant = emitter.constantFold(node)
    if (constant) return isIndexValue(constant.val)
    if (ts.isPropertyAccessExpression(node))
        return !ts.isOptionalChain(node) && /^#(Array|String|Buffer)(<T>)?\.length$/.test(emitter.nodeName(node) ?? "")
    if (ts.isBinaryExpression(node)) {
        const operator = operatorOf(node)
        if (operator === "&") return isIndexValue(emitter.constantFold(node.right)?.val)
        return (operator === "+" || operator === "*") && isIndex(emitter, node.left) && isIndex(emitter, node.right)
    }
    const declaration = ts.isIdentifier(node) ? emitter.getSymAtLocation(node)?.valueDeclaration : undefined
    if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return false
    const isEarlier = declaration.getSourceFile() === node.getSourceFile() && declaration.end <= node.pos
    const isSteady = isEarlier && (isConst(declaration) || isCounter(emitter, declaration))
    return isSteady && isIndex(emitter, declaration.initializer)
}

const shrinking = new WeakMap<TS.Program, boolean>()

/** Whether any code of the user's may make an array shorter. */
export function shrinksArrays({ tree }: StockEmitter): boolean {
    if (!shrinking.has(tree)) {
        let isSo = false
        for (const file of tree.getSourceFiles().filter(isUsers)) {
            walk(file, node => {
                const name = memberName(node) ?? ""
                isSo ||= SHRINKING_METHODS.includes(name) || (name === "length" && isAssigned(node))
            })
        }
        shrinking.set(tree, isSo)
    }
    return shrinking.get(tree)!
}
