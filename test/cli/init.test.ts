import { execFile, spawnSync } from "node:child_process"
import {
    existsSync,
    mkdirSync,
    mkdtempSync,
    readdirSync,
    readFileSync,
    rmSync,
    symlinkSync,
    writeFileSync,
} from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { promisify } from "node:util"
import { afterAll, beforeAll, expect, test } from "vitest"
import { originOf } from "../../tools/project/origin"
import { RECIPES } from "../../tools/project/recipes"
import { packageRoot } from "../../tools/compile/compile"
import { blocksOf, commandsIn, FIRST_PAGES, linesOf, needsMore, read, TUTORIAL } from "../manual/manual"
import { installPacked } from "../support/packed"

const home = mkdtempSync(join(tmpdir(), "weensy-init-"))
const installed = join(home, "node_modules/weensy")
const plant = join(home, "My Plant")

function write(path: string, text: string) {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text)
}

function node(cwd: string, ...args: string[]) {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" })
    return { status, output: stdout + stderr }
}

const weensy = (cwd: string, ...args: string[]) => node(cwd, join(installed, "bin/weensy.js"), ...args)
const passed = (output: string) => ({ status: 0, output: expect.stringContaining(output) })

// The packed file's real contents, with this checkout's dependencies in place of a download.
beforeAll(async () => {
    const packed = await installPacked(home)
    write(join(home, "package.json"), JSON.stringify({ dependencies: { weensy: `file:${packed}` } }))
    symlinkSync(join(packageRoot, "node_modules"), join(installed, "node_modules"))
    expect(weensy(home, "init", "My Plant")).toEqual(passed("npm install"))
})
afterAll(() => rmSync(home, { recursive: true }))

test("a new project depends on the packed file that weensy came from, and its scenario passes", () => {
    const { name, dependencies } = JSON.parse(readFileSync(join(plant, "package.json"), "utf8"))
    expect(name).toBe("my-plant")
    expect(dependencies.weensy).toMatch(/^file:\/.*weensy-[\d.]+\.tgz$/)
    expect(weensy(plant, "test")).toEqual(passed("1 passed"))
})

test("a new project has types in an editor", () => {
    const typeCheck = () => node(plant, join(packageRoot, "node_modules/typescript/bin/tsc"), "-p", ".")
    write(join(plant, "src/wrong.ts"), 'import { pump } from "./parts"\npump.command("on")')
    expect(typeCheck().output.trim().split("\n")).toEqual([expect.stringMatching(/^src.wrong.ts\(2,14\).*'string'/)])
    rmSync(join(plant, "src/wrong.ts"))
})

test("weensy/sim drives the new project from plain Node", () => {
    const script = `
        import { runScenario } from "weensy/sim"
        const steps = [{ at: "0s", expect: { pump: "on" }, within: "1m" }]
        console.log((await runScenario({ duration: "2m", sensors: { soil: 20 }, steps })).verdict)`
    expect(node(plant, "--input-type=module", "--eval", script)).toEqual(passed("passed"))
})

