// Each case is run in Node and on the VM, and must print the same.
import { transpile, ScriptTarget } from "typescript"
import { expect, test } from "vitest"
import { suite } from "../../../support/firmware"

const SHARED = `
    const numbers = [0, -0, 1, -1, 0.5, -0.001, 21.45, 2 ** 31, -(2 ** 40), NaN, Infinity, -Infinity, undefined, null]
    const others: unknown[] = [true, false, "", "0", "0.5", "text", [], {}, () => 0]
    const values = [...numbers, ...others]
    function bit(value: boolean) { return value === true ? "1" : value === false ? "0" : "?" }
    function log(value: unknown) { console.log("" + value) }
    function each<T>(items: T[], check: (item: T) => boolean) { log(items.map(item => bit(check(item))).join("")) }
    function isSet<T>(value: T) { return !!value }
    function isSetNumber<T extends number>(value: T) { return !!value }
    async function later(value: number) { return value }
    enum Share { None = 0, Half = 0.5 }
    function twice(value: number): number
    function twice(value: string): string
    function twice(value: any) { return value + value }
    class Tank {
        litres: number
        constructor()
        constructor(litres: number)
        constructor(litres = 2) { this.litres = litres }
        fill(amount: number): number
        fill(amount: string): string
        fill(amount: any) { return this.litres + amount }
    }
    let total = 1
    function spend() { total = 10; return 5 }
    function nine(a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number) {
        return [a, b, c, d, e, f, g, h, i].join("")
    }`
const add = suite(`import { sleep } from "weensy"\nasync function rest() { await sleep(1) }\n${SHARED}`)

function same(rule: string, body: string) {
    const run = add(body)
    test(rule, async () => {
        const lines = []
        const script = transpile(`async function main() { ${SHARED}\n${body} }`, { target: ScriptTarget.ES2022 })
        await new Function("console", "rest", `${script}\nreturn main()`)({ log: line => lines.push(line) }, () => {})
        expect(lines.length).toBeGreaterThan(0)
        expect(run().lines).toEqual(lines)
    })
}

const CONDITIONS = [
    "{ if (x) return true; return false }",
    "!x",
    "!!x",
    "(x ? true : false)",
    "{ while (x) return true; return false }",
    "{ for (; x; ) return true; return false }",
    "{ if (x && x) return true; return false }",
    "{ if (!(false || (x))) return true; return false }",
    '(x || "other") === "other"',
    '(x && "other") === "other"',
    "{ let y = x; y ||= 7; return y === 7 }",
    "{ const box = { x }; box.x &&= 7; return box.x === 7 }",
    "{ const list = [x]; return (list[0] ??= 7) === 7 }",
    "{ const box = { x }; return !box?.x }",
    "!(x as unknown as boolean)",
]

for (const [type, items] of [
    ["number", "numbers"],
    ["any", "values"],
    ["unknown", "values"],
    ["number | string | object", "values as any[]"],
    ["{}", "values"],
]) {
    same(
        `a value of the type ${type} is true or false as in JavaScript`,
        CONDITIONS.map(condition => `each(${items}, (x: ${type}) => ${condition})`).join("\n"),
    )
}

same("so is one of a generic type", "each(values, isSet); each(numbers, isSetNumber)")

same(
    "so are constants, enums, results and variables that a closure has changed",
    `const HALF = 0.5
    log(HALF ? "yes" : "no"); log(HALF || 3); log(!(HALF))
    each([Share.None, Share.Half], share => !share)
    if (await later(0.25)) log("awaited")
    let held: string | number = "text"
    ;[0].forEach(() => { held = 0.5 })
    log(!held)
    log(numbers[6] || 99)`,
)

same(
    "the methods of arrays take a fraction for true",
    `const readings = [0, 0.5, NaN, 21.45]
    log(readings.filter(x => x).join(" "))
    log(readings.find(x => x)); log(readings.findIndex(x => x)); log(readings.findLast(x => x))
    log(readings.some(x => x)); log([0.5, 1.5].every(x => x))`,
)

same(
    "a condition is evaluated once, and a short circuit skips the rest",
    `let calls = 0
    const next = (): any => ++calls / 4
    if (next()) log(calls)
    log(next() || next()); log(next() && next()); log(calls)
    const list = [0.5, 0]
    let at = 0
    list[at++] ||= next(); list[at++] ||= next()
    log(list.join(" ") + " " + at)`,
)

