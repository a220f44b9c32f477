// `@declared` on an interface of options: a property that nothing in the program writes is `undefined` at compile time.
// A property counts as written if
// - the user's code writes one of that name, to any object;
// - the library writes one of that name to an object that could pass for the interface;
// - or an object of unknown content, such as parsed JSON, may arrive as the interface.
import type TS from "typescript"
import { isUsers } from "./files"
import { walkReachable } from "./reachable"
import { isAssignable, stock, type StockEmitter } from "./stock"
import { alternatives, bare, hasTag, isAssigned, isConst, isKind, operatorOf } from "./syntax"

const KEYED_WRITERS = ["#ObjectConstructor.assign", "#ObjectConstructor.setPrototypeOf"]

export class DeclaredOptions {
    /** The optional properties of `@declared` interfaces that have not been seen written. */
    private readonly unwritten = new Set<TS.Declaration>()
    private readonly byName = new Map<string, TS.PropertySignature[]>()
    /** `{ restMs: options.restMs }` writes its property only if something writes the one that it copies. */
    private readonly copies: { from: TS.Node; to: TS.Declaration }[] = []
    /** The types as which a user's `const` with a literal is handed over. */
    private readonly constantTypes: TS.Type[] = []
    private readonly opened = new Set<TS.Type>()
    private writesByKey = false

    constructor(
        private readonly emitter: StockEmitter,
        program: TS.Program,
    ) {
        const { ts } = stock()
        const files = program.getSourceFiles().filter(file => !file.isDeclarationFile)
        for (const statement of files.flatMap(file => [...file.statements])) {
            if (!ts.isInterfaceDeclaration(statement) || !hasTag(statement, "declared")) continue
            for (const member of statement.members.filter(ts.isPropertySignature)) {
                if (!member.questionToken || !ts.isIdentifier(member.name)) continue
                this.unwritten.add(member)
                this.byName.set(member.name.text, [...(this.byName.get(member.name.text) ?? []), member])
            }
        }
        if (this.unwritten.size === 0) return
        walkReachable(emitter, files, node => {
            this.noteWrite(node)
            this.noteArrival(node)
        })
        for (const type of this.constantTypes) {
            if (this.writesByKey) this.open(type)
            else for (const inner of this.typesWithin(type)) this.open(inner)
        }
        for (let before = Infinity; this.unwritten.size < before;) {
            before = this.unwritten.size
            for (const { from, to } of this.copies) if (!this.isNeverWritten(from)) this.unwritten.delete(to)
        }
    }

    /** Whether the expression reads a property that nothing writes, and does nothing else. */
    isNeverWritten(read: TS.Node): boolean {
        const declarations = this.propertyRead(read)?.declarations ?? []
        // What a user's code holds under one of the library's types may have come from anywhere.
        const isKnown = (each: TS.Declaration): boolean => this.unwritten.has(each) && (isUsers(each) || !isUsers(read))
        return declarations.length > 0 && declarations.every(isKnown)
    }

    /** The property in `options.restMs`, or behind the `restMs` of `const { restMs } = options`. */
    private propertyRead(read: TS.Node): TS.Symbol | undefined {
        const { ts } = stock()
        const { checker } = this.emitter
        if (ts.isPropertyAccessExpression(read)) {
            if (!this.byName.has(read.name.text) || !isPath(read.expression)) return undefined
            return this.propertyOf(checker.getTypeAtLocation(read.expression), read.name.text)
        }
        if (!ts.isIdentifier(read) || !this.byName.has(read.text)) return undefined
        const isShorthand = ts.isShorthandPropertyAssignment(read.parent)
        const variable = isShorthand
            ? checker.getShorthandAssignmentValueSymbol(read.parent)
            : checker.getSymbolAtLocation(read)
        const binding = variable?.valueDeclaration
        if (!binding || !ts.isBindingElement(binding) || !isConst(binding)) return undefined
        if (binding.propertyName || binding.dotDotDotToken || binding.initializer) return undefined
        return this.propertyOf(checker.getTypeAtLocation(binding.parent), read.text)
    }

