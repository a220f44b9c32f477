// The code that a program can come to run: its top-level statements, and the functions and classes that they name.
import type TS from "typescript"
import { stock, type StockEmitter } from "./stock"
import { walk } from "./syntax"

export function walkReachable(emitter: StockEmitter, files: TS.SourceFile[], visit: (node: TS.Node) => void): void {
    const { ts } = stock()
    const waiting = new Set<TS.Node>()
    const reached: TS.Node[] = []
    for (const statement of files.flatMap(file => [...file.statements])) {
        if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) waiting.add(statement)
        else if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) reached.push(statement)
    }
    const reach = (name: TS.Identifier): void => {
        const isShorthand = ts.isShorthandPropertyAssignment(name.parent)
        const named = isShorthand
            ? emitter.checker.getShorthandAssignmentValueSymbol(name.parent)
            : emitter.getSymAtLocation(name)
        const isImport = named !== undefined && (named.flags & ts.SymbolFlags.Alias) !== 0
        for (const declaration of (isImport ? emitter.checker.getAliasedSymbol(named) : named)?.declarations ?? []) {
            if (waiting.delete(declaration)) reached.push(declaration)
        }
    }
    for (const statement of reached) {
        walk(statement, node => {
            const isBaseClass = ts.isExpressionWithTypeArguments(node)
            if ((ts.isTypeNode(node) && !isBaseClass) || ts.isInterfaceDeclaration(node)) return false
            if (ts.isIdentifier(node)) reach(node)
            visit(node)
        })
    }
}
