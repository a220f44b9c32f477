// Where a program declares, reads or sets a function under one of the names that the library's methods have.
import type TS from "typescript"
import { isUsers } from "./files"
import { keptForLibrary } from "./remembered"
import { stock, type StockEmitter } from "./stock"
import { alternatives, bare, isAssigned, isConst, isKind } from "./syntax"

/** A class or an object literal: the declarations of each property that it has. */
export type Holder = Map<string, TS.Declaration[]>

const holderAt = keptForLibrary(
    ({ checker }: StockEmitter, node): Holder =>
        new Map(
            checker
                .getTypeAtLocation(node)
                .getProperties()
                .map(({ name, declarations = [] }) => [name, declarations]),
        ),
)

const mayBeFunction = keptForLibrary(({ checker }: StockEmitter, node) =>
    alternatives(checker, checker.getTypeAtLocation(node)).some(
        type =>
            isKind(type, "Any", "Unknown", "Never", "Instantiable", "NonPrimitive") ||
            type.getCallSignatures().length > 0 ||
            type.symbol?.name === "Function",
    ),
)

export class MethodUses {
    /** The classes, and the object literals that have such a function. */
    readonly holders: Holder[] = []
    readonly accesses: TS.PropertyAccessExpression[] = []
    /** The objects in which a user's code looks for a function by a computed key. */
    readonly keyed: TS.Node[] = []
    /** Names that are used in a way that the types do not follow. */
    readonly loose = new Set<string>()

    constructor(
        private readonly emitter: StockEmitter,
        private readonly names: Set<string>,
    ) {}

    note(node: TS.Node): void {
        const { ts } = stock()
        if (ts.isClassDeclaration(node)) this.noteHolder(node, node.members)
        else if (ts.isObjectLiteralExpression(node)) this.noteHolder(node, node.properties)
        else if (ts.isPropertyAccessExpression(node)) this.noteAccess(node)
        else if (ts.isElementAccessExpression(node)) this.noteKeyed(node)
        else if (ts.isBindingElement(node)) this.loosen(node.propertyName ?? node.name, node)
        else if (ts.isCallExpression(node)) this.noteAssign(node)
    }

    private namesFunction(name: TS.Node | undefined, value = name): name is TS.Identifier {
        return this.names.has((name as TS.Identifier | undefined)?.text ?? "") && mayBeFunction(this.emitter, value!)
    }

    private loosen(name: TS.Node | undefined, value = name): void {
        if (this.namesFunction(name, value)) this.loose.add(name.text)
    }

    /** A user may cast anything to one of the library's classes, as a stand-in. */
    private noteHolder(holder: TS.Node, members: readonly TS.NamedDeclaration[]): void {
        if (isUsers(holder)) for (const { name } of members) this.loosen(name)
        if (stock().ts.isClassDeclaration(holder) || members.some(({ name }) => this.namesFunction(name))) {
            this.holders.push(holderAt(this.emitter, holder))
        }
    }

    private noteAccess(access: TS.PropertyAccessExpression): void {
        if (!this.namesFunction(access.name, access)) return
        this.accesses.push(access)
        if (isAssigned(access) && isUsers(access)) this.loose.add(access.name.text)
    }

    private noteKeyed(access: TS.ElementAccessExpression): void {
        const key = bare(access.argumentExpression)
        if (stock().ts.isStringLiteralLike(key)) return this.loosen(key, access)
        if (!isUsers(access) || isKind(this.emitter.checker.getTypeAtLocation(key), "NumberLike")) return
        if (mayBeFunction(this.emitter, access) && !this.isTable(bare(access.expression)))
            this.keyed.push(bare(access.expression))
    }

    private noteAssign(call: TS.CallExpression): void {
        const { ts } = stock()
        const { expression } = call
        if (!ts.isPropertyAccessExpression(expression) || expression.name.text !== "assign") return
        for (const source of call.arguments.slice(1)) {
            for (const { name } of this.emitter.checker.getTypeAtLocation(source).getProperties()) this.loose.add(name)
        }
    }

    /** A `const` that is declared with a literal, or with parsed JSON. */
    private isTable(object: TS.Node): boolean {
        const { ts } = stock()
        const declaration = ts.isIdentifier(object) && this.emitter.getSymAtLocation(object)?.valueDeclaration
        if (!declaration || !ts.isVariableDeclaration(declaration) || !isConst(declaration)) return false
        const value = declaration.initializer && bare(declaration.initializer)
        if (!value || ts.isObjectLiteralExpression(value)) return value !== undefined
        return ts.isCallExpression(value) && this.emitter.nodeName(value.expression) === "#JSON.parse"
    }
}
