// `weensy build` in a user's own project.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { afterAll, beforeEach, expect, test, vi } from "vitest"
import { Vm } from "../../../sim/targets/vm/vm"
import { buildAll, type BuildOptions } from "../../../sim/trial/build-all"

const root = mkdtempSync(join(tmpdir(), "weensy-build-"))
afterAll(() => rmSync(root, { recursive: true }))

const MAIN = `import { actor, actuator, sensor, startFirmware } from "weensy"
export const soil = sensor("soil", { unit: "%", range: [0, 100] })
export const tank = sensor("füllstand", { unit: "", range: [0, 1] })
export const pump = actuator("pump", { maxRunMs: 30_000 })
export const valve = actuator("valve", { maxRunMs: 30_000 })
const hoard = Buffer.alloc(6000)
const mind = actor<Buffer, void>({ init: () => hoard, handle: state => state })
startFirmware({ outputs: [pump, valve], inputs: [soil, tank], mind })
`
const HEADER = `import { pins } from "@dsboard/pico"
import { analogIn, digitalOut } from "weensy/drivers"
import { pump, soil, tank, valve } from "../src/main"
`
const SOUND = `${HEADER}soil.wire(analogIn(pins.GP26))
tank.wire({ read: () => 1 })
pump.wire(digitalOut(pins.GP2))
valve.wire(digitalOut(pins.GP3, { activeLow: true }))
`

function write(file: string, text: string) {
    mkdirSync(dirname(join(root, file)), { recursive: true })
    writeFileSync(join(root, file), text)
}

const configure = (boards: object) => write("devs.config.json", JSON.stringify({ boards }))
const outputs = () => readdirSync(join(root, ".weensy/build"))

async function build(options: BuildOptions = {}) {
    const printed = { log: [], error: [] }
    const spies = (["log", "error"] as const).map(name =>
        vi.spyOn(console, name).mockImplementation(line => printed[name].push(line)),
    )
    try {
        return { status: await buildAll(root, options), out: printed.log.join("\n"), errors: printed.error }
    } finally {
        for (const spy of spies) spy.mockRestore()
    }
}

beforeEach(() => {
    write("src/main.ts", MAIN)
    write("boards/pico.ts", SOUND)
    write(".weensy/build/pico.devs", "stale")
    write(".weensy/build/pico.uf2", "stale")
    configure({ pico: {} })
})

test("a build writes the bytecode, and prints its size, its heap and its wiring", async () => {
    const { status, out, errors } = await build({ wiring: true })
    const [flash, code, heap] = [...out.matchAll(/(\d+) \/ \d+/g)].map(match => Number(match[1]))
    expect([status, outputs()]).toEqual([0, ["pico.devs"]])
    expect(flash).toBe(readFileSync(join(root, ".weensy/build/pico.devs")).length)
    expect(code).toBeLessThan(flash)
    expect(heap).toBeGreaterThan(6000 + 8000)
    expect(out).toMatch(/valve +GP3 +digitalOut, active low\n +füllstand +your own driver/)
    expect(errors).toEqual([
        expect.stringContaining("warning: an RP2040 can hang with no computer attached; add import"),
    ])
})

test.each(["flash", "heap"])("past the %s budget it exits with 1 and leaves nothing to flash", async what => {
    configure({ pico: { [`${what}Bytes`]: 5000 } })
    const { status, out, errors } = await build()
    expect([status, outputs()]).toEqual([1, []])
    expect(out).toContain("over budget")
    expect(errors.at(-1)).toMatch(new RegExp(`^pico: ${what} is \\d+ bytes, \\d+ over its budget of 5000$`))
})

test("every fault of a wiring is refused at once, by name and line, with exit 2", async () => {
    write(
        "boards/pico.ts",
        `${HEADER}soil.wire(analogIn(pins.GP6))\npump.wire(digitalOut(pins.GP2))\nvalve.wire(digitalOut(pins.GP2))\n`,
    )
    const { status, errors } = await build()
    expect([status, outputs()]).toEqual([2, []])
    expect(errors).toEqual([
        "boards/pico.ts:6: pin GP2 is used twice, by pump and valve; give each a pin of its own",
        "boards/pico.ts:4: soil: an analogue part on GP6, a digital pin; use one of GP26, GP27, GP28",
        "boards/pico.ts: füllstand is not wired; call its wire() with a driver",
    ])
})

