// Each gives a number, or else a boolean, null or undefined, which Node and the VM turn into the same numbers.
import { affordable, type Callable, type Scope } from "./scope"

const LITERALS = ["0", "0", "1", "1", "2", "3", "7", "(-1)", "(-20)", "300", "70000", "0.5", "21.25", "(-0.25)", "NaN"]
/** Some are never set, and some never read. */
export const READ_FIELDS = ["level", "_count", "_flag", "_unset"]
export const SET_FIELDS = ["level", "_count", "_unread"]

function leaf({ dice, readable }: Scope): string {
    if (readable.length > 0 && dice.chance(0.7)) return dice.pick(readable.slice(dice.chance(0.7) ? -4 : 0))
    return dice.chance(0.08) ? dice.pick(["undefined", "null", "true", "false"]) : dice.pick(LITERALS)
}

export function argumentsFor(
    scope: Scope,
    { parameterCount }: Pick<Callable, "parameterCount">,
    depth: number,
): string {
    const least = scope.dice.chance(0.7) ? parameterCount : 0
    const most = parameterCount + Number(scope.dice.chance(0.1))
    return scope.dice.times(least, most, () => value(scope, depth)).join(", ")
}

export function call(scope: Scope, depth: number): string | undefined {
    const { dice, objects } = scope
    const isMethod = objects.length > 0 && dice.chance(0.4)
    const callee = affordable(scope, isMethod ? scope.methods : scope.functions)
    if (!callee) return undefined
    const text = `${isMethod ? `${dice.pick(objects)}.` : ""}${callee.name}(${argumentsFor(scope, callee, depth)})`
    return callee.isAsync ? `(await ${text})` : text
}

/** A variable, a field or an item. */
export function place({ dice, writable, objects }: Scope): string {
    return dice.oneOf([
        () => dice.pick(writable),
        () => dice.pick(writable.slice(-3)),
        () => dice.pick(writable.slice(-3)),
        () => objects.length > 0 && `${dice.pick(objects)}.${dice.pick(SET_FIELDS)}`,
        () => `items[${dice.below(3)}]`,
    ])
}

export function condition(scope: Scope, depth: number): string {
    const { dice, objects, classes } = scope
    const part = (): string => condition(scope, depth - 1)
    const operand = (): string => value(scope, depth - 1)
    return dice.oneOf([
        operand,
        () => `(${operand()} ${dice.pick(["<", "<=", ">", ">=", "===", "!=="])} ${operand()})`,
        () => `(${operand()} ${dice.pick(["=== undefined", "!== undefined", "=== null"])})`,
        () => depth > 0 && `!${part()}`,
        () => depth > 0 && `(${part()} ${dice.pick(["&&", "||"])} ${part()})`,
        () => objects.length > 0 && dice.chance(0.3) && `(${dice.pick(objects)} instanceof ${dice.pick(classes)})`,
    ])
}

/** Reads from an object that may be missing, which throws unless there is a `?.`. */
function uncertainRead(scope: Scope): string | undefined {
    const { dice, objects } = scope
    if (objects.length === 0) return undefined
    const holder = dice.chance(0.5) ? "spare" : `(${leaf(scope)} ? ${dice.pick(objects)} : undefined)`
    const method = dice.chance(0.4) && affordable({ ...scope, mayAwait: false }, scope.methods)
    const member = method ? `${method.name}(${argumentsFor(scope, method, 0)})` : dice.pick(READ_FIELDS)
    // The library is trusted to call no method on nothing.
    const isGuarded = dice.chance(0.85) || (method && scope.isLibrary)
    return `${holder}${isGuarded ? "?." : "."}${member}`
}

export function value(scope: Scope, depth: number): string {
    if (depth <= 0) return leaf(scope)
    const { dice, objects, isLibrary, mayAwait } = scope
    const part = (): string => value(scope, depth - 1 - dice.below(2))
    return dice.oneOf([
        () => leaf(scope),
        () => `(${part()} ${dice.pick(["+", "+", "-"])} ${part()})`,
        () => `(${part()} ${dice.pick(["* 2", "/ 4", "& 7", "| 0", isLibrary ? ">> 1" : "* 1 % 3"])})`,
        () => `(${part()} ${dice.pick(["&&", "||", "??"])} ${part()})`,
        () => `(${condition(scope, depth - 1)} ? ${part()} : ${part()})`,
        () => dice.chance(0.4) && condition(scope, depth - 1),
        () => call(scope, depth - 1),
        () => call(scope, depth - 1),
        () => `say("${dice.name("at")}", ${part()})`,
        () => dice.chance(0.5) && `(${place(scope)} = ${part()})`,
        () => dice.chance(0.3) && `(+(${place(scope)}${dice.pick(["++", "--"])}))`,
        () => objects.length > 0 && `${dice.pick(objects)}.${dice.pick(READ_FIELDS)}`,
        () => dice.chance(0.5) && uncertainRead(scope),
        () => dice.chance(0.4) && `items[${part()} & 3]`,
        () => dice.chance(0.2) && `({ first: ${part()}, second: ${part()} }).${dice.pick(["first", "second"])}`,
        () => dice.chance(0.2) && `(table[\`\${${part()} & 1} \${${part()} & 1}\`] ?? ${part()})`,
        () => mayAwait && `(await later(${part()}))`,
    ])
}
