// What the manifest leaves out, what the build keeps when it is unsure, and what a board does if the manifest is wrong.
import { describe, expect, test } from "vitest"
import { Vm } from "../../../sim/targets/vm/vm"
import { compileFirmware, unwiredFirmware } from "../../../sim/trial/firmware"
import { packageRoot } from "../../../tools/compile/compile"
import { hasCodeFrom } from "../../../tools/compile/language/size"
import type { Program } from "../../../tools/compile/program"
import { TelemetryDecoder } from "../../../tools/serial/telemetry"

const firmware = { root: packageRoot, entry: "program.ts" }
const ship = (main: string, library = "") =>
    unwiredFirmware(firmware, { files: { "program.ts": main, "src/parts/made-up.ts": library } })
const holds = ({ bytecode }: Program, text: string) => Buffer.from(bytecode).includes(text)

function run({ bytecode }: Program, options = {}, durationMs = 1000) {
    const decoder = new TelemetryDecoder()
    const events = []
    const vm = new Vm({ bytecode, ...options, onLog: line => events.push(decoder.push(line)) })
    vm.runUntil(vm.nowMs + durationMs)
    const of = (kind: string) => events.filter(event => event?.kind === kind)
    return { lines: of("log").map(({ text }) => text), of }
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
    parsedUnspelled: `use(JSON.parse('{"@' + '%":1}'))`,
    parsedSpread: `use({ ...JSON.parse('{"#":1}') })`,
    parsedCast: `const o = JSON.parse('{"#":1}') as Options; use(o)`,
    parsedInside: `useAll(JSON.parse('{"all":[{"#":1}]}'))`,
    parsedInConstant: `const o = { all: JSON.parse('[{"#":1}]') }; useAll(o)`,
    generic: `use(parse<Options>('{"#":1}'))`,
    callback: `parse<Options[]>('[{"#":1}]').forEach(use)`,
    merged: `use(Object.assign({}, JSON.parse('{"#":1}')))`,
    instance: "use(new Holder())",
    forwarded: "forward({ from#: 1 })",
}

const ways = Object.keys(GIVEN)
const NOTING = 'import { noteDeclaration } from "./manifest"'
const LIBRARY = `${NOTING}
    export function parse<T>(text: string): T { return JSON.parse(text) }
    ${ways
        .map(
            way => `
    /** @manifest */
    export interface Options_${way} { name?: string; ${way}Ms?: number }
    /** @manifest */
    export interface Outer_${way} { from${way}Ms?: number }
    export function use_${way}(options: Options_${way}) {
        noteDeclaration("${way}", options)
        console.log(options.${way}Ms ? "${way}" : "${way} was misread")
    }
    export function useAll_${way}(given: { all: Options_${way}[] }) { use_${way}(given.all[0]) }
    export function forward_${way}(outer: Outer_${way}) {
        noteDeclaration("outer", outer)
        use_${way}({ ${way}Ms: outer.from${way}Ms })
    }`,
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
    expect(run(ship(main, LIBRARY)).lines).toEqual(ways)
})

const PUMP = `${NOTING}
    /** @manifest */
    export interface PumpOptions { name: string; restMs?: number; budget?: { ms: number }; dose?: () => void }
    interface Report { budget: string }
    export function pump(options: PumpOptions) {
        noteDeclaration(options.name, options)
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
    const program = ship(PUMP_USER, PUMP)
    expect([run(program).lines, holds(program, "UNUSED")]).toEqual([["no budget 7 no dose", "parsed"], false])
})

test.each([
    ["reads the board's id", 'ds.deviceIdentifier("self")'],
    ["asks whether it is simulated", "ds.isSimulator()"],
    ["draws a random number", "Math.random()"],
    ["waits", "await ds.sleep(1)"],
])("all code is kept when the top level %s", (_, deed) => {
    const program = ship(`import * as ds from "@devicescript/core"\nconst seen = ${deed}\n${PUMP_USER}`, PUMP)
    expect([holds(program, "UNUSED forwarded"), program.warnings]).toEqual([true, []])
})

