// What to write in place of the JavaScript that the VM lacks. The compiler's own advice is to change `lib`, or none.
import type TS from "typescript"
import { stock } from "./stock"
import { walk } from "./syntax"

const CLOCK =
    'for the time of day use clock() and schedule() from "weensy"; to measure a time use millis() from "@devicescript/core"'
const TEXT_SEARCH = "use the string's includes(), startsWith(), indexOf() or split()"
const FINITE = "test with Math.abs(x) < Infinity"
const OWN_KEY = "write Object.keys(object).includes(key)"
const WAITING = "await each async call where it is made, or run it as a task()"

const NAMES: Record<string, string> = {
    Date: CLOCK,
    performance: 'to measure a time use millis() from "@devicescript/core"',
    Map: "use a plain object: const counts: Record<string, number> = {}",
    WeakMap: "keep the value in a field of the object",
    Set: "use an array, with includes() and push()",
    WeakSet: "use an array, with includes() and push()",
    Number: `use parseFloat(text) or parseInt(text), isNaN(x), Math.floor(x) === x for a whole number; ${FINITE}`,
    Boolean: "write !!value",
    BigInt: "a number is exact up to 2 ** 53",
    RegExp: TEXT_SEARCH,
    isFinite: FINITE,
    Uint8Array: "use Buffer.alloc(length)",
    ArrayBuffer: "use Buffer.alloc(length)",
    DataView: "use a Buffer's getAt() and setAt()",
    Float32Array: "use an array of numbers",
    Float64Array: "use an array of numbers",
    structuredClone: "copy with { ...object } or array.slice()",
    fetch: 'a board talks to others through MQTT: see startNetwork() in "weensy/net"',
    require: "use import",
    process: 'for a value that can be changed later use setting() from "weensy"',
}

const NUMBER_MEMBERS: Record<string, string> = {
    toFixed: "round instead: Math.round(x * 10) / 10 has one decimal",
    toPrecision: "round instead: Math.round(x * 10) / 10 has one decimal",
    toString: "use a template: `${x}`",
}

const TRIGONOMETRY = "use a table of values, or a polynomial for the range that you need"
const MATH_MEMBERS: Record<string, string> = {
    ...Object.fromEntries(
        "sin cos tan asin acos atan atan2 sinh cosh tanh".split(" ").map(name => [name, TRIGONOMETRY]),
    ),
    trunc: "write x < 0 ? Math.ceil(x) : Math.floor(x)",
    hypot: "write Math.sqrt(x * x + y * y)",
}

const STRING_MEMBERS: Record<string, string> = {
    substring: "use slice()",
    substr: "use slice()",
    replace: "use text.split(from).join(to), which replaces all",
    replaceAll: "use text.split(from).join(to)",
    padStart: 'pad in a loop: while (text.length < 2) text = "0" + text',
    padEnd: 'pad in a loop: while (text.length < 8) text += " "',
    repeat: "add to the text in a loop",
    match: TEXT_SEARCH,
    search: TEXT_SEARCH,
    localeCompare: "compare with < and >",
    at: "use text[index]",
    concat: "join them with +",
    trimStart: "use trim()",
    trimEnd: "use trim()",
    codePointAt: "use charCodeAt(), which gives the whole code point",
    matchAll: TEXT_SEARCH,
}

const REVERSAL = "write items.map((_, index) => items[items.length - 1 - index])"
const ARRAY_MEMBERS: Record<string, string> = {
    concat: "write [...first, ...second]",
    splice: "use filter() or slice(); array.insert(index, -count) removes in place",
    flat: "use pushRange() in a loop",
    flatMap: "use pushRange() in a loop",
    entries: "use forEach((item, index) => …)",
    values: "loop over the array itself",
    reverse: REVERSAL,
    toReversed: REVERSAL,
    reduceRight: "use a loop that counts down",
    toSorted: "write items.slice().sort(compare)",
    toSpliced: "use filter() or slice()",
    copyWithin: "copy the items in a loop",
    toString: 'use join(",")',
}

const OBJECT_MEMBERS: Record<string, string> = {
    entries: "use Object.keys(), and index the object",
    fromEntries: "fill an object in a loop",
    hasOwn: OWN_KEY,
    freeze: "write as const",
}

const PROMISE_MEMBERS = Object.fromEntries(
    "then catch finally all race resolve reject".split(" ").map(name => [name, WAITING]),
)

const MEMBERS: [owner: RegExp, label: string, advice: Record<string, string>][] = [
    [/\[\]$|^\[.*\]$/, "%() on arrays", ARRAY_MEMBERS],
    [/^(number|-?[\d.]+)$/, "%() on numbers", NUMBER_MEMBERS],
    [/^Math$/, "Math.%()", MATH_MEMBERS],
    [/^(string|".*")$/, "%() on strings", STRING_MEMBERS],
    [/^Promise/, "%() on promises", PROMISE_MEMBERS],
    [/^ObjectConstructor$/, "Object.%()", OBJECT_MEMBERS],
    [/^ArrayConstructor$/, "Array.%()", { from: "fill an array in a loop, or copy one with slice()" }],
    [/^typeof Date$/, "Date.%()", { now: CLOCK }],
    [
        /=>/,
        "%() on functions",
        Object.fromEntries(
            ["call", "apply", "bind"].map(name => [name, "wrap the call: (...values) => work(...values)"]),
        ),
    ],
    [/./, "%()", { hasOwnProperty: OWN_KEY }],
]