same(
    "Math.max and Math.min take any number of values, and give NaN for one that is absent",
    `log(Math.max(NaN, 1)); log(Math.min(1, NaN)); log(Math.max(1, numbers[12])); log(Math.max(1, 2, 3)); log(Math.min(3, 2, 1.5))
    log(Math.max(4)); log(Math.max() === -Infinity)
    const many: number[] = []
    for (let index = 0; index < 40; index++) many.push(index)
    log(Math.max(...many))`,
)

same(
    "% keeps fractions and large numbers",
    `const divisors = [2, -3, 0.25, 1000, -1, 0, Infinity]
    ;[7, -7, 5.5, -0.75, 2 ** 40 + 3, 0, NaN, Infinity].forEach(a => log(divisors.map(b => (a % b === a ? "same" : "" + (a % b))).join(" ")))
    let angle = 370.5
    angle %= 360
    log(angle)`,
)

same(
    "strings compare and sort as text",
    `const words = ["b", "a", "ab", "", "10", "9", "é"]
    words.forEach(a => { each(words, b => a < b); each(words, b => a >= b) })
    each([2, "10", "3"] as any[], x => x > ("2" as any))
    log(words.sort().join(" ")); log([10, 9, 1].sort().join(" "))`,
)

same(
    "rounding, roots, isNaN, reduce and += give what JavaScript gives",
    `log([-2.5, -0.5, 2.5, -2.6, 1.4].map(x => Math.round(x)).join(" ")); log(Math.round(Math.cbrt(numbers[3] * 27)))
    each(numbers, x => isNaN(x))
    log([1, 2, 3].reduce((sum, x) => sum + x)); log([1, 2].reduce((sum, x) => sum + x, 10))
    total += spend()
    log(total)`,
)

same(
    "each ?. of a chain can end it",
    `const inner = { f: () => 1, g: { h: 2 }, list: [3] }
    const chains: any[] = [undefined, {}, { b: {} }, { b: inner }]
    each(chains, a => !a?.b?.g)
    each(chains, a => a?.b?.g?.h === 2)
    each(chains, a => a?.b?.f?.() === undefined)
    each(chains, a => a?.["b"]?.list?.[a?.b?.f?.() - 1] === 3)
    each([undefined, {}, { b: inner }] as any[], a => a?.b?.f() === 1)`,
)

same(
    "a template takes any number of substitutions, and keeps its braces",
    `let n = 0
    const next = () => ++n
    log(\`${Array.from({ length: 23 }, () => "${next()}").join("-")}\`)
    log(\`{"a":{"b":\${n}}} {0} }}\`)
    log(nine(1, 2, 3, 4, 5, 6, 7, 8, 9))`,
)

const random = add("log(Math.random()); log(Math.randomInt(9999) / 10_000)")
test("Math.random and Math.randomInt follow the seed", () => {
    const [first, again, other] = [1, 1, 2].map(seed => random({ seed }).lines.map(Number))
    expect(again).toEqual(first)
    expect(new Set([...first, ...other]).size).toBe(4)
    for (const value of [...first, ...other]) expect(value >= 0 && value < 1).toBe(true)
})

same(
    "a template of literal types can be an index",
    `const counts: Record<string, number> = { "a b": 4 }
    const count = (first: "a" | "b", second: "b") => counts[\`\${first} \${second}\`] ?? 0
    log(count("a", "b"))
    log(count("b", "b"))`,
)

same(
    "functions, methods and constructors may have overloads",
    `function halve(value: number): number
    function halve(value: string): string
    function halve(value: any): any { return typeof value === "string" ? value.slice(1) : value / 2 }
    log(halve(3) + halve("ab") + twice(2) + twice("c"))
    log(new Tank().fill(1) + new Tank(5).fill("l"))`,
)

same(
    "an array's length can be set, again and again",
    `const samples = [1, 2, 3]
    samples.length = 0
    samples.push(7)
    log(samples.length + " " + samples[0])
    samples.length = 3
    log(samples)
    for (let turn = 0; turn < 1500; turn++) {
        samples.length = 0
        samples[-1] = turn
        samples.push([turn, turn, turn].length)
        if (turn % 100 === 0) await rest()
    }
    log(samples + " " + samples[-1])
    const rod: any = { length: 2 }
    rod.length += 1
    log(rod.length)`,
)

same(
    "an index that is no whole number names no item",
    `const samples = [1, 2, 3]
    each([1.5, -1, NaN, Infinity, undefined, 1], index => samples[index] === undefined)
    samples[0.5] = 9
    log(samples + " " + samples[0.5] + " " + (samples as any)["1"] + " " + "abc"[samples.length / 2])
    samples.pop(); samples.pop(); samples[3] = 4
    log(samples)`,
)

