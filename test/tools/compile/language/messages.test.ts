// What the compiler says of a user's file.
import { expect, test } from "vitest"
import { packageRoot } from "../../../../tools/compile/compile"
import { stockCompiler } from "../../../../tools/compile/internals"
import { platformSources } from "../../../../tools/compile/platform-types"
import { readIfPresent } from "../../../../tools/compile/cache"
import { compileSource } from "../../../support/firmware"

function errorsOf(lines: string[]): string[] {
    try {
        compileSource(lines.join("\n"))
    } catch (error) {
        return error.message.split("\n").sort((a, b) => a.split(":")[1] - b.split(":")[1])
    }
    return []
}

test("what the VM lacks fails once, on its line, with what to use instead", () => {
    const cases = [
        ["const now = new Date()", "no Date; for the time of day use clock()"],
        ["console.log(Date.now())", "no Date; for the time of day"],
        ["const seen = new Map<string, number>()", "no Map; use a plain object"],
        ["const names = new Set()", "no Set; use an array"],
        ["console.log(Math.random().toFixed(1))", "no toFixed() on numbers; round instead"],
        ["console.log((1.5).toFixed(1))", "no toFixed() on numbers"],
        ['console.log(Number("1"))', "no Number; use parseFloat"],
        ["console.log(String(1))", "no String(); use a template"],
        ['console.log(/a/.test("a"))', "no regular expressions; use the string's includes()"],
        ["const pattern = /a/", "no regular expressions"],
        ["console.log(Math.sin(1))", "no Math.sin(); use a table"],
        ["void 0", "no void operator; write undefined"],
        ['console.log("a".padStart(2))', "no padStart() on strings"],
        ["console.log([1].concat([2]))", "no concat() on arrays; write [...first, ...second]"],
        ["console.log(Object.entries({}))", "no Object.entries()"],
        ["do {} while (false)", "no do … while"],
        ['console.log("a" in { a: 1 })', "no in operator"],
        ['JSON.parse("[]").reverse()', "no reverse() on arrays; write items.map("],
        ['JSON.parse("1").toFixed(1)', "no toFixed() on numbers"],
        ['JSON.parse("{}").hasOwnProperty("a")', "no hasOwnProperty(); write Object.keys(object)"],
        ["console.log((Math as any).sin(1))", "no Math.sin()"],
        ["const print = console.log", "no console as a value"],
        ["const loop = function again(n: number): number { return n ? again(n - 1) : 0 }", "cannot use its own name"],
        ["Math.abs.call(null, 1)", "no call() on functions"],
        [';(Buffer.alloc(1) as any).getAt(0, "u8")', "write (value as Buffer).getAt("],
        ["function* count() {}", "no generators"],
        ['enum Size { Small = "s".length }', "no computed members of an enum"],
        ["class A { static make() {} }; class B extends A {}; B.make()", "not inherit static methods; write A.make"],
        ["class C { constructor(...all: number[]) {} }; class D extends C {}", "write constructor(...values)"],
        ["class Counter { static made = 0 }", "no static fields with a value"],
        ["const box = { open() {} }", "no methods in object literals"],
        ['import { pins } from "@dsboard/pico"; console.log(pins.GP99)', "no pin GP99; it has GP0, GP1, "],
        ["const limit: { ms: number } = { seconds: 1 }", "'seconds' does not exist in type"],
        ["console.log(nowhere)", "Cannot find name 'nowhere'."],
    ]
    const errors = errorsOf(cases.map(([code]) => code))
    expect(errors.map(error => error.split(":")[1])).toEqual(cases.map((_, index) => `${index + 1}`))
    cases.forEach(([, advice], index) => expect(errors[index]).toContain(advice))
    expect(errors.join()).not.toMatch(/target library|unhandled/)
})

test("a function with too many variables is named, with no stack trace", () => {
    const variables = Array.from({ length: 160 }, (_, index) => `let v${index} = ${index}`).join("; ")
    expect(errorsOf([`function crowded() { ${variables} }`, "crowded()"])).toEqual([
        expect.stringMatching(/^program.ts:1:\d+: a function can have at most 148 variables/),
    ])
})

test("a time that looks like seconds gets a warning, and one that looks like milliseconds does not", () => {
    const { warnings } = compileSource(`import { actuator, sleep } from "weensy"
        const REST = 5 * 60
        actuator("a", { minOnMs: 60 })
        actuator("b", { minOffMs: REST })
        actuator("c", { minOffMs: 3600 })
        actuator("d", { minOnMs: 0, minOffMs: 250 })
        actuator("e", { minOnMs: 0.06 * 1000, minOffMs: 1500 })
        const own = { minOnMs: 60 }
        await sleep(60)
        setInterval(() => {}, 1000)
        const hooks = { stop: sleep }
        console.log(hooks.stop === sleep, hooks.stop === undefined)`)
    expect(warnings).toEqual([
        "program.ts:3: warning: minOnMs is in milliseconds, so 60 is 0.06 seconds; for 60 seconds write 60 * 1000, or else 0.06 * 1000",
        expect.stringMatching(/^program.ts:4: warning: minOffMs .* 300 is 0.3 seconds/),
        expect.stringMatching(/^program.ts:5: warning: minOffMs/),
        expect.stringMatching(/^program.ts:10: warning: an error in a setInterval callback restarts the whole board/),
        expect.stringMatching(/^program.ts:12: warning: a function that is read from a field may not equal itself/),
    ])
})

test("an import for its effects alone must find its file, even one that exports nothing", () => {
    expect(errorsOf(['import "weensy"', 'import "./wirign"'])).toEqual([
        'program.ts:2:8: there is no file "./wirign" to import',
    ])
    expect(() => compileSource('import "./wiring"', { "wiring.ts": "console.log(1)" })).not.toThrow()
})

test("the stock compiler, which checks the library's types too, takes a program that uses all of it", () => {
    const compiler = stockCompiler()
    const config = compiler.resolveBuildConfig()
    const entry = ["src/index", "drivers", "net", "rp2040"].map(file => `import "./${file}"`).join("\n")
    const errors = []
    const platformPath = (file: string) => /node_modules\/@devicescript\/.*$/.exec(file)?.[0]
    compiler.compileWithHost(`${packageRoot}/stock.ts`, {
        read(file) {
            const text = file.endsWith("/stock.ts")
                ? entry
                : (platformSources()[platformPath(file)] ?? readIfPresent(file))
            if (text === undefined) throw new Error(`no file ${file}`)
            return text
        },
        resolvePath: file =>
            file.startsWith("/") && !platformPath(file)
                ? file
                : `${packageRoot}/${platformPath(file) ?? file}`.replace(/\/\.$/, ""),
        relativePath: file => platformPath(file) ?? file,
        error: ({ category, filename, line, messageText }) =>
            category === 1 && errors.push([filename, line, messageText]),
        getConfig: () => config,
        getFlags: () => ({ allFunctions: true }),
        isBasicOutput: () => true,
        write() {},
        log() {},
        verifyBytecode() {},
    })
    expect(errors).toEqual([])
})