/** By a part of the compiler's message: what is missing, and what to do. */
const SYNTAX: [message: RegExp, what: string, advice: string][] = [
    [/RegularExpressionLiteral|on type 'RegExp'/, "regular expressions", TEXT_SEARCH],
    [/VoidExpression/, "void operator", "write undefined; to leave an async function running, make it a task()"],
    [/SatisfiesExpression/, "satisfies", "give the variable a type"],
    [/DoStatement/, "do … while", "write while (true) { …; if (!condition) break }"],
    [/LabeledStatement/, "labels", "move the loops into a function, and return from it"],
    [/SuperKeyword/, "super.method()", "give the base class's method another name, and call that"],
    [/initializer (Method|.etAccessor)/, "methods in object literals", "write name: () => { … }"],
    [/^unsupported class member/, "get, set or static blocks", "use a method"],
    [/^only for \(let/, "for … of with a variable from outside", "write for (const item of items)"],
    [
        /YieldExpression|^modifier not supported/,
        "generators",
        "return an array, or take a function to call for each item",
    ],
    [
        /ClassExpression|^only top-level classes/,
        "classes inside other code",
        "declare the class at the top of the file",
    ],
    [/ImportKeyword|MetaProperty/, "import() or import.meta", "use import at the top of the file"],
    [/--resolveJsonModule/, "imports of JSON", "put the data in a .ts file, as export default { … }"],
    [/^unknown name: console$/, "console as a value", "write value => console.log(value)"],
    [/^unknown name: arguments$/, "arguments", "declare a parameter as ...values"],
    [/^'var' not allowed/, "var", "write let or const"],
    [/^initializers on static members/, "static fields with a value", "use a variable outside the class"],
    [/^unhandled operator/, "in operator", 'write object["key"] !== undefined'],
    [/^'this' cannot be used here/, "this in arrow functions", "put const self = this before it, and use self"],
    [
        /Type 'StringConstructor' has no call sign|'StringConstructor' is not callable/,
        "String()",
        "use a template: `${x}`",
    ],
]

const MISSING_NAME = /^(?:Cannot find name|unknown name:) '?(\w+)|^'(\w+)' only refers to a type/
const MISSING_MEMBER = /^Property '(\w+)' does not exist on type '(.*?)'\./
const NO_SUCH_PROPERTY_CODES = [2339, 2551]
const LIB_ADVICE = / Do you need to (change your target library|install type definitions).*/

function lacks(what: string, advice: string): string {
    return `DeviceScript has no ${what}; ${advice}`
}

/** `owner` is a type, as TypeScript prints it. */
export function missingMember(name: string, owner: string): string | undefined {
    const [, label, advice] =
        MEMBERS.find(([pattern, , advice]) => pattern.test(owner) && Object.hasOwn(advice, name)) ?? []
    return label && lacks(label.replace("%", name), advice![name])
}

/** For `pins.GP99`, where the diagnostic is at the pin's name. */
export function unknownPin(checker: TS.TypeChecker, { file, start, code }: TS.Diagnostic): string | undefined {
    if (!file || !NO_SUCH_PROPERTY_CODES.includes(code)) return undefined
    let text: string | undefined
    walk(file, node => {
        if (!stock().ts.isPropertyAccessExpression(node) || node.name.getStart() !== start) return
        const pins = checker.getTypeAtLocation(node.expression)
        if (pins.symbol?.name !== "BoardPins") return
        const labels = pins.getProperties().map(({ name }) => name)
        const inOrder = labels.sort(new Intl.Collator("en", { numeric: true }).compare)
        text = `this board has no pin ${node.name.text}; it has ${inOrder.join(", ")}`
    })
    return text
}

/** The message with advice that holds here. Of a message with several parts, `detail` is the last: the cause. */
export function withAdvice(message: string, detail = ""): string {
    const name = MISSING_NAME.exec(message)?.slice(1).find(Boolean)
    if (name && Object.hasOwn(NAMES, name)) return lacks(name, NAMES[name])
    const [, member, owner] = MISSING_MEMBER.exec(message) ?? []
    const missing = owner && missingMember(member, owner)
    if (missing) return missing
    const syntax = SYNTAX.find(([pattern]) => pattern.test(message) || pattern.test(detail))
    return syntax ? lacks(syntax[1], syntax[2]) : `${message.replace(LIB_ADVICE, "")} ${detail.trim()}`.trim()
}
