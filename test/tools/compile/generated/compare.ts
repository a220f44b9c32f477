// Runs a generated program in Node, and on the VM with and without the passes.
import { ScriptTarget, transpile } from "typescript"
import { Vm } from "../../../../sim/targets/vm/vm"
import type { StockDebug } from "../../../../tools/compile/bytecode/stock-sources"
import { packageRoot, translate } from "../../../../tools/compile/compile"
import { optimize } from "../../../../tools/compile/optimize"
import { generateProgram } from "./program"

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
    const { binary, dbg } = translate({
        root: packageRoot,
        entry,
        files: { [entry]: text },
        optimize: passes !== "none",
    })
    if (passes === "none") return binary
    return optimize(binary, dbg as StockDebug, { crowdedFrom: passes === "crowded" ? 0 : Infinity }).bytecode
}

/** A panic is the last line. */
export function printedOnVm(source: string, isLibrary: boolean, passes: Passes): string[] {
    const entry = isLibrary ? "src/generated/program.ts" : "program.ts"
    const text = `// @ts-nocheck\nimport { sleep } from "@devicescript/core"\n${source}\nconsole.log("done")`
    const bytecode = bytecodeOf(entry, text, passes)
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
