// What the passes leave out, and the cases most like it in which they must not.
import { describe, expect, test } from "vitest"
import { CrashSites } from "../../../tools/compile/crash-sites"
import { finish } from "../../../tools/compile/finish"
import { draftOf, packageRoot } from "../../../tools/compile/draft"
import { codeBytes, type Program } from "../../../tools/compile/program"
import { boot, compileSource } from "../../support/firmware"

/** Under src/, so that it counts as part of weensy. */
const LIBRARY_FILE = "src/sample/parts.ts"
const LIBRARY = `
    export interface Readable { read(): number }
    export class Probe {
        private _unread = "UNUSED field"
        private _never: () => void
        constructor(private level: number) {}
        read() { if (this._never) console.log("UNUSED branch"); return this.level }
        label() { return "probe" }
        reset() { console.log("reset") }
        calibrate() { console.log("UNUSED method") }
    }
    export class SlowProbe extends Probe { override label() { return "slow probe" } }
    export class Spare { label() { return "UNUSED class" } }
    export class Relay {
        private isOn = false
        label() { return "relay" }
        read(): number { return this.isOn ? 1 : 0 }
    }
    export class Meter {
        private total = 0
        label() { return "UNUSED namesake" }
        add(amount: number) { return (this.total += amount) }
    }
    export function labelOf(probe: Probe) { return probe instanceof Spare ? "spare" : probe.label() }
    export function sum(parts: Readable[]) { let total = 0; for (const part of parts) total += part.read(); return total }
    export function levelOf(options: { limits: { level: number } }) { return options.limits.level }`
const IMPORT = 'import { labelOf, levelOf, Meter, Probe, Relay, SlowProbe, sum } from "./src/sample/parts"'

function build(lines: string[], optimize = true): Program {
    return compileSource([IMPORT, ...lines].join("\n"), { [LIBRARY_FILE]: LIBRARY }, { optimize })
}

function run({ bytecode }: Program) {
    const result = boot("", { bytecode })
    result.vm.runUntil(1000, () => result.panics.length > 0)
    return result
}

function panicOf(program: Program) {
    const sites = new CrashSites(program)
    for (const logged of run(program).log) sites.readLog(logged)
    return sites.takePanic()
}

function unusedTexts({ bytecode }: Program): string[] {
    return [
        ...Buffer.from(bytecode)
            .toString("latin1")
            .matchAll(/UNUSED [a-z]+/g),
    ]
        .map(([text]) => text)
        .sort()
}

describe("a library of which a program uses a part", () => {
    const source = [
        "console.log(labelOf(new Probe(1)), labelOf(new SlowProbe(2)), new Relay().label())",
        "console.log(sum([new Probe(3), new Relay(), { read: () => 4 }]), new Meter().add(5))",
        "function lookUp(table: Record<string, number>, key: string) { return table[key] }",
        'console.log(lookUp({ ab: 6 }, "A".toLowerCase() + "b"))',
    ]

    test("ships no method, class, field or branch that the program cannot come to", () => {
        expect(unusedTexts(build(source))).toEqual([])
        expect(unusedTexts(build(source, false))).toEqual(expect.arrayContaining(["UNUSED field", "UNUSED method"]))
        expect(codeBytes(build(source))).toBeLessThan(0.7 * codeBytes(build(source, false)))
    })

    test("still reaches the right method through a base class and an interface", () => {
        expect(run(build(source)).lines).toEqual(["probe slow probe relay", "7 5", "6"])
    })
})

test("a method is kept for a name that is only put together at run time", () => {
    const source = [
        "function obey(part: any, command: string) { const method = part[command]; method() }",
        'obey(new Probe(1), "RESET".toLowerCase())',
    ]
    expect(run(build(source)).lines).toEqual(["reset"])
})

test("a user's stand-in, subclass or replacement for one of the library's methods is called", () => {
    const source = [
        'console.log(labelOf({ label: () => "stand-in" } as unknown as Probe))',
        "class Fixed extends Relay { override read() { return 9 } }",
        "const relays: Relay[] = [new Fixed(), new Relay()]",
        "console.log(relays[0].read(), relays[1].read())",
        "const meter = new Meter()",
        "Object.assign(meter, { add: () => -1 })",
        "console.log(meter.add(1), new Meter().add(1))",
    ]
    expect(run(build(source)).lines).toEqual(["stand-in", "9 0", "-1 1"])
})

test("what an inlined function has made is collected when that function would have returned", () => {
    const source = [
        "function fill(value: number) { const all = Buffer.alloc(40_000); all.fillAt(0, 9, value); return all[8] }",
        "function count() { const all = Buffer.alloc(40_000); console.log(all.length); return all.length }",
        "console.log(fill(7))",
        "console.log(count())",
    ]
    const program = build(source)
    expect(program.debug.functions.filter(({ size }) => size > 0).map(({ name }) => name)).toEqual(["main"])
    expect(run(program)).toMatchObject({ lines: ["7", "40000", "40000"], panics: [] })
})

test.each([
    [
        "the user's own inlined function",
        "function depth(tank: any) {\nreturn tank.size.depth }\nconsole.log(depth({}))",
        3,
    ],
    ["an inlined function of the library", 'console.log("start")\nconsole.log(levelOf({} as any))', 3],
    ["a call of a method on nothing", "const meters: Meter[] = []\n\nconsole.log(meters[0].add(1))", 4],
])("a crash in %s names the user's line", (_, source, line) => {
    expect(panicOf(build([source]))).toEqual({
        text: expect.stringMatching(/^TypeError: /),
        source: `program.ts:${line}`,
    })
})

describe("a program of very many functions", () => {
    const names = Array.from({ length: 210 }, (_, index) => `step${index}`)
    const steps = names.map(
        (name, index) => `export function ${name}(level: number, part?: any) {
            const bounds = [level, ${index}]
            for (const bound of bounds) if (bound > 300) console.log("over by", bound - part.limit)
            return level + bounds[1] }`,
    )
    const source = `import { ${names} } from "./src/sample/steps"
        let total = 0; ${names.map(name => `total += ${name}(1) + ${name}(2, {});`).join(" ")} console.log(total)
        step7(400, { limit: 399 })
        step8(400)`
    const crowded = () => compileSource(source, { "src/sample/steps.ts": steps.join("\n") }, { optimize: true })

    test("has them share descriptors, and each call still comes to its own", () => {
        expect(crowded().debug.functions.filter(({ size }) => size > 0).length).toBeLessThan(names.length / 4)
        expect(run(crowded()).lines).toEqual([`${3 * 210 + 209 * 210}`, "over by 1"])
    })

    test("still names the user's line for a crash in one", () => {
        expect(panicOf(crowded()).source).toBe("program.ts:4")
    })
})

test("a program with an opcode that the passes do not know is refused, with the place and what to do", () => {
    const draft = draftOf({ root: packageRoot, entry: "program.ts", files: { "program.ts": "console.log(1)" } })
    const binary = Buffer.from(draft.binary)
    binary[draft.debug.functions[0].startpc] = 0x7f
    expect(() => finish({ ...draft, binary }, true)).toThrow(/the optimiser cannot follow.*opcode 127.*--no-optimize/)
})