    private propertyOf(type: TS.Type, name: string): TS.Symbol | undefined {
        return this.emitter.checker.getApparentType(type).getProperty(name)
    }

    private noteWrite(node: TS.Node): void {
        const { ts } = stock()
        const { checker } = this.emitter
        if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
            const holder = (): TS.Type | undefined => checker.getContextualType(node.parent)
            const key = ts.isComputedPropertyName(node.name) ? node.name.expression : node.name.text
            this.write(node, key, holder, ts.isPropertyAssignment(node) ? node.initializer : node.name)
        } else if (ts.isClassElement(node) || ts.isParameterPropertyDeclaration(node, node.parent)) {
            const holder = (): TS.Type => checker.getTypeAtLocation(ts.findAncestor(node, ts.isClassLike)!)
            if (node.name && "text" in node.name) this.write(node, node.name.text, holder)
        } else if (ts.isCallExpression(node) && KEYED_WRITERS.includes(this.emitter.nodeName(node.expression) ?? "")) {
            if (isUsers(node)) this.write(node, node, () => checker.getTypeAtLocation(node.arguments[0] ?? node))
        } else if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
            if (!isAssigned(node)) return
            const key = ts.isPropertyAccessExpression(node) ? node.name.text : node.argumentExpression
            const value = operatorOf(node.parent) === "=" ? (node.parent as TS.BinaryExpression).right : undefined
            this.write(node, key, () => checker.getTypeAtLocation(bare(node.expression)), value)
        }
    }

    /** `key` is the property's name, or the expression that gives it. */
    private write(node: TS.Node, key: string | TS.Node, holder: () => TS.Type | undefined, value?: TS.Node): void {
        const { checker } = this.emitter
        if (typeof key !== "string") {
            const keys = alternatives(checker, checker.getTypeAtLocation(bare(key)))
            for (const each of keys) {
                if (each.isStringLiteral()) this.write(node, each.value, holder)
                else if (!isKind(each, "NumberLike")) this.writeUnknown(node, holder())
            }
            return
        }
        for (const property of this.byName.get(key) ?? []) {
            if (!isUsers(node) && !this.couldPassFor(holder(), property, key)) continue
            if (value && this.propertyRead(value)) this.copies.push({ from: value, to: property })
            else this.unwritten.delete(property)
        }
    }

    private writeUnknown(node: TS.Node, holder: TS.Type | undefined): void {
        if (isUsers(node)) this.writesByKey = true
        this.open(holder)
    }

    private couldPassFor(holder: TS.Type | undefined, property: TS.PropertySignature, name: string): boolean {
        if (!holder) return true
        const { checker } = this.emitter
        const options = checker.getTypeAtLocation(property.parent)
        return alternatives(checker, holder).some(type => {
            const declarations = this.propertyOf(type, name)?.declarations ?? []
            const isOfItsOwn = declarations.length > 0 && declarations.every(each => isNamedTypesMember(each))
            return !isOfItsOwn || declarations.includes(property) || isAssignable(checker, type, options)
        })
    }

    /** Looks for a value whose properties are not all in the source, in a place where options are expected. */
    private noteArrival(node: TS.Node): void {
        const { ts } = stock()
        const { checker } = this.emitter
        if (!isUsers(node)) {
            const isCast = ts.isAsExpression(node) && isKind(checker.getTypeAtLocation(node.expression), "Any")
            if (isCast) this.open(checker.getTypeAtLocation(node))
            return
        }
        if (!isOpaque(node)) return
        const own = checker.getTypeAtLocation(node)
        if (isKind(own, "NumberLike", "StringLike", "BooleanLike", "VoidLike", "Null")) return
        if (ts.isCallExpression(node)) {
            if (this.isMadeByLibrary(node)) return
            this.open(own)
        }
        const expected = checker.getContextualType(node)
        if (expected && this.isConstantLiteral(node)) this.constantTypes.push(expected)
        else this.open(expected)
    }

    /** What one of the library's functions gives, it has written itself, unless the caller chooses its type. */
    private isMadeByLibrary(call: TS.CallExpression): boolean {
        const { checker } = this.emitter
        const declaration = checker.getResolvedSignature(call)?.declaration as TS.SignatureDeclaration | undefined
        if (!declaration || isUsers(declaration) || declaration.typeParameters) return false
        const result = checker.getSignatureFromDeclaration(declaration)?.getReturnType()
        const isPlain = (type: TS.Type): boolean => !(type as TS.TypeReference).typeArguments?.length
        return result !== undefined && isKind(result, "Object") && isPlain(result)
    }

    /** A `const` whose literal shows all its properties. */
    private isConstantLiteral(node: TS.Node): boolean {
        const { ts } = stock()
        const declaration = ts.isIdentifier(node) ? this.emitter.getSymAtLocation(node)?.valueDeclaration : undefined
        if (!declaration || !ts.isVariableDeclaration(declaration) || !isConst(declaration)) return false
        const literal = declaration.initializer && bare(declaration.initializer)
        if (!literal || !ts.isObjectLiteralExpression(literal)) return false
        return literal.properties.every(each => !ts.isSpreadAssignment(each))
    }

    /** Counts as written all that a value of this type can hold, however deep. */
    private open(type: TS.Type | undefined): void {
        if (!type || this.opened.has(type)) return
        this.opened.add(type)
        for (const each of this.objectTypes(type)) {
            for (const { declarations = [] } of each.getProperties()) {
                for (const declaration of declarations) this.unwritten.delete(declaration)
            }
        }
        for (const inner of this.typesWithin(type)) this.open(inner)
    }

    /** An instance of one of the library's classes holds only what the library has put there. */
    private objectTypes(type: TS.Type): TS.Type[] {
        const { ts } = stock()
        return alternatives(this.emitter.checker, type).filter(each => {
            const declaration = each.symbol?.valueDeclaration
            const isLibraryClass = declaration && ts.isClassDeclaration(declaration) && !isUsers(declaration)
            return isKind(each, "Object", "Intersection") && !isLibraryClass
        })
    }

    private typesWithin(type: TS.Type): TS.Type[] {
        const { checker } = this.emitter
        return this.objectTypes(type).flatMap(each => {
            // The platform's own types, such as arrays, hold nothing of ours but through their type arguments.
            if (each.symbol?.declarations?.[0]?.getSourceFile().isDeclarationFile && !each.aliasSymbol)
                return [...((each as TS.TypeReference).typeArguments ?? [])]
            const properties = each.getProperties().filter(({ name }) => !name.startsWith("_"))
            const signatures = each.getCallSignatures().filter(({ typeParameters }) => !typeParameters)
            return [
                ...properties.map(property => checker.getTypeOfSymbol(property)),
                ...signatures.map(signature => signature.getReturnType()),
                ...checker.getIndexInfosOfType(each).map(index => index.type),
            ]
        })
    }
}

