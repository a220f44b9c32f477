// The stock compiler, taught what this folder knows: each file is one difference, and this one says where it applies.
import type TS from "typescript"
import type { CompilerHost } from "../internals"
import type { OpenQuestions } from "../manifest"
import { unknownPin, withAdvice } from "./advice"
import { withBootGuards } from "./boot-guards"
import { isUsers, sourceFile } from "./files"
import { missingImports } from "./imports"
import { withJavaScript } from "./javascript"
import { withManifestMarks } from "./manifest"
import { emitMendedOperator } from "./mends"
import { withOwnMethodNames } from "./method-names"
import { implementationOf } from "./overloads"
import { withMemory } from "./remembered"
import { type ParsingHost, type Procedure, stock, type StockError, type StockResult, type Value } from "./stock"
import { emitFormat } from "./templates"
import { emitCondition, emitLogical, emitLogicalAssignment } from "./truth"
import { findWarnings } from "./warnings"

export interface LanguageResult extends StockResult {
    /** Each as `file:line: warning: …`. */
    warnings: string[]
    open: OpenQuestions
}

/** More go in an array, which the VM spreads onto its stack of 16. */
const MOST_DIRECT_ARGUMENTS = 8
const MOST_ARGUMENTS = 14
const MOST_VARIABLES = 148
/** Of the stock compiler's own errors, as against TypeScript's. */
const STOCK_ERROR_CODE = 9999

type EmitterClass = new (entry: string, host: ParsingHost) => { emit(): LanguageResult }

/** In a function, as loading the stock compiler takes half a second that a cached program does not need. */
function defineEmitter(): EmitterClass {
    const { ts, Op, Program } = stock()
    return class extends withManifestMarks(withBootGuards(withMemory(withOwnMethodNames(Program)))) {
        private readonly warnings: string[] = []
        private readonly faultyLines = new Set<string>()

        override emit(): LanguageResult {
            return { ...super.emit(), warnings: this.warnings, open: this.open }
        }

        override emitProgram(program: TS.Program): void {
            for (const name of missingImports(program))
                this.reportError(name, `there is no file ${name.getText()} to import`)
            super.emitProgram(program)
            if (this.numErrors === 0) this.warnings.push(...findWarnings(this, program))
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

        /** After an error, only the user's code has more to tell, and the library's would take seconds. */
        override emitFunctionBody(declaration: TS.FunctionLikeDeclaration, procedure: Procedure): void {
            if (this.numErrors === 0 || isUsers(declaration)) super.emitFunctionBody(declaration, procedure)
        }

        override emitExpr(expression: TS.Node): Value {
            return emitCondition(this, expression, () => this.emitValue(expression)) ?? this.emitValue(expression)
        }

        private emitValue(expression: TS.Node): Value {
            if (this.isUnguardedStart(expression)) return this.emitChain(expression)
            if (ts.isOptionalChain(expression) && !this.currChain.includes(expression))
                return super.emitExpr(expression)
            // The start of a chain is asked for twice; the second time it is only a mention of the first.
            if (expression === this.retValExpr || this.constantFold(expression)) return super.emitExpr(expression)
            if (ts.isNonNullExpression(expression)) return this.emitExpr(expression.expression)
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
            return isStart && ts.isOptionalChain(expression)
        }

        private emitMended(expression: TS.Node): Value | undefined {
            if (ts.isBinaryExpression(expression) && isUsers(expression)) return emitMendedOperator(this, expression)
            return undefined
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

export function compileWithLanguage(entry: string, host: CompilerHost): LanguageResult {
    Emitter ??= withJavaScript(defineEmitter())
    return new Emitter(entry, { ...host, sourceFile }).emit()
}