test("but not when only an actor or a fiber does so", () => {
    const later =
        'async function later() { await ds.sleep(1); console.log(ds.deviceIdentifier("self"), Math.random()) }'
    expect(
        holds(ship(`import * as ds from "@devicescript/core"\n${later}\nlater.start()\n${PUMP_USER}`, PUMP), "UNUSED"),
    ).toBe(false)
})

test("checks run in a test build, and a build that ships has neither them nor their arguments", () => {
    const library = `
        /** @manifest */
        export function check(text: string, more?: object): void { console.log("CHECK " + text) }
        /** @manifest */
        export async function checkLater(): Promise<void> { console.log("CHECK later") }
        export class Part {
            /** @desktopOnly */
            check(): void { console.log("method") }
        }`
    const main = `import { check, checkLater, Part } from "./src/parts/made-up"
        check("ARGUMENT", { nested: { text: "ARGUMENT" } })
        await checkLater()
        new Part()?.check()
        const each = (text: string) => check(text)
        each("arrow")
        console.log("end")`
    const tested = compileFirmware(firmware, { files: { "program.ts": main, "src/parts/made-up.ts": library } })
    expect(run(tested).lines).toEqual(["CHECK ARGUMENT", "CHECK later", "method", "CHECK arrow", "end"])
    const program = ship(main, library)
    expect([run(program).lines, holds(program, "CHECK"), holds(program, "ARGUMENT")]).toEqual([["end"], false, false])
})

test("a tag that would change what a board does is refused", () => {
    const main = `/** @manifest */
        function count() { return 1 }
        /** @baked */
        function greet(name: string) { return name }
        console.log(count(), greet("a"))`
    expect(() => ship(main)).toThrow(/:2:\d+: @manifest is for .*\n.*:4:\d+: @manifest is for/)
})

describe("a declaration that the build did not see", () => {
    // The build takes the time at the top level for the same at every boot, so this is how to get one past it.
    const SOURCE = `import { millis } from "@devicescript/core"
        import { actuator, rule, sensor, sleep, startFirmware } from "weensy"
        const key: string = "daily" + "Budget" + "Ms"
        const options: any = { unlimited: true }
        if (millis() > 60_000 && millis() < 120_000) options[key] = 5000
        const air = sensor("air", { unit: "°C", range: [0, 50] })
        const heater = actuator("heater", options)
        air.wire({ read: () => 10 })
        heater.wire({ write: level => console.log("heater " + level) })
        async function declareLate() {
            await sleep(20_000)
            actuator("harmless", { unlimited: true })
            if (millis() > 120_000) actuator("late", { [key]: 5000 })
        }
        declareLate.start()
        startFirmware({ outputs: [heater], inputs: [air], mind: rule(heater, { when: air, below: 20 }) })`
    const boot = (uptimeMs: number) => run(ship(SOURCE), { uptimeMs }, 30_000)

    test("does not arise on a board that declares the same, or later declares only what has its code", () => {
        expect(hasCodeFrom(ship(SOURCE), "parts/budget.ts")).toBe(false)
        const { lines, of } = boot(0)
        expect([lines.at(-1), of("alert")]).toEqual(["heater 1", []])
    })

    test("at the boot keeps every output safe, and is named", () => {
        const { lines, of } = boot(90_000)
        expect(new Set(lines)).toEqual(new Set(["heater 0"]))
        expect(of("alert")[0].text).toMatch(/^heater is not declared as it was in the build/)
    })

    test("after the boot turns every output off, if its code is missing", () => {
        const { lines, of } = boot(200_000)
        expect([lines.includes("heater 1"), lines.at(-1)]).toEqual([true, "heater 0"])
        expect(of("alert")[0].text).toMatch(/^late is not declared/)
    })
})
