// The packed file, installed with no more than it must have.
import { execFile } from "node:child_process"
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import ts from "typescript"
import { afterAll, beforeAll, expect, test } from "vitest"
import { packageRoot } from "../../tools/compile/compile"
import { recipeFolder, RECIPES } from "../../tools/project/recipes"
import { installPacked } from "../support/packed"

const home = mkdtempSync(join(tmpdir(), "weensy-package-"))
const installed = join(home, "node_modules/weensy")
const plant = join(home, "plant")

function run(cwd: string, program: string, ...words: string[]) {
    return new Promise<{ status: number; output: string }>(done =>
        execFile(program, words, { cwd }, (error, out, err) =>
            done({ status: Number(error?.code ?? 0), output: out + err }),
        ),
    )
}

const weensy = (cwd: string, ...words: string[]) =>
    run(cwd, process.execPath, join(installed, "bin/weensy.js"), ...words)

beforeAll(async () => {
    await installPacked(home)
    // Nor esbuild, so that the JavaScript must be the packed one.
    const { dependencies } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"))
    for (const name of Object.keys(dependencies).filter(name => name !== "esbuild")) {
        mkdirSync(dirname(join(home, "node_modules", name)), { recursive: true })
        symlinkSync(join(packageRoot, "node_modules", name), join(home, "node_modules", name))
    }
    expect(await weensy(home, "init", "plant")).toMatchObject({ status: 0 })
})
afterAll(() => rmSync(home, { recursive: true }))

test("with no tsx and no optional package it tests and builds, and says what another command lacks", async () => {
    expect(await weensy(plant, "test")).toEqual({ status: 0, output: expect.stringContaining("1 passed") })
    expect(await weensy(plant, "build")).toMatchObject({ status: 0 })
    const lacks = (name: string) => ({ status: 2, output: expect.stringContaining(`needs the package ${name}`) })
    expect(await weensy(plant, "test", "--port", join(home, "no-port"))).toEqual(lacks("serialport"))
    expect(await weensy(plant, "test", "--emulate", "runtime.uf2")).toEqual(lacks("rp2040js"))
})

/** As an editor sees the project with these further files. */
function editor(files: Record<string, string>, options: ts.CompilerOptions = {}) {
    rmSync(join(plant, "src/more"), { recursive: true, force: true })
    for (const [name, text] of Object.entries(files)) {
        mkdirSync(dirname(join(plant, "src/more", name)), { recursive: true })
        writeFileSync(join(plant, "src/more", name), text)
    }
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} }
    const config = ts.getParsedCommandLineOfConfigFile(join(plant, "tsconfig.json"), options, host)
    const program = ts.createProgram(config.fileNames, config.options)
    return program
        .getSourceFiles()
        .filter(({ fileName }) => fileName.includes("/src/more/"))
        .flatMap(file => program.getSemanticDiagnostics(file))
        .map(
            ({ file, messageText }) =>
                `${file.fileName.split("/more/")[1]}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
        )
}

test("a new project's editor points out an absent reading, and offers neither internals nor the whole toolkit", () => {
    expect(
        editor({
            "a.ts": 'import { soil } from "../parts"\nexport const twice = 2 * soil.value()',
            "b.ts": 'import { pump } from "../parts"\npump.ties',
            "c.ts": 'export { pubsub } from "weensy"',
            "d.ts": 'export { pubsub, type Actor } from "weensy/otp"\nexport { actor, supervisor, workerChild } from "weensy"',
        }),
    ).toEqual([
        expect.stringMatching(/^a.ts: .*possibly 'undefined'/),
        expect.stringMatching(/^b.ts: Property 'ties' does not exist/),
        expect.stringMatching(/^c.ts: .*no exported member 'pubsub'/),
    ])
})

test("an earlier project's editor still has every name from the one import", () => {
    expect(editor({ "c.ts": 'export { pubsub, agent } from "weensy"' }, { customConditions: [] })).toEqual([])
})

test("no recipe has a mistake in that editor", () => {
    const files = Object.keys(RECIPES).flatMap(name =>
        readdirSync(recipeFolder(name), { recursive: true, encoding: "utf8" })
            .filter(file => /^(src|boards).*\.ts$/.test(file))
            .map(file => [join(name, file), readFileSync(join(recipeFolder(name), file), "utf8")]),
    )
    expect(editor(Object.fromEntries(files))).toEqual([])
})
