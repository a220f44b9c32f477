import { argumentsFor, call, condition, place, value } from "./expressions"
import { type Callable, declare, functionScope, inner, type Scope } from "./scope"

const EXPRESSION_DEPTH = 3
const MOST_TURNS = 3

function expression(scope: Scope): string {
    return value(scope, 1 + scope.dice.below(EXPRESSION_DEPTH))
}

export function statements(scope: Scope, depth: number, most = 3): string {
    return scope.dice.times(1, most, () => statement(scope, depth)).join("\n")
}

function block(scope: Scope, depth: number): string {
    return `{\n${statements(inner(scope), depth - 1)}\n}`
}

/** Declares them in the function's scope. */
export function parameters(scope: Scope, count: number): string {
    const { dice } = scope
    return dice
        .times(count, count, () => {
            const name = dice.name("p")
            const fallback = dice.chance(0.25) ? ` = ${value({ ...scope, mayAwait: false }, 1)}` : ""
            declare(scope, name, scope.readable, scope.writable)
            return `${name}: ${dice.pick(["number", "any"])}${fallback}`
        })
        .join(", ")
}

export function body(scope: Scope, depth: number): string {
    const start = scope.dice.chance(0.3) ? "" : statements(scope, depth, 4)
    return `{\n${start}\n${scope.dice.chance(0.9) ? `return ${expression(scope)}` : ""}\n}`
}

export function functionDeclaration(scope: Scope, depth: number): string {
    const { dice } = scope
    const callable: Callable = {
        name: dice.name("f"),
        parameterCount: dice.below(4),
        isAsync: dice.chance(0.2),
        cost: 0,
    }
    const own = functionScope(scope, callable.isAsync)
    const list = parameters(own, callable.parameterCount)
    const code = body(own, depth)
    const prefix = callable.isAsync ? "async " : ""
    scope.functions.push({ ...callable, cost: own.spent.cost })
    declare(scope, callable.name)
    return dice.chance(0.5)
        ? `const ${callable.name} = ${prefix}(${list}) => ${code};`
        : `${prefix}function ${callable.name}(${list}) ${code}`
}

function variableDeclaration(scope: Scope): string {
    const { dice } = scope
    const name = dice.name("v")
    const isConstant = dice.chance(0.5)
    const start = isConstant || dice.chance(0.8) ? ` = ${value(scope, dice.below(3))}` : ""
    declare(scope, name, scope.readable, isConstant ? [] : scope.writable)
    return `${isConstant ? "const" : "let"} ${name}: ${dice.pick(["number", "any"])}${start};`
}

export function objectDeclaration(scope: Scope): string | undefined {
    const { dice, classes } = scope
    // The last class is only ever tested for.
    const made = dice.pick(classes.slice(0, -1))
    if (!made) return undefined
    const name = dice.name("o")
    const text = `const ${name} = new ${made}(${argumentsFor(scope, { parameterCount: 2 }, 0)});`
    declare(scope, name, scope.objects)
    return text
}

function loop(scope: Scope, depth: number): string {
    const { dice } = scope
    const name = dice.name("i")
    const turns = dice.below(MOST_TURNS + 1)
    const head = dice.pick([
        () => `for (let ${name} = 0; ${name} < ${turns}; ${name}++)`,
        () => `for (const ${name} of [${dice.times(turns, turns, () => value(scope, 1)).join(", ")}])`,
        () => `let ${name} = ${turns};\nwhile (${name}-- > 0 && ${condition(scope, 1)})`,
    ])()
    const readable = [...scope.readable, name]
    return `${head} ${block({ ...scope, readable, isInLoop: true, repeats: scope.repeats * MOST_TURNS }, depth)}`
}

function tryStatement(scope: Scope, depth: number): string {
    const { dice } = scope
    const guarded = `try {\n${statements(inner(scope), depth - 1)}\n${dice.chance(0.5) ? throwing(scope) : ""}\n}`
    const hasCatch = dice.chance(0.7)
    const handler = hasCatch ? ` catch (error) {\ncaught(error);\n${statements(inner(scope), depth - 1, 2)}\n}` : ""
    return `${guarded}${handler}${!hasCatch || dice.chance(0.3) ? ` finally ${block(scope, depth)}` : ""}`
}

function throwing(scope: Scope): string {
    return `if (${condition(scope, 1)}) throw new RangeError("${scope.dice.name("fault")}");`
}

function switchStatement(scope: Scope, depth: number): string {
    const { dice } = scope
    const subject = value(scope, 1)
    const cases = ["case 0:", "case 1:", "default:"].map(
        label => `${label} ${block(scope, depth)}\n${dice.chance(0.7) ? "break;" : ""}`,
    )
    return `switch (${subject} & 3) {\n${cases.join("\n")}\n}`
}

/** It is called once its maker has returned. */
function escapingClosure(scope: Scope): string {
    return `keep(() => ${value(functionScope({ ...scope, functions: [], objects: [] }, false), 2)});`
}

export function statement(scope: Scope, depth: number): string {
    const { dice, isLibrary, isInLoop, mayReturn, objects } = scope
    scope.spent.cost += scope.repeats
    const test = (): string => `if (${condition(scope, 2)})`
    const nested = (share: number): boolean => depth > 0 && dice.chance(share)
    return dice.oneOf([
        () => variableDeclaration(scope),
        () => variableDeclaration(scope),
        () => `say("${dice.name("at")}", ${expression(scope)});`,
        () => `${place(scope)} = ${expression(scope)};`,
        () => `${place(scope)} ${dice.pick(["+=", "-="])} ${value(scope, isLibrary ? 0 : 2)};`,
        () => dice.chance(0.3) && `${place(scope)} ${dice.pick(["||=", "&&=", "??="])} ${value(scope, 1)};`,
        () => call(scope, 1)?.concat(";"),
        () => dice.chance(0.3) && objectDeclaration(scope),
        () => dice.chance(0.2) && `spare = ${dice.pick([...objects, "undefined"])};`,
        () => dice.chance(0.15) && throwing(scope),
        () => mayReturn && dice.chance(0.6) && `${test()} return ${expression(scope)};`,
        () => isInLoop && `${test()} ${dice.pick(["break", "continue"])};`,
        () => !isInLoop && dice.chance(0.25) && escapingClosure(scope),
        () => nested(1) && `${test()} ${block(scope, depth)}${dice.chance(0.5) ? ` else ${block(scope, depth)}` : ""}`,
        () => nested(0.8) && loop(scope, depth),
        () => nested(0.9) && tryStatement(scope, depth),
        () => nested(0.2) && switchStatement(scope, depth),
        () => nested(0.8) && !isInLoop && functionDeclaration(scope, depth - 1),
    ])
}