test("a recipe is made from the packed file, with what every project has", () => {
    expect(weensy(home, "init", "pit", "--from", "sump")).toEqual(passed("empties a pit"))
    for (const file of ["package.json", "tsconfig.json", ".gitignore", "world.yaml", "boards/esp32_devkit_c.ts"]) {
        expect(existsSync(join(home, "pit", file)), file).toBe(true)
    }
    expect(readFileSync(join(home, "pit/README.md"), "utf8")).toMatch(/^# Sump\n.*npx weensy flash/s)
    expect(node(join(home, "pit"), join(packageRoot, "node_modules/typescript/bin/tsc"), "-p", ".").output).toBe("")
})

test("the packed file has every recipe, and nothing that a run left in one", () => {
    for (const name of Object.keys(RECIPES)) {
        const files = readdirSync(join(installed, "examples", name)).sort()
        expect(files).toEqual(["README.md", "boards", "devs.config.json", "scenarios", "src", "world.yaml"])
    }
})

test.each([["beer --from"], ["beer --from brewery"], ["beer --from thermostat"], ["--from"]])(
    "init %s lists the recipes, and makes nothing",
    line => {
        const listing = expect.stringMatching(new RegExp(Object.keys(RECIPES).join(".*"), "s"))
        expect(weensy(home, "init", ...line.split(" "))).toEqual({ status: 2, output: listing })
        expect(existsSync(join(home, "beer"))).toBe(false)
    },
)

test("init overwrites nothing", () => {
    expect(weensy(home, "init", "My Plant")).toEqual({ status: 2, output: expect.stringContaining("already has") })
})

/** Each `-` line of the diff is replaced by the `+` line after it. */
function edit(path: string, diff: string) {
    for (const [, before, after] of diff.matchAll(/^-(.*)\n\+(.*)$/gm)) {
        const text = readFileSync(path, "utf8")
        expect(text).toContain(before)
        writeFileSync(path, text.replace(before, after))
    }
}

/** Does what the pages say, and gives what the last command printed. A `text` block shows some of a command's lines. */
async function follow(pages: string[], comparable = linesOf) {
    let folder = home
    let printed = ""
    for (const { file, language, text } of pages.flatMap(blocksOf)) {
        if (language === "diff") edit(join(folder, file), text)
        else if (file) write(join(folder, file), text)
        else if (language === "text") expect(comparable(printed)).toEqual(expect.arrayContaining(comparable(text)))
        else if (language === "sh") {
            for (const command of commandsIn(text).filter(command => !needsMore(command))) {
                const [program, ...words] = command.split(" ")
                if (program === "cd") folder = join(folder, words[0])
                else if (program === "rm") rmSync(join(folder, words[0]))
                else if (command !== "npm install") {
                    // Not by `weensy`, since vitest fails a worker that an audit blocks for a minute. A failure rejects.
                    const args = [join(installed, "bin/weensy.js"), ...words.slice(words.indexOf("weensy") + 1)]
                    printed = (await promisify(execFile)(process.execPath, args, { cwd: folder })).stdout
                }
            }
        }
    }
    return printed
}

test("the first pages show the fermenter's own files", () => {
    const shown = FIRST_PAGES.flatMap(blocksOf).filter(({ language }) => language === "ts")
    expect(shown).toHaveLength(2)
    for (const { file, text } of shown) expect(text).toBe(read(join("examples/fermenter", file)))
})

// These run the pages' audits too, which takes minutes, so they belong to `npm run test:long`.
const longTest = test.runIf(process.env.WEENSY_LONG)

longTest(
    "the first pages work word for word, and print what they show, though a reading may differ",
    async () => {
        const withoutReadings = (text: string) => linesOf(text.replace(/\d+\.\d °C/g, "a reading"))
        expect(await follow(FIRST_PAGES, withoutReadings)).toContain("esp32s3_devkit_m")
    },
    300_000,
)

longTest(
    "the tutorial works word for word, prints what it shows, and has no mistake in a strict editor",
    async () => {
        expect(await follow([TUTORIAL])).toContain("GP11")
        expect(node(join(home, "tank"), join(packageRoot, "node_modules/typescript/bin/tsc"), "-p", ".").output).toBe(
            "",
        )
    },
    300_000,
)

test.each([
    [
        { weensy: "git+https://example.com/weensy.git#v1" },
        "git+ssh://example.com/w",
        "git+https://example.com/weensy.git#v1",
    ],
    [{}, "git+file:///repos/weensy#abc", "git+file:///repos/weensy#abc"],
    [{ weensy: "file:gone.tgz" }, "file:gone.tgz", undefined],
    [{ weensy: "^0.1.0" }, undefined, undefined],
])(
    "the origin is what npm installed from, or else the installed folder, never a version (%j)",
    (dependencies, resolved, origin) => {
        const host = mkdtempSync(join(home, "host-"))
        write(join(host, "package.json"), JSON.stringify({ dependencies }))
        write(
            join(host, "node_modules/.package-lock.json"),
            JSON.stringify({ packages: { "node_modules/weensy": { resolved } } }),
        )
        const folder = join(host, "node_modules/weensy")
        expect(originOf(folder)).toBe(origin ?? `file:${folder}`)
    },
)
