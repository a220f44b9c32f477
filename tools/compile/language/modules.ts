// The forms of import and export that the stock compiler lacks: default exports, namespaces, and `{ imported }`.
import type TS from "typescript"
import { isUsers } from "./files"
import { emitHolder, type Members, namesPicked } from "./holders"
import { filesToRun } from "./imports"
import { type Cell, type CellClass, stock, type StockEmitter, type Value } from "./stock"
import { type Access, bare, isAccess, isConst, memberName, outermost } from "./syntax"

/** The stock compiler's kind of variable for a global. */
const GLOBAL = 0

function has(symbol: TS.Symbol | undefined, ...kinds: (keyof typeof TS.SymbolFlags)[]): boolean {
    return kinds.some(kind => ((symbol?.flags ?? 0) & stock().ts.SymbolFlags[kind]) !== 0)
}

function isAmbient(node: TS.Declaration): boolean {
    const { ts } = stock()
    return (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) !== 0
}

function mayChange(symbol: TS.Symbol): boolean {
    return has(symbol, "Variable") && !isConst(symbol.valueDeclaration!)
}

/** Follows imports, up to an `export default` that takes a value and so has a variable of its own. */
function resolved(checker: TS.TypeChecker, symbol: TS.Symbol | undefined): TS.Symbol | undefined {
    if (!has(symbol, "Alias")) return symbol
    const origin = checker.getAliasedSymbol(symbol!)
    if (!mayChange(origin) && !has(origin, "Property", "Method")) return origin
    for (let link = symbol; has(link, "Alias"); link = checker.getImmediateAliasedSymbol(link!)) {
        if (link!.declarations!.some(stock().ts.isExportAssignment)) return link
    }
    return origin
}

function ownSymbol(node: TS.Node): TS.Symbol {
    return (node as TS.Node & { symbol: TS.Symbol }).symbol
}

function isNamelessDefault(node: TS.Node): boolean {
    const { ts } = stock()
    return (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) && !node.name
}

/** As statements that the stock compiler knows. A namespace's are run in its place. */
function plainStatements(checker: TS.TypeChecker, statement: TS.Node): TS.Node[] {
    const { ts } = stock()
    if (ts.isImportEqualsDeclaration(statement)) return []
    if (ts.isModuleDeclaration(statement))
        return statement.body && !isAmbient(statement) ? plainStatements(checker, statement.body) : []
    if (ts.isModuleBlock(statement)) return statement.statements.flatMap(each => plainStatements(checker, each))
    if (!ts.isExportAssignment(statement)) return [statement]
    if (resolved(checker, ownSymbol(statement)) !== ownSymbol(statement)) return []
    return [Object.create(statement, { kind: { value: ts.SyntaxKind.ExpressionStatement } })]
}

function isDefaultValue(statement: TS.Node): boolean {
    return stock().ts.isExpressionStatement(statement) && ownSymbol(statement) !== undefined
}

function withPlainStatements(checker: TS.TypeChecker, file: TS.SourceFile): TS.SourceFile {
    if (!isUsers(file)) return file
    const statements = file.statements.flatMap(each => plainStatements(checker, each))
    const isSame =
        statements.length === file.statements.length && statements.every((each, at) => each === file.statements[at])
    return isSame ? file : Object.create(file, { statements: { value: statements } })
}

