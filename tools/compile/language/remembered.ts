// Asking TypeScript for symbols and types is most of a compile. So nothing is asked twice, what is known of the library
// is kept from one compile to the next, and the library is not asked what only serves to find mistakes: `tsc` does that.
import type TS from "typescript"
import { isUsers, libraryPath, onLibraryChange } from "./files"
import { stock, type StockEmitter, type Value } from "./stock"

type Question<Asked, Answer> = (asked: Asked, node: TS.Node) => Answer

const NO_SIGNATURE = { parameters: [] } as unknown as TS.Signature

function remembering<Answer>(ask: (node: TS.Node) => Answer): (node: TS.Node) => Answer {
    const answers = new Map<TS.Node, Answer>()
    return node => {
        if (!answers.has(node)) answers.set(node, ask(node))
        return answers.get(node) as Answer
    }
}

/** An answer about the library outlives its compile, so it must hold none of that compile's types. */
export function keptForLibrary<Asked, Answer>(ask: Question<Asked, Answer>): Question<Asked, Answer> {
    const answers = new Map<TS.Node, Answer>()
    onLibraryChange(() => answers.clear())
    return (asked, node) => {
        if (answers.has(node)) return answers.get(node)!
        const answer = ask(asked, node)
        if (!isUsers(node)) answers.set(node, answer)
        return answer
    }
}

export function withMemory(Base: typeof StockEmitter): typeof StockEmitter {
    const { ts } = stock()
    const isMadeByChecker = (symbol: TS.Symbol): boolean => (symbol.flags & ts.SymbolFlags.Transient) !== 0
    /** The property as it is declared, unless only the checker has it, as for a union. */
    const declaredProperty = keptForLibrary((checker: TS.TypeChecker, access) => {
        const symbol = checker.getSymbolAtLocation(access)
        const roots = symbol && symbol.flags & ts.SymbolFlags.ClassMember ? checker.getRootSymbols(symbol) : []
        return roots.length === 1 && !isMadeByChecker(roots[0]) ? roots[0] : undefined
    })
    const isString = keptForLibrary((emitter: StockEmitter, node) => Base.prototype.isStringLike.call(emitter, node))

    return class extends Base {
        private readonly names = new Map<TS.Symbol | undefined, string | null>()
        /** The stock compiler is about to ask for its type, only to look for a missing `await`. */
        private unchecked?: TS.Node

        override emitProgram(program: TS.Program): void {
            const checker = this.checker
            const [symbolAt, typeAt] = [
                remembering(checker.getSymbolAtLocation),
                remembering(checker.getTypeAtLocation),
            ]
            this.checker = Object.assign(Object.create(checker) as TS.TypeChecker, {
                getSymbolAtLocation: (node: TS.Node) => this.libraryProperty(checker, node) ?? symbolAt(node),
                getTypeAtLocation: (node: TS.Node) =>
                    node === this.unchecked ? (this.unchecked = undefined) : typeAt(node),
                getResolvedSignature: (call: TS.CallLikeExpression) =>
                    libraryPath(call.getSourceFile().fileName) ? NO_SIGNATURE : checker.getResolvedSignature(call),
            })
            super.emitProgram(program)
        }

        override emitExpr(expression: TS.Node): Value {
            this.unchecked = isUsers(expression) ? undefined : expression
            const value = super.emitExpr(expression)
            this.unchecked = undefined
            return value
        }

        override emitTypeConversion(cast: TS.AsExpression): Value {
            return isUsers(cast) ? super.emitTypeConversion(cast) : this.emitExpr(cast.expression)
        }

        override isStringLike(node: TS.Node): boolean {
            return isString(this, node)
        }

        /** For the library's own, any name will do that no other has. */
        override symName(symbol: TS.Symbol | undefined): string | null {
            const declaration = symbol && !(symbol.flags & ts.SymbolFlags.Alias) ? symbol.declarations?.[0] : undefined
            const file = declaration && libraryPath(declaration.getSourceFile().fileName)
            // What it adds to the platform's declarations, the stock compiler knows by name.
            if (file && !ts.findAncestor(declaration, ts.isModuleBlock)) return `${file}:${declaration.pos}`
            if (!this.names.has(symbol)) this.names.set(symbol, super.symName(symbol))
            return this.names.get(symbol) ?? null
        }

        private libraryProperty(checker: TS.TypeChecker, node: TS.Node): TS.Symbol | undefined {
            const access =
                node.parent && ts.isPropertyAccessExpression(node.parent) && node.parent.name === node
                    ? node.parent
                    : node
            if (!ts.isPropertyAccessExpression(access) || isUsers(access)) return undefined
            return declaredProperty(checker, access)
        }
    }
}
