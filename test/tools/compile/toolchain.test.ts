import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { compile, CompileError } from "../../../tools/compile/compile"
import { compileFirmware } from "../../../sim/trial/firmware"
import { instantiateVm, stockCompiler } from "../../../tools/compile/internals"
import { codeBytes, sourceLine } from "../../../tools/compile/program"
import { scratch } from "../../sim/kiln"

test("the compiler and the VM are where the pinned version keeps them", () => {
    for (const name of ["compileWithHost", "resolveBuildConfig", "preludeFiles", "SrcMapResolver"]) {
        expect(stockCompiler()[name], name).toBeTypeOf("function")
    }
    expect(instantiateVm({}, {})._jd_em_process).toBeTypeOf("function")
})

test("a change to an imported file is never answered from the cache, and an error names file, line and cause", () => {
    const root = scratch({
        "main.ts": 'import { word } from "./word"\nconsole.log(word())',
        "word.ts":
            'import { millis } from "@devicescript/core"; export function word() {\n    return "first" + Math.PI / millis()\n}',
    })
    const build = () => compile({ root, entry: "main.ts" })
    const program = build()
    expect(Buffer.from(build().bytecode)).toEqual(Buffer.from(program.bytecode))

    const word = program.debug.functions.find(({ name }) => name === "word")
    expect(sourceLine(program, word.startpc + 1)).toBe("word.ts:2")
    expect(codeBytes(program)).toBeGreaterThanOrEqual(word.startpc + word.size)

    writeFileSync(join(root, "word.ts"), "export function word(): string {\n\n    return 2\n}")
    expect(build).toThrow(CompileError)
    expect(build).toThrow(/^word\.ts:3:\d+: Type 'number' is not assignable/)

    writeFileSync(join(root, "word.ts"), 'export const word = () => "second"')
    expect(Buffer.from(build().bytecode).includes("second")).toBe(true)
})

test("a missing entry is named", () => {
    expect(() => compileFirmware({ root: scratch(), entry: "src/main.ts" })).toThrow("src/main.ts: no such file")
})