export function withModules(Base: typeof StockEmitter): typeof StockEmitter {
    const { ts, literal } = stock()
    return class extends Base {
        override emitProgram(program: TS.Program): void {
            const files = filesToRun(program).map(file => withPlainStatements(this.checker, file))
            super.emitProgram({ ...program, getSourceFiles: () => files })
        }

        override getSymAtLocation(node: TS.Node, wantsValue = false): TS.Symbol | undefined {
            const { checker } = this
            if (isNamelessDefault(node)) return ownSymbol(node)
            const { parent } = node
            if (wantsValue && parent && ts.isShorthandPropertyAssignment(parent) && parent.name === node)
                return resolved(checker, checker.getShorthandAssignmentValueSymbol(parent))
            const symbol = resolved(checker, checker.getSymbolAtLocation(node)) ?? super.getSymAtLocation(node)
            // Any object may have the type of a namespace, and other values under its names.
            const isLookalike = wantsValue && isAccess(node) && has(symbol, "Variable", "EnumMember")
            return isLookalike && !this.holderOf(node.expression) ? undefined : symbol
        }

        override assignCellsToStmt(statement: TS.Statement): void {
            if (!isDefaultValue(statement) && !isNamelessDefault(statement)) return super.assignCellsToStmt(statement)
            const symbol = ownSymbol(statement)
            if (this.symCell(symbol)) return
            // The stock compiler exports neither class, but by now the platform has given it one of each.
            const Variable = this.globals[0].constructor as CellClass
            const Function = this.functions[0].constructor as CellClass
            const cell = isDefaultValue(statement)
                ? new Variable(statement, GLOBAL, this.globals, "default")
                : new Function(statement, this.functions)
            this.symSetCell(symbol, Object.assign(cell, { _name: "default" }))
        }

        override emitExpressionStatement(statement: TS.ExpressionStatement): void {
            if (!isDefaultValue(statement)) return super.emitExpressionStatement(statement)
            this.emitStore(this.symCell(ownSymbol(statement))!, this.emitExpr(statement.expression))
        }

        /** At the top level it only checks the modifiers, and refuses `default`. */
        override emitFunctionDeclaration(declaration: TS.FunctionDeclaration): void {
            const isDefault = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Default
            if (!isDefault || declaration.asteriskToken) super.emitFunctionDeclaration(declaration)
        }

        override emitIdentifier(identifier: TS.Identifier): Value {
            if (!isUsers(identifier)) return super.emitIdentifier(identifier)
            const symbol = this.getSymAtLocation(identifier, true)
            const isShorthand = ts.isShorthandPropertyAssignment(identifier.parent)
            const isOwn = (isShorthand && !this.symCell(symbol)) || has(symbol, "ValueModule", "Enum")
            return (isOwn && this.emitSymbol(symbol!, identifier)) || super.emitIdentifier(identifier)
        }

        override emitPropertyAccessExpression(access: TS.PropertyAccessExpression): Value {
            return this.emitExported(access) ?? super.emitPropertyAccessExpression(access)
        }

        override emitElementAccessExpression(access: TS.ElementAccessExpression): Value {
            return this.emitExported(access) ?? super.emitElementAccessExpression(access)
        }

        /** Only a `namespace` lets a variable be assigned through it. */
        override emitAssignmentExpression(assignment: TS.BinaryExpression, isOfPrototype?: boolean): Value {
            const cell = this.exportedVariable(assignment.left)
            if (!cell) return super.emitAssignmentExpression(assignment, isOfPrototype)
            return this.emitAssignResult(assignment, this.emitExpr(assignment.right), value =>
                this.emitStore(cell, value),
            )
        }

        override emitAssignmentTarget(target: TS.Node): ReturnType<StockEmitter["emitAssignmentTarget"]> {
            const cell = this.exportedVariable(target)
            if (!cell) return super.emitAssignmentTarget(target)
            return { read: () => cell.emit(this.writer), write: value => this.emitStore(cell, value), free() {} }
        }

        /** The module, namespace or enum that an expression names. */
        private holderOf(expression: TS.Node): TS.Symbol | undefined {
            const node = bare(expression)
            const isName =
                ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && this.holderOf(node.expression))
            const symbol = isName ? this.getSymAtLocation(node) : undefined
            return has(symbol, "ValueModule", "Enum") ? symbol : undefined
        }

        private exported(node: TS.Node): TS.Symbol | undefined {
            const name = memberName(node)
            const holder = name !== undefined && isUsers(node) && this.holderOf((node as Access).expression)
            if (!holder || ts.isOptionalChain(node)) return undefined
            return resolved(this.checker, this.checker.tryGetMemberInModuleExports(name, holder))
        }

        private exportedVariable(node: TS.Node): Cell | undefined {
            const symbol = this.exported(node)
            return has(symbol, "Variable") ? this.symCell(symbol) : undefined
        }

        private emitExported(access: Access): Value | undefined {
            const symbol = this.exported(access)
            // The stock compiler knows its own modules better, with their native members.
            return symbol && !this.symName(symbol)?.startsWith("#") ? this.emitSymbol(symbol, access) : undefined
        }

        /** `mention` is what stands for it in the source. */
        private emitSymbol(symbol: TS.Symbol, mention: TS.Node): Value | undefined {
            const cell = this.symCell(symbol)
            if (cell) return cell.emit(this.writer)
            const name = (symbol.valueDeclaration as TS.NamedDeclaration | undefined)?.name
            const constant = name && this.constantFold(name)
            if (constant)
                return typeof constant.val === "string"
                    ? this.writer.emitString(constant.val)
                    : literal(constant.val as number)
            const builtIn =
                name && ts.isIdentifier(name)
                    ? this.emitBuiltInConst(name)
                    : this.emitBuiltInConstByName(this.symName(symbol))
            if (builtIn || !has(symbol, "ValueModule", "Enum") || this.symName(symbol)?.startsWith("#"))
                return builtIn ?? undefined
            return emitHolder(this, this.membersOf(symbol, mention), namesPicked(mention))
        }

        private membersOf(holder: TS.Symbol, mention: TS.Node): Members {
            const { checker, writer } = this
            const exports = checker.getExportsOfModule(holder)
            if (holder.declarations!.some(ts.isSourceFile))
                exports.sort((one, other) => (one.name < other.name ? -1 : 1))
            const isReadAtOnce = namesPicked(mention) || isAccess(outermost(mention).parent)
            const members: Members = new Map()
            for (const exported of exports) {
                const { name } = exported
                const symbol = resolved(checker, exported)!
                if (!has(symbol, "Value", "Alias")) continue
                if (mayChange(symbol) && !isReadAtOnce)
                    this.reportError(
                        mention,
                        `a namespace that is handed on would not follow its variable ${name}; hand on a function that reads it`,
                    )
                members.set(name, () => this.emitSymbol(symbol, exported.declarations![0]) ?? literal(undefined))
                const value =
                    has(symbol, "EnumMember") && checker.getConstantValue(symbol.valueDeclaration as TS.EnumMember)
                if (typeof value === "number" && has(holder, "Enum"))
                    members.set(`${value}`, () => writer.emitString(name))
            }
            return members
        }
    }
}
