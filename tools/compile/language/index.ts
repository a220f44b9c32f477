// The stock compiler, taught what this folder knows: each file is one difference, and this one says where it applies.
import type TS from "typescript"
import type { CompilerHost } from "../internals"
import { unknownPin, withAdvice } from "./advice"
import {
    bakingKey,
    emitBakedBody,
    emitRecorded,
    emitRecordingStart,
    foldBakedCall,
    givesBoolean,
    itemKey,
} from "./baking"
import { withBootGuards } from "./boot-guards"
import { DeclaredOptions } from "./declared"
import { isUsers, sourceFile } from "./files"
import { chosenOperand, foldGuard } from "./folding"
import { missingImports } from "./imports"
import { withJavaScript } from "./javascript"
import { emitMendedOperator } from "./mends"
import { ownMethodNames } from "./method-names"
import { implementationOf } from "./overloads"
import { rememberAnswers } from "./remembered"
import { type Constant, type ParsingHost, stock, type StockError, type StockResult, type Value } from "./stock"
import { isDesktopOnlyCall, tagFault } from "./tags"
import { emitFormat } from "./templates"
import { emitCondition, emitLogical, emitLogicalAssignment } from "./truth"
import { findWarnings } from "./warnings"

export interface LanguageOptions {
    /** Leaves out the calls of `@desktopOnly` functions. */
    ships?: boolean
    /** The texts of `@baked` functions, by `itemKey`; or "record", to have each tell the host what it returns. */
    baked?: Record<string, string> | "record"
    /** With false, code that `@declared` options guard stays in. */
    optimize?: boolean
}

export interface LanguageResult extends StockResult {
    /** Each as `file:line: warning: …`. */
    warnings: string[]
    /** The keys of the `@baked` functions that the program uses. */
    bakeable: string[]
}

/** More go in an array, which the VM spreads onto its stack of 16. */
const MOST_DIRECT_ARGUMENTS = 8
const MOST_ARGUMENTS = 14
const MOST_VARIABLES = 148
/** Of the stock compiler's own errors, as against TypeScript's. */
const STOCK_ERROR_CODE = 9999

type EmitterClass = new (entry: string, host: ParsingHost, options: LanguageOptions) => { emit(): LanguageResult }

