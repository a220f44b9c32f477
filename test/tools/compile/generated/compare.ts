// Runs a generated program in Node, and on the VM with and without the passes.
import { ModuleKind, ScriptTarget, transpile } from "typescript"
import { Vm } from "../../../../sim/targets/vm/vm"
import { draftOf, packageRoot } from "../../../../tools/compile/draft"
import { optimize } from "../../../../tools/compile/optimize"
import { generateProgram } from "./program"
import type { Files } from "./structures/modules"

const LIMIT_MS = 600_000

export async function printedInNode(source: string): Promise<string[]> {
    const lines: string[] = []
    const script = transpile(`async function main() {${source}\n}`, { target: ScriptTarget.ES2022 })
    const log = (line: string): number => lines.push(line)
    await new Function("console", "sleep", `"use strict"\n${script}\nreturn main()`)({ log }, async () => {})
    return lines
}

/** `crowded` adds the passes that are otherwise kept for large programs. */
type Passes = "none" | "usual" | "crowded"

function bytecodeOf(entry: string, text: string, passes: Passes): Uint8Array {
    const { binary, debug } = draftOf({ root: packageRoot, entry, files: { [entry]: text } })
    if (passes === "none") return binary
    return optimize(binary, debug, { crowdedFrom: passes === "crowded" ? 0 : Infinity }).bytecode
}

export function printedOnVm(source: string, isLibrary: boolean, passes: Passes): string[] {
    const entry = isLibrary ? "src/generated/program.ts" : "program.ts"
    const text = `// @ts-nocheck\nimport { sleep } from "@devicescript/core"\n${source}\nconsole.log("done")`
    return printedBy(bytecodeOf(entry, text, passes))
}

/** A panic is the last line. */
function printedBy(bytecode: Uint8Array): string[] {
    const lines: string[] = []
    let hasPanicked = false
    const vm = new Vm({
        bytecode,
        onLog: line => line.startsWith("> ") && lines.push(line.slice(2)),
        onPanic(code) {
            lines.push(`panic ${code}`)
            hasPanicked = true
        },
    })
    vm.runUntil(LIMIT_MS, () => hasPanicked || lines.at(-1) === "done")
    return lines.at(-1) === "done" ? lines.slice(0, -1) : [...lines, "no end"]
}

export async function runGenerated(seed: number): Promise<Record<"node" | "plain" | "optimised", string[]>> {
    const isLibrary = seed % 2 === 0
    const source = generateProgram(seed, isLibrary)
    return {
        node: await printedInNode(source),
        plain: printedOnVm(source, isLibrary, "none"),
        optimised: printedOnVm(source, isLibrary, seed % 4 < 2 ? "crowded" : "usual"),
    }
}

/** Only the entry may `await`. */
async function filesPrintedInNode(files: Files): Promise<string[]> {
    const lines: string[] = []
    const modules: Record<string, object> = { "@devicescript/core": { sleep: async () => {} } }
    const run = (name: string): Promise<void> => {
        const script = transpile(files[`${name.slice("./".length)}.ts`], {
            target: ScriptTarget.ES2022,
            module: ModuleKind.CommonJS,
            useDefineForClassFields: false,
        })
        const body = name === "./main" ? `return (async () => {${script}\n})()` : script
        const log = (line: string): number => lines.push(line)
        return new Function("console", "require", "exports", body)({ log }, load, (modules[name] = {}))
    }
    const load = (name: string): object => {
        if (!modules[name]) void run(name)
        return modules[name]
    }
    await run("./main")
    return lines.slice(0, -1)
}

/** For a program whose entry is `main.ts`, and which prints "done" last. */
export async function runFiles(files: Files): Promise<Record<"node" | "plain" | "optimised", string[]>> {
    const { binary, debug } = draftOf({ root: packageRoot, entry: "main.ts", files })
    return {
        node: await filesPrintedInNode(files),
        plain: printedBy(binary),
        optimised: printedBy(optimize(binary, debug).bytecode),
    }
}