/** A name, or a chain of properties from one: reading it does nothing. */
function isPath(node: TS.Node): boolean {
    const { ts } = stock()
    if (ts.isPropertyAccessExpression(node)) return isPath(node.expression)
    return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword
}

function isNamedTypesMember(declaration: TS.Declaration): boolean {
    const { ts } = stock()
    const { parent } = declaration
    return ts.isInterfaceDeclaration(parent) || ts.isClassDeclaration(parent) || ts.isConstructorDeclaration(parent)
}

/** An expression that does not show what its value holds, as a literal or a choice among literals would. */
function isOpaque(node: TS.Node): node is TS.Expression {
    const { ts } = stock()
    if (ts.isIdentifier(node)) {
        const isName = (node.parent as TS.NamedDeclaration).name === node
        return !isName || ts.isShorthandPropertyAssignment(node.parent)
    }
    const isCast = ts.isAsExpression(node) || ts.isTypeAssertionExpression(node)
    return (
        (isCast && !ts.isObjectLiteralExpression(bare(node))) ||
        (isCast && !ts.isConstTypeReference(node.type)) ||
        ts.isCallExpression(node) ||
        ts.isNewExpression(node) ||
        ts.isPropertyAccessExpression(node) ||
        ts.isElementAccessExpression(node) ||
        ts.isAwaitExpression(node) ||
        ts.isBinaryExpression(node) ||
        node.kind === ts.SyntaxKind.ThisKeyword
    )
}
