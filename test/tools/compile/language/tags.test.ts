// `@declared` and `@desktopOnly`, in a library's file and in a user's.
import { expect, test } from "vitest"
import { Vm } from "../../../../sim/targets/vm/vm"
import { compile, type CompileOptions, packageRoot } from "../../../../tools/compile/compile"

function build(main: string, library: string, options: Partial<CompileOptions> = {}) {
    const files = { "program.ts": main, "src/parts/made-up.ts": library }
    const { bytecode } = compile({ root: packageRoot, entry: "program.ts", files, ...options })
    const lines = []
    new Vm({ bytecode, onLog: line => line.startsWith("> ") && lines.push(line.slice(2)) }).runUntil(1000)
    return { lines, holds: (text: string) => Buffer.from(bytecode).includes(text) }
}

/** Each way of giving an option has an interface of its own, so that one compile serves all. */
const GIVEN: Record<string, string> = {
    literal: "use({ # : 1 })",
    quoted: 'use({ "#": 1 })',
    shorthand: "const # = 1; use({ # })",
    constant: "const o = { name: '', #: 1 }; use(o)",
    spread: "const o = { #: 1 }; use({ name: '', ...o })",
    assigned: "const o: Options = {}; o.# = 1; use(o)",
    indexed: 'const o: Options = {}; o["#"] = 1; use(o)',
    computed: 'const key: string = "@" + "%"; use({ [key]: 1 })',
    keyed: 'const o: any = {}; const key: string = "@" + "%"; o[key] = 1; use(o)',
    keyedConstant: 'const o = { name: "" }; const key: string = "@" + "%"; (o as any)[key] = 1; use(o)',
    parsed: `use(JSON.parse('{"#":1}'))`,
    parsedSpread: `use({ ...JSON.parse('{"#":1}') })`,
    parsedCast: `const o = JSON.parse('{"#":1}') as Options; use(o)`,
    parsedInside: `useAll(JSON.parse('{"all":[{"#":1}]}'))`,
    parsedInConstant: `const o = { all: JSON.parse('[{"#":1}]') }; useAll(o)`,
    parsedChoice: `use(Math.random() < 2 ? JSON.parse('{"#":1}') : {})`,
    generic: `use(parse<Options>('{"#":1}'))`,
    callback: `parse<Options[]>('[{"#":1}]').forEach(use)`,
    merged: `use(Object.assign({}, JSON.parse('{"#":1}')))`,
    instance: "use(new Holder())",
    forwarded: "forward({ from#: 1 })",
}

const ways = Object.keys(GIVEN)
const LIBRARY = `
    export function parse<T>(text: string): T { return JSON.parse(text) }
    ${ways
        .map(
            way => `
    /** @declared */
    export interface Options_${way} { name?: string; ${way}Ms?: number }
    /** @declared */
    export interface Outer_${way} { from${way}Ms?: number }
    export function use_${way}(options: Options_${way}) { console.log(options.${way}Ms ? "${way}" : "${way} was misread") }
    export function useAll_${way}(given: { all: Options_${way}[] }) { use_${way}(given.all[0]) }
    export function forward_${way}(outer: Outer_${way}) { use_${way}({ ${way}Ms: outer.from${way}Ms }) }`,
        )
        .join("")}`

test("an option is read, however it is given", () => {
    const names = ways.flatMap(way => ["Options", "use", "useAll", "forward"].map(name => `${name}_${way}`))
    const cases = Object.entries(GIVEN).map(([way, code]) =>
        `{ ${code} }`
            .replace(/\b(Options|use|useAll|forward)\b/g, `$1_${way}`)
            .replaceAll("#", `${way}Ms`)
            .replace("@", way)
            .replace("%", "Ms"),
    )
    const main = `import "@devicescript/core"
        import { parse, ${names.join(", ")} } from "./src/parts/made-up"
        class Holder { instanceMs = 1 }
        ${cases.join("\n")}`
    expect(build(main, LIBRARY).lines).toEqual(ways)
})

const PUMP = `
    /** @declared */
    export interface PumpOptions { name: string; restMs?: number; budget?: { ms: number }; dose?: () => void }
    interface Report { budget: string }
    export function pump(options: PumpOptions) {
        const { dose } = options
        const report: Report = { budget: "none" }
        if (options.budget !== undefined) console.log("UNUSED compared")
        if (options.budget && report.budget) console.log("UNUSED tested")
        if (dose) console.log("UNUSED destructured")
        options.dose?.()
        console.log(options.budget?.ms ?? "no budget", options.restMs ?? 5, !options.dose ? "no dose" : "UNUSED chosen")
        inner({ name: "", budget: options.budget })
    }
    function inner(options: PumpOptions) { if (options.budget) console.log("UNUSED forwarded") }
    export function unreached() { pump({ name: "", dose: () => {} }) }`
const PUMP_USER = `import { pump, PumpOptions } from "./src/parts/made-up"
    const shared = { restMs: 7 }
    pump({ name: "a", ...shared })
    function report(own: { name: string }) { console.log(own.name) }
    report(JSON.parse('{"name":"parsed"}'))`

test("code that an option guards is left out when nothing gives the option", () => {
    const { lines, holds } = build(PUMP_USER, PUMP)
    expect([lines, holds("UNUSED")]).toEqual([["no budget 7 no dose", "parsed"], false])
    const plain = build(PUMP_USER, PUMP, { optimize: false })
    expect([plain.lines, plain.holds("UNUSED")]).toEqual([lines, true])
})

test("checks run in a test build, and a build that ships has neither them nor their arguments", () => {
    const library = `
        /** @desktopOnly */
        export function check(text: string): void { console.log("CHECK " + text) }
        /** @desktopOnly */
        export async function checkLater(): Promise<void> { console.log("CHECK later") }
        export class Part {
            /** @desktopOnly */
            check(): void { console.log("method") }
        }`
    const main = `import { check, checkLater, Part } from "./src/parts/made-up"
        check("ARGUMENT")
        await checkLater()
        new Part()?.check()
        const each = (text: string) => check(text)
        each("arrow")
        console.log("end")`
    expect(build(main, library).lines).toEqual(["CHECK ARGUMENT", "CHECK later", "method", "CHECK arrow", "end"])
    const { lines, holds } = build(main, library, { ships: true })
    expect([lines, holds("CHECK"), holds("ARGUMENT")]).toEqual([["end"], false, false])
})

test("a tag that would change what a board does is refused", () => {
    const main = `/** @desktopOnly */
        function isSound() { return true }
        /** @baked */
        function greet(name: string) { return name }
        console.log(isSound(), greet("a"))`
    expect(() => build(main, "")).toThrow(
        /:2:\d+: a @desktopOnly function must return nothing.*\n.*:4:\d+: @baked is for/,
    )
})
