// The cache is never stale, `--watch` follows edits, and the stock commands can use what the build writes.
import { execFile } from "node:child_process"
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { join } from "node:path"
import { expect, test, vi } from "vitest"
import { buildAll, type BuildOptions } from "../../sim/trial/build-all"
import { packageRoot } from "../../tools/compile/compile"
import { scratch } from "../sim/kiln"
import { startWeensy } from "../support/small-project"

const PROJECT = {
    "devs.config.json": '{ "entry": "main.ts", "boards": { "esp32_devkit_c": { "file": "board.ts" } } }',
    "word.ts": 'export const word = "first word"',
    "main.ts": `import { actor, actuator, startFirmware } from "weensy"
        import { word } from "./word"
        export const pump = actuator("pump", { unlimited: true })
        const mind = actor<void, void>({ init: () => pump.command(word.includes("first") ? 1 : 0), handle: () => {} })
        console.log(word)
        startFirmware({ outputs: [pump], inputs: [], mind })`,
    "board.ts": 'import { pump } from "./main"\npump.wire({ write: () => console.log("first board") })',
}

function replace(file: string, before: string, after: string) {
    expect(readFileSync(file, "utf8")).toContain(before)
    writeFileSync(file, readFileSync(file, "utf8").replace(before, after))
}

const OUTPUT = ".weensy/build/esp32_devkit_c.devs"

async function buildQuietly(root: string, options: BuildOptions = {}) {
    const spies = (["log", "error"] as const).map(name => vi.spyOn(console, name).mockImplementation(() => {}))
    return buildAll(root, options).finally(() => spies.forEach(spy => spy.mockRestore()))
}

function node(cwd: string, words: string[], input = "") {
    return new Promise<{ stdout: string; stderr: string }>(done => {
        const options = { cwd, env: { ...process.env, NO_UPDATE_NOTIFIER: "1" }, maxBuffer: 2 ** 26 }
        execFile(process.execPath, words, options, (_, stdout, stderr) => done({ stdout, stderr })).stdin.end(input)
    })
}

test("an edit to a board's file, an imported file or the settings is never answered from the cache", async () => {
    const root = scratch(PROJECT)
    const built = async () =>
        (await buildQuietly(root)) === 0 ? readFileSync(join(root, OUTPUT), "latin1") : "refused"
    expect(await built()).toContain("first board")
    replace(join(root, "board.ts"), "first board", "second board")
    expect(await built()).toContain("second board")
    replace(join(root, "word.ts"), "first word", "second word")
    expect(await built()).toContain("second word")
    writeFileSync(join(root, "package.json"), '{ "version": "7.7.7" }')
    expect(await built()).toContain("7.7.7")
    replace(join(root, "devs.config.json"), '"file"', '"flashBytes": 9000, "file"')
    expect(await built()).toBe("refused")
})

test("nor is an edit to weensy's library or its build, and with no edit nothing is compiled", async () => {
    const root = scratch(PROJECT)
    const weensy = scratch()
    for (const name of ["bin", "cli", "sim", "src", "support", "tools", "package.json"])
        cpSync(join(packageRoot, name), join(weensy, name), { recursive: true })
    symlinkSync(join(packageRoot, "node_modules"), join(weensy, "node_modules"))
    const build = async () => (await node(root, [join(weensy, "bin/weensy.js"), "build"])).stderr

    expect(await build()).toContain("compiling")
    expect(await build()).toBe("")
    replace(join(weensy, "src/parts/manifest.ts"), "is not declared as it was", "is edited")
    await build()
    expect(readFileSync(join(root, OUTPUT), "latin1")).toContain("is edited")
    replace(
        join(weensy, "tools/compile/bytecode/image.ts"),
        "    const data: Buffer[] = []",
        '    throw new Error("an edited build")',
    )
    expect(await build()).toContain("an edited build")
})

test("--watch runs again after an edit to the firmware, a scenario or a world, and outlives a mistake", async () => {
    const root = scratch({
        ...PROJECT,
        "s.yaml": "duration: 10s\nworld: { module: world.mjs }\nsteps: [{ at: 9s, expect: { pump: on } }]",
        "world.mjs": 'export default () => { console.log("first world"); return { step() {}, read: () => ({}) } }',
    })
    const run = startWeensy(root, "test", "s.yaml", "--watch")
    const nextResult = async () => {
        await vi.waitFor(() => expect(run.output).toContain("Waiting for a change"), { timeout: 120_000 })
        const { output } = run
        run.output = ""
        return output
    }
    try {
        expect(await nextResult()).toMatch(/first world[^]*1 passed/)
        replace(join(root, "word.ts"), '"first word"', "third")
        expect(await nextResult()).toContain("word.ts:1:")
        replace(join(root, "word.ts"), "third", '"second word"')
        expect(await nextResult()).toContain("1 failed")
        replace(join(root, "s.yaml"), "pump: on", "pump: off")
        expect(await nextResult()).toContain("1 passed")
        replace(join(root, "world.mjs"), "first", "second")
        expect(await nextResult()).toContain("second world")
    } finally {
        run.interrupt()
    }
})

test("the stock devs runs what the build writes, and names the lines of its stack traces", async () => {
    const root = scratch({ ...PROJECT, "devsconfig.json": "{}" })
    replace(
        join(root, "main.ts"),
        "console.log(word)",
        "try {\nthrow new Error(word) } catch (error) { (error as Error).print() }",
    )
    expect(await buildQuietly(root, { board: "esp32_devkit_c", debug: true })).toBe(0)
    const script = createRequire(import.meta.url).resolve("@devicescript/cli/devicescript")
    const devs = async (words: string[], input?: string) => (await node(root, [script, ...words], input)).stdout
    const log = await devs(["run", "--test", "--test-self-exit", ".devicescript/bin/bytecode.devs"])
    expect(log).toContain("first board")
    expect(await devs(["annotate"], log)).toContain("main.ts:6:")
    expect(await devs(["disasm"])).toContain("proc main_F0")
})
