// What the types let through, and the VM would then get wrong or fail on.
import type TS from "typescript"
import { missingMember } from "./advice"
import { isUsers } from "./files"
import { isOfKind } from "./kinds"
import { stock, type StockEmitter, type Value } from "./stock"
import { bare, memberName, walk } from "./syntax"

function isDeclaredAnywhere(program: TS.Program, name: string): boolean {
    const { ts } = stock()
    let isFound = false
    const look = (node: TS.Node): void => {
        const isRead = ts.isPropertyAccessExpression(node) && ts.isCallExpression(node.parent)
        isFound ||= !isRead && ((node as TS.NamedDeclaration).name as TS.Identifier | undefined)?.text === name
    }
    for (const file of program.getSourceFiles())
        if (!file.isDeclarationFile && file.text.includes(name)) walk(file, look)
    return isFound
}

/** For a method that the VM lacks, called on `any`, as on parsed JSON. */
function missingMethod(emitter: StockEmitter, { expression: callee }: TS.CallExpression): string | undefined {
    const name = memberName(callee)
    if (name === undefined || emitter.getSymAtLocation(callee)) return undefined
    const { expression: receiver } = callee as TS.PropertyAccessExpression
    const global = emitter.nodeName(receiver)
    if (global?.startsWith("#"))
        return missingMember(name, emitter.checker.typeToString(emitter.checker.getTypeAtLocation(bare(receiver))))
    if (
        (name === "getAt" || name === "setAt") &&
        isOfKind(emitter, callee, "Any") &&
        !isDeclaredAnywhere(emitter.tree, name)
    )
        return `${name}() only works on a value whose type is Buffer; write (value as Buffer).${name}(…)`
    // A buffer has these two.
    if (name === "concat" || name === "toString" || !isOfKind(emitter, callee, "Any")) return undefined
    const advice = ["any[]", "string", "number", "() => void"].map(owner => missingMember(name, owner)).find(Boolean)
    const isOfArrays = name === "at" || name === "keys"
    return advice && !isOfArrays && !isDeclaredAnywhere(emitter.tree, name) ? advice : undefined
}

function inheritedStatic(emitter: StockEmitter, access: TS.PropertyAccessExpression): string | undefined {
    const { ts } = stock()
    const method = emitter.getSymAtLocation(access)?.valueDeclaration
    if (!method || !ts.isMethodDeclaration(method) || !(ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Static))
        return undefined
    const named = emitter.getSymAtLocation(access.expression)?.valueDeclaration
    if (!named || !ts.isClassDeclaration(named) || named === method.parent) return undefined
    const base = (method.parent as TS.ClassDeclaration).name?.text
    return `DeviceScript does not inherit static methods; write ${base}.${access.name.text}`
}

function inheritsRest({ checker }: StockEmitter, declaration: TS.ClassDeclaration): boolean {
    const { ts } = stock()
    if (!declaration.name || !declaration.heritageClauses || declaration.members.some(ts.isConstructorDeclaration))
        return false
    const type = checker.getTypeOfSymbolAtLocation(checker.getSymbolAtLocation(declaration.name)!, declaration)
    return type.getConstructSignatures().some(({ declaration }) => declaration && ts.hasRestParameter(declaration))
}

export function withRefusals(Base: typeof StockEmitter): typeof StockEmitter {
    return class extends Base {
        override emitCallExpression(call: TS.CallExpression): Value {
            const fault = isUsers(call) && missingMethod(this, call)
            if (fault) this.reportError(call, fault)
            return super.emitCallExpression(call)
        }

        override emitPropertyAccessExpression(access: TS.PropertyAccessExpression): Value {
            const fault = isUsers(access) && inheritedStatic(this, access)
            if (fault) this.reportError(access, fault)
            return super.emitPropertyAccessExpression(access)
        }

        override emitIdentifier(identifier: TS.Identifier): Value {
            const declaration = isUsers(identifier) && this.getSymAtLocation(identifier, true)?.valueDeclaration
            if (!declaration || !stock().ts.isFunctionExpression(declaration)) return super.emitIdentifier(identifier)
            const advice = `declare it by itself, as function ${identifier.text}() { … }`
            this.reportError(identifier, `a function inside an expression cannot use its own name; ${advice}`)
            return stock().literal(undefined)
        }

        /** After an error inside a branch, the stock compiler would print the function's opcodes. */
        override finalizeProc(procedure: { writer: { oops(message: string): void } }): void {
            procedure.writer.oops = message => {
                throw new Error(message)
            }
            super.finalizeProc(procedure)
        }

        /** It is asked about whatever stands before a `.spec`, which need not have a symbol. */
        override isRoleClass(symbol: TS.Symbol | undefined): boolean {
            return !!symbol && super.isRoleClass(symbol)
        }

        override emitEnumDeclaration({ members }: TS.EnumDeclaration): void {
            for (const member of members.filter(each => this.checker.getConstantValue(each) === undefined))
                this.reportError(member, "DeviceScript has no computed members of an enum; use a const")
        }

        override emitClassDeclaration(declaration: TS.ClassDeclaration): void {
            if (isUsers(declaration) && inheritsRest(this, declaration)) {
                const advice = "write constructor(...values) { super(...values) }"
                this.reportError(declaration, `DeviceScript does not inherit a constructor with ...; ${advice}`)
            }
            super.emitClassDeclaration(declaration)
        }
    }
}
