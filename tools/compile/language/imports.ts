// TypeScript passes over an `import "./wiring"` that finds no file, and the board would then lack that wiring.
import type TS from "typescript"
import { isUsers } from "./files"
import { stock } from "./stock"

/** A file that exports nothing has no symbol, so only the compiler's own notes tell whether it was found. */
interface ResolvedFile extends TS.SourceFile {
    resolvedModules?: { get(name: string, mode: undefined): object | undefined }
}

/** The names, as they stand in the user's files. */
export function missingImports(program: TS.Program): TS.Expression[] {
    const { ts } = stock()
    const files: ResolvedFile[] = program.getSourceFiles().filter(isUsers)
    return files.flatMap(({ statements, resolvedModules }) =>
        statements.filter(ts.isImportDeclaration).flatMap(({ importClause, moduleSpecifier: name }) => {
            const found = resolvedModules?.get((name as TS.StringLiteral).text, undefined)
            return importClause || found ? [] : name
        }),
    )
}
