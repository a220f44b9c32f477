// In a firmware, no code of the user's may end the program before the outputs have been made safe. So its fibers wait
// for that (src/firmware/held-fibers.ts), and what its top level throws is handed to the firmware. The library marks
// the functions for this with `@bootGuard` and their role.
import type TS from "typescript"
import { isUsers, libraryPath } from "./files"
import { stock, type StockEmitter, type Value, type Writer } from "./stock"
import { walk } from "./syntax"

const TIMERS = ["#ds.setInterval", "#ds.setTimeout"]

interface Label {
    name: string
}

interface TryWriter extends Writer {
    mkLabel(name: string): Label
    emitLabel(label: Label): void
    emitTry(handler: Label): void
    emitEndTry(after: Label): void
}

interface StatementEmitter extends StockEmitter {
    writer: TryWriter
    emitStmt(statement: TS.Statement): void
}

type Role = "starts" | "catches" | "holdsFiber" | "holdsTimer"

function guardsIn(files: TS.SourceFile[]): Map<Role, TS.FunctionDeclaration> {
    const { ts } = stock()
    const functions = files
        .filter(file => libraryPath(file.fileName))
        .flatMap(file => file.statements.filter(ts.isFunctionDeclaration))
    return new Map(
        functions.flatMap(declaration => {
            const tag = ts.getJSDocTags(declaration).find(({ tagName }) => tagName.text === "bootGuard")
            return tag ? [[tag.comment as Role, declaration]] : []
        }),
    )
}

function mentions(file: TS.SourceFile, { name }: TS.FunctionDeclaration): boolean {
    let isNamed = false
    walk(file, node => void (isNamed ||= stock().ts.isIdentifier(node) && node.text === name!.text))
    return isNamed
}

export function withBootGuards(Base: typeof StockEmitter): typeof StockEmitter {
    const { ts, Op } = stock()
    return class extends (Base as new (...values: ConstructorParameters<typeof StockEmitter>) => StatementEmitter) {
        /** From the user's first statement to the program's last. Empty if the program is no firmware. */
        private guarded: TS.Statement[] = []
        private guards!: Map<Role, TS.FunctionDeclaration>
        private handler?: Label

        override emitProgram(program: TS.Program): void {
            const files = program.getSourceFiles().filter(file => !file.isDeclarationFile)
            this.guards = guardsIn(files)
            const start = this.guards.get("starts")
            if (start && files.filter(isUsers).some(file => mentions(file, start))) {
                this.guarded = files.slice(files.findIndex(isUsers)).flatMap(file => [...file.statements])
            }
            super.emitProgram(program)
        }

        override emitStmt(statement: TS.Statement): void {
            if (statement === this.guarded[0]) this.writer.emitTry((this.handler = this.writer.mkLabel("catch")))
            super.emitStmt(statement)
            if (statement === this.guarded.at(-1)) this.emitHandler(this.handler!)
        }

        override emitExpr(expression: TS.Node): Value {
            const isGuarded = this.guarded.length > 0 && ts.isCallExpression(expression) && isUsers(expression)
            return (isGuarded ? this.emitHeldCall(expression) : undefined) ?? super.emitExpr(expression)
        }

        private emitHandler(handler: Label): void {
            const { writer } = this
            this.proc!.maxTryBlocks++
            const after = writer.mkLabel("afterTry")
            writer.emitEndTry(after)
            writer.emitLabel(handler)
            writer.emitStmt(Op.STMT0_CATCH)
            const thrown = writer.cacheValue(this.retVal(), true)
            writer.emitCall(this.guardFor("catches"), thrown.emit())
            // Thrown again, and not anew, so that the error keeps its line.
            writer.emitIfAndPop(writer.emitExpr(Op.EXPR1_NOT, this.retVal()), () =>
                writer.emitStmt(Op.STMT1_RE_THROW, thrown.finalEmit()),
            )
            writer.emitLabel(after)
        }

        private emitHeldCall(call: TS.CallExpression): Value | undefined {
            const { writer } = this
            const { expression: callee, arguments: values } = call
            if (ts.isOptionalChain(call)) return undefined
            const name = this.nodeName(callee) ?? ""
            if (name === "Function.start" && ts.isPropertyAccessExpression(callee)) {
                const work = writer.cacheValue(this.emitExpr(callee.expression))
                const list = writer.cacheValue(this.emitArray(values))
                const start = writer.emitExpr(Op.EXPR2_INDEX, this.guardFor("holdsFiber"), writer.emitString("start"))
                writer.emitCall(start, work.finalEmit(), list.finalEmit())
                return this.retVal()
            }
            if (!TIMERS.includes(name) || values.length !== 2) return undefined
            writer.emitCall(this.guardFor("holdsTimer"), this.emitExpr(values[0]))
            const callback = writer.cacheValue(this.retVal())
            const delay = writer.cacheValue(this.emitExpr(values[1]))
            writer.emitCall(this.emitExpr(callee), callback.finalEmit(), delay.finalEmit())
            return this.retVal()
        }

        private guardFor(role: Role): Value {
            return this.functions.find(({ definition }) => definition === this.guards.get(role))!.emit(this.writer)
        }
    }
}