test("an exception in a wiring file is reported with its line", async () => {
    write("boards/pico.ts", `import { gpio } from "@devicescript/core"\n\ngpio(99)\n`)
    const { status, errors } = await build()
    expect([status, outputs()]).toEqual([2, []])
    expect(errors).toEqual([expect.stringMatching(/pin 99 not exposed.*\(boards\/pico.ts:3\)$/)])
})

test("a broken configuration leaves nothing stale either", async () => {
    write("devs.config.json", "{")
    await expect(build({ board: "pico" })).rejects.toThrow("not valid JSON")
    expect(outputs()).toEqual([])
})

test.each<[object, BuildOptions, string]>([
    [{ pico: {} }, { board: "pcio" }, 'no board "pcio"; did you mean "pico"?'],
    [{ pcio: {} }, {}, 'devs.config.json: no board "pcio"; did you mean "pico"?'],
    [{ pico: {} }, { board: "pico_w" }, "write boards/pico_w.ts, or choose from pico"],
    [{}, {}, "no boards to build"],
    [{ pico: {} }, { runtime: "x.uf2" }, "--runtime is for --uf2"],
    [{ esp32_bare: { file: "boards/pico.ts" } }, { uf2: true }, "--uf2 is for RP2040 boards"],
    [
        { pico: {}, pico_w: { file: "boards/pico.ts" } },
        { uf2: true, runtime: "x.uf2" },
        "add --board with one of pico, pico_w",
    ],
])("a wrong call says what to do (%#)", async (boards, options, message) => {
    configure(boards)
    await expect(build(options)).rejects.toThrow(message)
})

test("a board file that never starts a firmware is refused, and one with a tree of its own is not", async () => {
    write(
        "boards/pico.ts",
        'import { sensor } from "weensy"\nsensor("soil", { unit: "", range: [0, 1] }).wire({ read: () => 1 })',
    )
    const { status, errors } = await build()
    expect([status, outputs()]).toEqual([2, []])
    expect(errors).toEqual([expect.stringMatching(/^boards\/pico.ts: this file never starts a firmware/)])

    write("boards/pico.ts", 'import { supervisor } from "weensy"\nawait supervisor("oneForOne").start()')
    expect((await build()).status).toBe(0)
})

const BARE = `import { actor, startFirmware } from "weensy"
startFirmware({ outputs: [], inputs: [], mind: actor<void, void>({ init: () => {}, handle: () => {} }) })
`

test("the RP2040's heartbeat is refused on an ESP32", async () => {
    write("boards/esp32_bare.ts", `${BARE}import "weensy/rp2040"\n`)
    const { status, errors } = await build({ board: "esp32_bare" })
    expect([status, errors]).toEqual([
        2,
        [expect.stringMatching(/^boards\/esp32_bare.ts:3: "weensy\/rp2040" is only for/)],
    ])
})

test("the trial has the board's own heap", async () => {
    write(
        "boards/hoard.ts",
        `${BARE}const hoard: Buffer[] = []\nwhile (hoard.length < 26) hoard.push(Buffer.alloc(1000))\nsetTimeout(() => console.log(hoard.length, Buffer.alloc(1).length, [1, 2, 3, 4, 5, 6, 7, 8].map(() => Buffer.alloc(1000)).length), 20_000)`,
    )
    configure({ esp32_bare: { file: "boards/hoard.ts" }, esp32s2_bare: { file: "boards/hoard.ts" } })
    const { status, out, errors } = await build()
    expect(out).toMatch(/esp32_bare .* ok\nesp32s2_bare .*out of memory/)
    expect([status, errors.at(-1)]).toEqual([
        1,
        expect.stringMatching(/^esp32s2_bare: the firmware runs out of heap: it does not fit in the 40 KB/),
    ])
})

