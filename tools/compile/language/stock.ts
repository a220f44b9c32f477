// The parts of the stock compiler that this folder builds on, as far as it uses them. They are private to
// @devicescript/cli 2.16.4; the tests in test/tools/compile/language fail if another version changes them.
import type TS from "typescript"
import { type CompilerHost, type DebugInfo, stockCompiler } from "../internals"

/** An expression in opcodes, not yet written. Each can be used once. */
export interface Value {
    /** Says that it will not be used. */
    ignore(): void
}

/** A value that can be used many times, as it is kept in a temporary. */
export interface Kept {
    emit(): Value
    finalEmit(): Value
    store(value: Value): void
    free(): void
}

/** What can be assigned to. It must be freed. */
export interface Target {
    read(): Value
    write(value: Value): void
    free(): void
}

/** A variable, or a function or class at the top level. */
export interface Cell {
    emit(writer: Writer): Value
}

export type CellClass = new (definition: TS.Node, ...rest: unknown[]) => Cell

export interface Procedure {
    isMethod: boolean
    hasRest: boolean
}

export interface Writer {
    emitExpr(op: number, ...operands: Value[]): Value
    emitStmt(op: number, ...operands: Value[]): void
    emitCall(callee: Value, ...values: Value[]): void
    /** Bytes become a buffer. */
    emitString(text: string | Uint8Array): Value
    emitIfAndPop(condition: Value, emitThen: () => void, emitElse?: () => void): void
    emitIndex(holder: Value, key: Value): Value
    cacheValue(value: Value, outlivesStatement?: boolean): Kept
}

/** A function that is being written, or has been. */
export interface Procedure {
    /** Its place in the image. */
    index: number
    locals: unknown[]
    maxTryBlocks: number
    reference(writer: Writer): Value
}

export interface Constant {
    val: unknown
}

export interface StockError extends Error {
    sourceNode?: TS.Node
    terminateEmit?: boolean
}

export interface StockResult {
    success: boolean
    binary: Uint8Array
    dbg: DebugInfo
}

/** Walks the syntax tree from the top-level statements, and writes each function when it is first named. */
export declare class StockEmitter {
    tree: TS.Program
    checker: TS.TypeChecker
    globals: Cell[]
    writer: Writer
    numErrors: number
    /** The function that is being written. */
    proc?: Procedure
    /** Files that come with the compiler, by path. */
    prelude: Record<string, string>
    functions: { definition: TS.Node; getName(): string; emit(writer: Writer): Value }[]
    /** The links of the `?.` chains that are being written. */
    currChain: TS.Node[]
    emitChain(expression: TS.Node): Value
    /** What stands before the `?.` of the latest chain, once it is written. */
    retValExpr?: TS.Node

