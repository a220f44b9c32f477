import { compile, packageRoot } from "../../tools/compile/compile"
import type { Program } from "../../tools/compile/program"

/** Compiles source as if it were a file at the top of the project. */
export function compileSource(source: string): Program {
    return compile({ root: packageRoot, entry: "program.ts", files: { "program.ts": source }, mayOverflow: true })
}