same(
    "parsed JSON has the methods of what it turns out to be",
    `const data = JSON.parse('{"list":[3,10,2],"name":"tank"}')
    log(data.list.reduce((sum: number, x: number) => sum + x)); log(data.list.sort()); log(data.list.concat([1], 0))
    log(data.name.slice(1, Infinity)); log(data.name.indexOf("a", -1)); log(Object.keys(data.list))
    const own: any = { reduce: (x: number) => x + 1, reverse: () => "mine" }
    log(own.reduce(1) + own.reverse())`,
)

same(
    "JSON.stringify writes JSON",
    `log(JSON.stringify([21, undefined, () => 0, NaN, "20 °C\\b"])); log(JSON.stringify(undefined) === undefined)
    log(JSON.stringify({ b: { toJSON: () => 1 }, 2: [], a: undefined }))
    const ring: any[] = []
    ring.push(ring)
    try { JSON.stringify(ring) } catch (error) { log((error as Error).name) }`,
)

same(
    "built-in functions are the same when they are handed on",
    `const { max, PI, sqrt } = Math
    const maths = Math
    const { keys } = Object
    const { stringify } = JSON
    const kit = { isNaN, parseFloat, least: Math.min }
    log(max(1, 2, 3) + " " + (PI > 3) + " " + sqrt(4) + " " + maths.round(-2.5) + " " + (maths.E > 2))
    log(keys([1]) + stringify([undefined]) + kit.isNaN(undefined) + kit.parseFloat("0x10") + kit.least(3, 2, 1))
    log(["1e3", " 12px", "0x1f", "-.5", "", "inf"].map(text => parseInt(text) + "/" + parseFloat(text) + "/" + +text))
    log(Math.log10(1000) === 3 && Math.log2(2 ** 29) === 29 && Math.cbrt(numbers[2] * 64) === 4)
    log(Math.max(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17))
    log(String.fromCharCode(...[..."a string of more than fifteen"].map(letter => letter.charCodeAt(0))))`,
)

same(
    "a pattern can stand wherever JavaScript allows one",
    `const area = ({ width = 2, sides: [first, second = first] = [3] }: any = {}, scale = width) => scale * first * second
    log([area(), area({ width: 1, sides: [4, 5] }), area({}, 10)])
    let low = 1, high = 2
    ;[low, high] = [high, low]
    for (const { name, at: [hour] } of [{ name: "dawn", at: [6] }]) log(name + hour + low + high)
    const [initial, ...letters] = "abc"
    log(initial + letters.length + letters)`,
)

same(
    "a class can be kept in a field, and an enum is an object",
    `const kinds = { Tank, RangeError }
    log(new kinds.Tank(4).fill(1) + " " + (new kinds.Tank() instanceof Tank) + new kinds.RangeError("far").message)
    log(Share[Share.Half] + Object.keys(Share).length)
    const other = { None: 0, Half: 7 } as unknown as typeof Share
    log(other.Half + (() => ({ spec: 1 }))().spec)
    total = 2
    total |= spend()
    log(((step: number) => (total++, numbers[step / 2], step + 1))(1))
    log(total)`,
)

same(
    "errors, and values of no known type, turn into text and objects as in JavaScript",
    `try { JSON.parse("{") } catch (error) { log((error as Error).name) }
    try { throw new RangeError("far") } catch (error) { log("failed: " + error) }
    const fault = new TypeError("odd")
    log(\`\${fault}\`)
    const [count, word, list]: any[] = ["1700000000123", '"ab"', "[1,[2]]"].map(JSON.parse as any)
    log(count.toString() + word.toString() + list.toString() + word.concat("c", list) + word.at(-1) + word.at(2))
    const Objects: any = Object
    log(JSON.stringify([{ ...list }, { ...word }, Objects.assign({}, { a: 1 }, list), Objects.keys(list)]))
    const nothing: any = undefined
    log(delete nothing?.a && delete list?.[0] && list[0])`,
)

same(
    "a ! after a value, which a strict editor asks for, changes nothing",
    `each(numbers, x => (x! ? true : false))
    const box = { inner: { list: [3, 1, 2] }, half: 0.5, twice }
    box!.inner!.list![0] = box.half! || 7
    log(box?.inner!.list!.sort()!.join() + box.twice!(2) + box!?.half + (await later(1))!)`,
)