/** In a function, as loading the stock compiler takes half a second that a cached program does not need. */
function defineEmitter(): EmitterClass {
    const { ts, Op, Program, literal } = stock()
    return class extends withBootGuards(Program) {
        private readonly warnings: string[] = []
        private readonly bakeable: string[] = []
        private readonly names = new Map<TS.Symbol | undefined, string | null>()
        private readonly faultyLines = new Set<string>()
        private declared?: DeclaredOptions
        private ownNames?: Map<TS.Node, string>

        constructor(
            entry: string,
            host: ParsingHost,
            private readonly options: LanguageOptions,
        ) {
            super(entry, host)
        }

        override emit(): LanguageResult {
            return { ...super.emit(), warnings: this.warnings, bakeable: this.bakeable }
        }

        override emitProgram(program: TS.Program): void {
            rememberAnswers(this.checker)
            if (this.options.optimize !== false && this.numErrors === 0) {
                this.declared = new DeclaredOptions(this, program)
                this.ownNames = ownMethodNames(this, program)
            }
            for (const name of missingImports(program))
                this.reportError(name, `there is no file ${name.getText()} to import`)
            super.emitProgram(program)
            if (this.numErrors === 0) this.warnings.push(...findWarnings(this, program))
        }

        override forceName(name: TS.Node): string {
            return this.ownNames?.get(name) ?? super.forceName(name)
        }

        override assignCellsToStmt(statement: TS.Statement): void {
            if (implementationOf(statement) === statement) super.assignCellsToStmt(statement)
        }

        override emitFunctionDeclaration(declaration: TS.FunctionDeclaration): void {
            if (implementationOf(declaration) === declaration) super.emitFunctionDeclaration(declaration)
        }

        override emitFunction(declaration: TS.FunctionLikeDeclaration, procedure: unknown): unknown {
            return super.emitFunction(implementationOf(declaration), procedure)
        }

        override emitFunctionBody(declaration: TS.FunctionLikeDeclaration, procedure: unknown): void {
            const fault = tagFault(this, declaration)
            if (fault) this.reportError(declaration, fault)
            const key = bakingKey(this, declaration)
            if (!key || fault) return super.emitFunctionBody(declaration, procedure)
            this.bakeable.push(key)
            const { baked = {} } = this.options
            if (baked === "record") emitRecordingStart(this, key, declaration)
            const isText = baked !== "record" && itemKey(key, 0) in baked && !givesBoolean(this, declaration)
            if (!isText) return super.emitFunctionBody(declaration, procedure)
            emitBakedBody(this, key, declaration, baked)
            this.finalizeProc(procedure)
        }

        override emitExpr(expression: TS.Node): Value {
            const value =
                emitCondition(this, expression, () => this.emitValue(expression)) ?? this.emitValue(expression)
            return this.options.baked === "record" ? emitRecorded(this, expression, value) : value
        }

        private emitValue(expression: TS.Node): Value {
            if (this.options.ships && ts.isCallExpression(expression) && isDesktopOnlyCall(this, expression))
                return literal(undefined)
            if (this.isUnguardedStart(expression)) return this.emitChain(expression)
            if (ts.isOptionalChain(expression) && !this.currChain.includes(expression))
                return this.constantFold(expression) ? literal(undefined) : super.emitExpr(expression)
            // The start of a chain is asked for twice; the second time it is only a mention of the first.
            if (expression === this.retValExpr || this.constantFold(expression)) return super.emitExpr(expression)
            const chosen = chosenOperand(this, expression)
            if (chosen) return this.emitExpr(chosen)
            return (
                emitLogical(this, expression) ??
                emitLogicalAssignment(this, expression) ??
                this.emitMended(expression) ??
                super.emitExpr(expression)
            )
        }

        /** In `a?.b?.c`, the stock compiler takes `a?.b` for a link of the outer chain, and so forgets to test `a`. */
        private isUnguardedStart(expression: TS.Node): boolean {
            const isStart = this.currChain.at(-1) === expression && expression !== this.retValExpr
            return isStart && ts.isOptionalChain(expression) && !this.constantFold(expression)
        }

        private emitMended(expression: TS.Node): Value | undefined {
            if (ts.isBinaryExpression(expression) && isUsers(expression)) return emitMendedOperator(this, expression)
            return undefined
        }

        override constantFold(expression: TS.Node): Constant | null {
            if (!expression) return null
            if (this.declared?.isNeverWritten(expression)) return { val: undefined }
            const { baked } = this.options
            const answer = typeof baked === "object" ? foldBakedCall(this, expression, baked) : null
            return answer ?? super.constantFold(expression) ?? foldGuard(this, expression)
        }

        override compileFormat(parts: TS.Node[]): Value {
            return emitFormat(this, parts)
        }

        override emitGenericCall(parameters: TS.Node[], callee: Value): Value {
            if (parameters.length <= MOST_DIRECT_ARGUMENTS) return super.emitGenericCall(parameters, callee)
            if (parameters.length > MOST_ARGUMENTS)
                this.reportError(
                    parameters[0].parent,
                    `a call takes at most ${MOST_ARGUMENTS} arguments; pass an array`,
                )
            this.writer.emitStmt(Op.STMT2_CALL_ARRAY, callee, this.emitArray(parameters))
            this.onCall()
            return this.retVal()
        }

        /** Asked for again and again, and a sixth of a compile if worked out each time. */
        override symName(symbol: TS.Symbol | undefined): string | null {
            if (!this.names.has(symbol)) this.names.set(symbol, super.symName(symbol))
            return this.names.get(symbol) ?? null
        }

        /** The stock compiler prints its own stack when one of its limits is passed. */
        override handleException(node: TS.Node | undefined, error: StockError): void {
            if (error.sourceNode !== undefined || error.terminateEmit || !node)
                return super.handleException(node, error)
            const isCrowded = (this.proc?.locals.length ?? 0) > MOST_VARIABLES
            const cause = isCrowded
                ? `a function can have at most ${MOST_VARIABLES} variables; split this one`
                : `the compiler cannot translate this (${error.message}); split it into simpler statements`
            if (this.numErrors === 0) this.reportError(node, cause)
            throw Object.assign(error, { terminateEmit: true })
        }

        /** The stock compiler goes on after a wrong type, and finds the same fault again under another name. */
        override printDiag(diagnostic: TS.Diagnostic): void {
            const { file, start = 0, category } = diagnostic
            const [message, ...detail] = ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n").split("\n")
            const line = file?.getLineAndCharacterOfPosition?.(start).line
            const place = file && line !== undefined ? `${this.relativePath(file.fileName)}:${line + 1}` : undefined
            if (category === ts.DiagnosticCategory.Warning && place && isUsers(file!))
                this.warnings.push(`${place}: warning: ${message}`)
            if (category === ts.DiagnosticCategory.Error && place) {
                const isEcho = diagnostic.code === STOCK_ERROR_CODE && this.faultyLines.has(place)
                if (isEcho || message.startsWith("confused by previous errors")) return
                this.faultyLines.add(place)
            }
            super.printDiag({
                ...diagnostic,
                messageText: unknownPin(this.checker, diagnostic) ?? withAdvice(message, detail.at(-1)),
            })
        }
    }
}

let Emitter: EmitterClass | undefined

export function compileWithLanguage(entry: string, host: CompilerHost, options: LanguageOptions = {}): LanguageResult {
    Emitter ??= withJavaScript(defineEmitter())
    return new Emitter(entry, { ...host, sourceFile }, options).emit()
}