    constructor(entry: string, host: CompilerHost)
    emit(): StockResult
    emitProgram(program: TS.Program): void
    /** Gives what a statement declares its place, ahead of all the code of its block. */
    assignCellsToStmt(statement: TS.Statement): void
    emitFunction(declaration: TS.FunctionLikeDeclaration, procedure: unknown): unknown
    emitFunctionDeclaration(declaration: TS.FunctionDeclaration): void
    emitFunctionBody(declaration: TS.FunctionLikeDeclaration, procedure: unknown): void
    finalizeProc(procedure: unknown): void
    getFunctionProc(declared: StockEmitter["functions"][number]): Procedure
    withProcedure(procedure: Procedure, write: (writer: Writer) => void): void
    /** Writes the methods, after all else. */
    emitProtoAssigns(): void
    emitTypeConversion(cast: TS.AsExpression): Value
    isStringLike(expression: TS.Node): boolean
    emitExpr(expression: TS.Node): Value
    emitArray(elements: readonly TS.Node[]): Value
    emitGenericCall(parameters: TS.Node[], callee: Value): Value
    emitAssignmentTarget(target: TS.Node): Target
    emitAssignmentExpression(assignment: TS.BinaryExpression, isOfPrototype?: boolean): Value
    /** Gives the value of an assignment, which `write` carries out. */
    emitAssignResult(assignment: TS.Node, value: Value, write: (value: Value) => void): Value
    emitIdentifier(identifier: TS.Identifier): Value
    emitPropertyAccessExpression(access: TS.PropertyAccessExpression): Value
    emitElementAccessExpression(access: TS.ElementAccessExpression): Value
    emitCallExpression(call: TS.CallExpression): Value
    emitPostfixUnaryExpression(step: TS.PostfixUnaryExpression): Value
    /** Nothing uses its value. */
    isIgnored(expression: TS.Node): boolean
    emitDeleteExpression(deletion: TS.DeleteExpression): Value
    emitExpressionStatement(statement: TS.ExpressionStatement): void
    emitForInOrOfStatement(loop: TS.ForInOrOfStatement): void
    emitClassDeclaration(declaration: TS.ClassDeclaration): void
    emitEnumDeclaration(declaration: TS.EnumDeclaration): void
    /** The object and the key of an access. */
    tryEmitIndex(access: TS.Node): { obj: Value; idx: Value } | null
    emitBuiltInConst(node: TS.Node): Value | null
    emitBuiltInConstByName(name: string | null): Value | null
    cloneObj(source: Value): Value
    emitParameters(declaration: TS.FunctionLikeDeclaration, procedure: Procedure): void
    addParameter(procedure: Procedure, parameter: TS.ParameterDeclaration | string): Cell
    assignVariableCells(declaration: TS.Declaration): void
    destructDefinition(declaration: TS.VariableDeclaration, value: Value): void
    getVarAtLocation(node: TS.Node): Cell
    symCell(symbol: TS.Symbol | undefined): Cell | undefined
    symSetCell(symbol: TS.Symbol, cell: Cell): void
    emitStore(cell: Cell, value: Value): void
    withLocation(node: TS.Node, emit: () => void): void
    /** A method of the platform's is compiled in once it is marked: by its full name, or by `*` and its own. */
    markMethodUsed(name: string): void
    isRoleClass(symbol: TS.Symbol | undefined): boolean
    compileFormat(parts: TS.Node[]): Value
    /** The operands of a template, or of a chain of `+` on strings. */
    flattenPlus(expression: TS.Node): TS.Node[]
    stringLiteral(expression: TS.Node): string | undefined
    constantFold(expression: TS.Node): Constant | null
    /** The text of a name, as it goes into the program. */
    forceName(name: TS.Node): string
    /** Likewise, for a name in a pattern such as `const { name } = part`. */
    getPropName(name: TS.Node): string
    dsMember(name: string): Value
    /** What the latest call gave. */
    retVal(): Value
    onCall(): void
    /** Follows imports. With `wantsValue`, the name in `{ name }` is the variable, and not the field. */
    getSymAtLocation(node: TS.Node, wantsValue?: boolean): TS.Symbol | undefined
    /** What comes with the compiler has a name such as `#Math.max`. */
    nodeName(node: TS.Node): string | null
    symName(symbol: TS.Symbol | undefined): string | null
    relativePath(path: string): string
    reportError(node: TS.Node, text: string): Value
    /** Reports what was thrown while a node was written; with no `sourceNode`, as a fault of the compiler. */
    handleException(node: TS.Node | undefined, error: StockError): void
    printDiag(diagnostic: TS.Diagnostic): void
}

export interface ParsingHost extends CompilerHost {
    sourceFile?(path: string, text: string | undefined, parse: () => TS.SourceFile): TS.SourceFile
}

interface TsHost {
    host: ParsingHost
    readFile(path: string): string | undefined
    getSourceFile(path: string, ...rest: unknown[]): TS.SourceFile
}

interface Parts {
    /** The compiler's own TypeScript, 4.9, whose numbers for kinds and flags differ from those of any other. */
    ts: typeof TS
    Program: typeof StockEmitter
    TsHost: { prototype: TsHost }
    Op: Record<string, number>
    literal(value: number | boolean | null | undefined): Value
}

let parts: Parts | undefined

export function stock(): Parts {
    if (parts) return parts
    parts = stockCompiler().parts() as Parts
    const { prototype } = parts.TsHost
    const { getSourceFile } = prototype
    prototype.getSourceFile = function (path, ...rest) {
        const parse = (): TS.SourceFile => getSourceFile.call(this, path, ...rest)
        return this.host.sourceFile?.(path, this.readFile(path), parse) ?? parse()
    }
    return parts
}

/** As if the file began with the comment that turns the type check off. */
export function skipTypeCheck(file: TS.SourceFile): void {
    Object.assign(file, { checkJsDirective: { enabled: false } })
}

interface Annotated extends TS.Node {
    __ds_folded?: unknown
    __ds_const_val?: unknown
    __ds_srcidx?: unknown
    symbol?: { __ds_cell?: unknown }
    locals?: Map<string, { __ds_cell?: unknown }>
}

/** The compiler leaves notes on nodes and symbols, which hold for one program only. */
export function forgetNotes(node: Annotated): void {
    if (node.__ds_folded !== undefined) node.__ds_folded = undefined
    if (node.__ds_const_val !== undefined) node.__ds_const_val = undefined
    if (node.__ds_srcidx !== undefined) node.__ds_srcidx = undefined
    if (node.symbol?.__ds_cell) node.symbol.__ds_cell = undefined
    for (const local of node.locals?.values() ?? []) if (local.__ds_cell) local.__ds_cell = undefined
    node.forEachChild(forgetNotes)
}
