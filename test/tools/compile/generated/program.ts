// A program from a seed. It means nothing, and prints enough that a wrong translation shows.
import { argumentsFor, value } from "./expressions"
import { affordable, type Callable, Dice, functionScope, inner, type Scope } from "./scope"
import { body, functionDeclaration, objectDeclaration, parameters, statement } from "./statements"

/** The VM prints seven digits, so a number is shown by its sixteenths. */
const PRELUDE = `
const items: number[] = [1, 0.5, 0]
const table: Record<string, number> = { "0 1": 5, "1 1": 0.5 }
const kept: (() => number)[] = []
function say(tag: string, value: any): any {
    console.log(tag + " " + (typeof value !== "number" || isNaN(value) ? value : (value * 16) & 0xffffff))
    return value
}
function caught(error: any) { console.log(error instanceof RangeError ? error.message : error.name) }
function keep(closure: () => number) { if (kept.length < 20) kept.push(closure) }
async function later(value: any) { await sleep(1); return value }`

const METHOD_COST = 60

/** A method calls only those before it, so that overriding makes no circles. */
function method(scope: Scope, callable: Callable): string {
    const own = functionScope(scope, callable.isAsync)
    own.methods = scope.methods.slice(0, scope.methods.indexOf(callable))
    own.objects.push("this")
    own.repeats = 4
    return `${callable.isAsync ? "async " : ""}${callable.name}(${parameters(own, callable.parameterCount)}) ${body(own, 1)}`
}

function classDeclaration(scope: Scope, name: string, base?: string): string {
    const { dice } = scope
    const own = functionScope({ ...scope, functions: [], classes: [], methods: [] }, false)
    const list = parameters(own, 2)
    const start = base ? `super(${argumentsFor(own, { parameterCount: 2 }, 1)})` : "this._flag = false"
    // A variable that starts as `this` and moves on must not change what is constructed.
    const walk = dice.chance(0.3)
        ? `let node: any = this; if (${value(own, 0)}) node = spare; say("node", node?.level)`
        : ""
    return `class ${name}${base ? ` extends ${base}` : ""} {
        ${base ? "" : "level: number; _count: number; _flag: boolean; _unset: number; _unread: number"}
        constructor(${list}) {\n${start}; this.level = ${value(own, 1)}; this._count = ${value(own, 1)};\n${walk}\n}
        ${scope.methods.flatMap(each => (!base || dice.chance(0.2) ? method(scope, each) : [])).join("\n")}
    }`
}

function classDeclarations(scope: Scope): string[] {
    const { dice } = scope
    scope.methods = dice.times(2, 5, () => ({
        name: dice.name(dice.pick(["m", "_m"])),
        parameterCount: dice.below(3),
        isAsync: dice.chance(0.15),
        cost: METHOD_COST,
    }))
    const names = dice.times(2, 4, () => dice.name("C"))
    const declaring = { ...scope, classes: names }
    const declarations = names.map((name, index) => classDeclaration(declaring, name, dice.pick(names.slice(0, index))))
    scope.classes = names
    return declarations
}

function guarded(code: string): string {
    return `await sleep(1)\ntry {\n${code}\n} catch (error) { caught(error) }`
}

/** Most functions are called from few places, so that many are inlined. */
function trial(scope: Scope, callable: Callable): string {
    const own = inner(scope, { spent: { cost: 0 } })
    affordable(own, [callable])
    const text = `${callable.name}(${argumentsFor(own, callable, 1)})`
    return guarded(`say("${callable.name}", ${callable.isAsync ? "await " : ""}${text})`)
}

/** Needs a `sleep`. */
export function generateProgram(seed: number, isLibrary: boolean): string {
    const dice = new Dice(seed)
    const globals = dice.times(2, 4, () => dice.name("g"))
    const scope: Scope = {
        ...{ dice, isLibrary, readable: [...globals], writable: globals.slice(1), capturable: [...globals] },
        ...{ functions: [], methods: [], classes: [], objects: [], spent: { cost: 0 }, repeats: 1 },
        ...{ mayAwait: true, mayReturn: false, isInLoop: false },
    }
    const declarations = (least: number, most: number): string[] =>
        dice.times(least, most, () => functionDeclaration(scope, 2))
    return [
        PRELUDE,
        ...globals.map(name => `let ${name}: number${dice.pick(["", " = 0", " = 2", " = 0.5"])}`),
        ...declarations(1, 3),
        ...classDeclarations(scope),
        `let spare: ${dice.pick(["any", scope.classes[0]])}`,
        ...dice.times(1, 2, () => objectDeclaration({ ...scope, functions: [], methods: [] })),
        ...declarations(16, 24),
        ...scope.functions.flatMap(callable => dice.times(dice.below(2), 2, () => trial(scope, callable))),
        ...dice.times(2, 4, () => guarded(statement(inner(scope, { spent: { cost: 0 } }), 2))),
        guarded(`for (const closure of kept) say("kept", closure())`),
        ...[...globals.slice(dice.below(2)), "items[0]", "items[1]"].map(name => `say("end", ${name})`),
    ].join("\n")
}
