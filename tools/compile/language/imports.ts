// Which files a program's imports lead to.
import type TS from "typescript"
import { isUsers } from "./files"
import { stock } from "./stock"

/** A file that exports nothing has no symbol, so only the compiler's own notes tell whether it was found. */
interface ResolvedFile extends TS.SourceFile {
    resolvedModules?: { get(name: string, mode: undefined): TS.ResolvedModule | undefined }
}

/** TypeScript passes over an `import "./wiring"` that finds no file, and the board would then lack that wiring. */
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

function isTypeOnly(statement: TS.Statement): boolean {
    const { ts } = stock()
    if (ts.isImportDeclaration(statement)) return !!statement.importClause?.isTypeOnly
    return ts.isExportDeclaration(statement) && statement.isTypeOnly
}

/** The user's files that an entry leads to, each after those that it imports. */
function filesReached(program: TS.Program, follows: (statement: TS.Statement) => boolean): TS.SourceFile[] {
    const seen = new Set<TS.SourceFile>()
    const ordered: TS.SourceFile[] = []
    const visit = (file?: ResolvedFile): void => {
        if (!file || seen.has(file) || !isUsers(file)) return
        seen.add(file)
        for (const statement of file.statements.filter(follows)) {
            const name = (statement as TS.ImportDeclaration).moduleSpecifier as TS.StringLiteral | undefined
            const found = name && file.resolvedModules?.get(name.text, undefined)
            if (found) visit(program.getSourceFile(found.resolvedFileName))
        }
        ordered.push(file)
    }
    visit(program.getSourceFiles().at(-1))
    return ordered
}

/** The stock compiler runs every file that it has read, but `import type` neither runs a file nor moves it forward. */
export function filesToRun(program: TS.Program): readonly TS.SourceFile[] {
    const files = program.getSourceFiles()
    const read = filesReached(program, () => true)
    const run = filesReached(program, statement => !isTypeOnly(statement))
    if (read.every((file, index) => file === run[index])) return files
    return [...files.filter(file => !read.includes(file)), ...run]
}