test("a @manifest function, under its earlier tag too, ships as its text, unless that may differ between boards", async () => {
    const source = (extra: string) => `${BARE}import { deviceIdentifier } from "@devicescript/core"
        const names = ["pump", "füllstand"]
        /** @baked */
        function title(): string { return "TITLE" + names.length ${extra} }
        /** @baked */
        function entry(index: number): string {
            if (index >= names.length) return ""
            return JSON.stringify({ ENTRY: index }) + names[index]
        }
        /** @baked */
        function unread(index: number): string { return "UNREAD" + index }
        /** @baked */
        function hasPump(): boolean { return names.includes("pump") }
        /** @manifest */
        function hasFan(): boolean { return names.includes("fan") }
        if (hasFan() || !hasPump()) console.log("GUARDED")
        console.log(title(), unread(0))
        for (let index = 0; entry(index); index++) console.log(entry(index))`
    write("boards/pico.ts", source(""))
    expect((await build()).status).toBe(0)
    const bytecode = readFileSync(join(root, ".weensy/build/pico.devs"))
    const texts = ["TITLE2", '{"ENTRY":1}füllstand', "UNREAD\0", "TITLE\0", "ENTRY\0", "GUARDED"]
    expect(texts.map(text => bytecode.includes(text))).toEqual([true, true, true, false, false, false])
    const lines = []
    new Vm({ bytecode, onLog: line => /^> [^~]/.test(line) && lines.push(line.slice(2)) }).runUntil(100)
    expect(lines).toEqual(["TITLE2 UNREAD0", '{"ENTRY":0}pump', '{"ENTRY":1}füllstand'])

    write("boards/pico.ts", source('+ deviceIdentifier("self")'))
    expect((await build()).status).toBe(0)
    const titleOn = (seed: number) => {
        const bytecode = readFileSync(join(root, ".weensy/build/pico.devs"))
        const titles = []
        new Vm({ bytecode, seed, onLog: line => line.startsWith("> TITLE") && titles.push(line) }).runUntil(100)
        return titles[0]
    }
    expect(titleOn(2)).not.toBe(titleOn(3))
})

/** Rules of 20 statements each, of which a run calls the first. */
function withRules(count: number): string {
    const body = (rule: number) =>
        Array.from({ length: 20 }, (_, line) => `log(${1000 + rule}, ${1000 + line}, "a", "b", "c")`).join("; ")
    const rules = Array.from({ length: count }, (_, rule) => `() => { ${body(rule)} }`)
    return `${BARE}import "weensy/rp2040"\nconst log = [(...values: unknown[]) => {}][0]\nconst rules = [${rules.join(",\n")}]\nrules[0]()`
}

test("past the limit on code it says by how much and what takes the room; just under it, it builds", async () => {
    write("boards/pico.ts", withRules(200))
    const { status, out, errors } = await build({ size: true })
    expect([status, outputs()]).toEqual([1, []])
    const message =
        /^pico: the program has (\d+) bytes of code, (\d+) more than a board can run. The most go to: boards\/pico.ts (\d+), /
    const [bytes, excess, own] = message.exec(errors.at(-1)).slice(1).map(Number)
    expect(bytes - excess).toBe(65_535)
    const rows = [...out.matchAll(/^ {4}(\S.*?) +(\d+)$/gm)]
    expect(rows.map(([, name]) => name)).toEqual(expect.arrayContaining(["actors", "supervisors", "boards/pico.ts"]))
    expect(rows.reduce((sum, row) => sum + Number(row[2]), 0)).toBe(bytes)

    write("boards/pico.ts", withRules(200 - Math.ceil(excess / (own / 200))))
    const fitting = await build()
    expect([fitting.status, fitting.errors]).toEqual([0, []])
    expect(Number(/(\d+) \/ 65536/.exec(fitting.out)[1])).toBeGreaterThan(64_500)
})
