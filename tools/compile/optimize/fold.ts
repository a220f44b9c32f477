// Works out what an expression gives when its arguments are known, and picks the shortest of equal forms.
import { type Constant, constant, Expression, isUndefined, type Op } from "../bytecode/code"
import { isBoolean, isClass, isObject, isPresent, mayThrow, truthOf } from "./effects"

/** Error, TypeError, RangeError and SyntaxError, among the runtime's objects. */
const ERROR_CLASSES: Constant[] = [27, 29, 31, 33]
const OPPOSITES: Partial<Record<Op, Op>> = { eq: "ne", ne: "eq", not: "to_bool", to_bool: "not" }

/** Only for 32-bit integers, in and out: a chip may round anything else in its own way. */
const ARITHMETIC: Partial<Record<Op, (x: number, y: number) => number>> = {
    add: (x, y) => x + y,
    sub: (x, y) => x - y,
    mul: (x, y) => x * y,
    div: (x, y) => x / y,
    neg: x => -x,
    abs: x => Math.abs(x),
    bit_and: (x, y) => x & y,
    bit_or: (x, y) => x | y,
    shift_left: (x, y) => x << y,
    shift_right: (x, y) => x >> y,
}

function isInteger(value: Constant): value is number {
    return typeof value === "number" && value === (value | 0)
}

/** In a list, as `undefined` is a value too. */
function evaluate(op: Op, values: Constant[]): [Constant] | undefined {
    const [x, y] = values
    switch (op) {
        case "eq":
        case "ne":
            return [(x === y) === (op === "eq")]
        case "lt":
        case "le":
            if (typeof x === "string" || typeof y === "string") return undefined
            return [op === "lt" ? Number(x) < Number(y) : Number(x) <= Number(y)]
        case "is_undefined":
            return [x === undefined]
        case "is_nullish":
            return [x === undefined || x === null]
        case "is_nan":
            return [Number.isNaN(x)]
        case "typeof_str":
            return [typeof x]
        case "not":
        case "to_bool":
            return truthOf(x) === undefined ? undefined : [truthOf(x) === (op === "to_bool")]
    }
    if (op === "abs" && typeof x !== "number" && typeof x !== "string") return [x]
    if (op === "add" && typeof x === "string" && typeof y === "string") return [x + y]
    if (op === "bit_or" && typeof x === "boolean" && typeof y === "boolean") return [Number(x || y)]
    const result = values.every(isInteger) ? ARITHMETIC[op]?.(x as number, y as number) : undefined
    return isInteger(result) ? [result | 0] : undefined
}

/** The other side of a comparison with a constant that passes `test`. */
function comparedWith({ args: [x, y] }: Expression, test: (side: Expression) => boolean): Expression | undefined {
    return test(y) ? x : test(x) ? y : undefined
}

/** The `x` of `0 < abs(x) | !!x`, which is how the build tests the truth of what may be a fraction. */
export function testedForTruth({ op, args }: Expression): Expression | undefined {
    if (op !== "bit_or" || args[0].op !== "lt" || args[1].op !== "to_bool") return undefined
    const [zero, size] = args[0].args
    const [tested] = args[1].args
    const isSameVariable = size.op === "abs" && tested.op === "load" && size.args[0].variable === tested.variable
    return isSameVariable && zero.op === "constant" && zero.value === 0 ? tested : undefined
}

/** An expression of which only the truth matters. */
export function asCondition(expression: Expression): Expression {
    return expression.op === "to_bool" ? asCondition(expression.args[0]) : expression
}

/** Its arguments are folded already. No part that may throw is ever dropped. */
export function fold(expression: Expression): Expression {
    const { op, args, place } = expression
    if (args.length === 0) return expression
    const [first] = args
    if (first.op === "constant" && args.every(arg => arg.op === "constant")) {
        const known = evaluate(
            op,
            args.map(arg => arg.value),
        )
        if (known) return constant(known[0], place)
    }
    switch (op) {
        case "new":
            return isClass(first) || (first.op === "builtin_object" && ERROR_CLASSES.includes(first.value))
                ? first
                : expression
        case "to_bool":
            return isBoolean(first) ? first : isObject(first) ? constant(true, place) : expression
        case "not":
            if (isObject(first)) return constant(false, place)
            return first.op in OPPOSITES ? fold(new Expression(OPPOSITES[first.op]!, first.args, place)) : expression
        case "is_undefined":
        case "is_nullish":
            return isPresent(first) && !mayThrow(first) ? constant(false, place) : expression
        case "eq":
        case "ne":
            return foldToTest(expression, "is_undefined", comparedWith(expression, isUndefined))
        case "approx_eq":
        case "approx_ne":
            return foldToTest(
                expression,
                "is_nullish",
                comparedWith(expression, side => side.op === "constant" && !isPresent(side)),
            )
        default:
            return expression
    }
}

function foldToTest(comparison: Expression, op: Op, tested: Expression | undefined): Expression {
    if (!tested) return comparison
    const test = fold(new Expression(op, [tested], comparison.place))
    return comparison.op.endsWith("eq") ? test : fold(new Expression("not", [test], comparison.place))
}

/** A call of `Math` that needs no call. */
export function foldCall({ op, args: [callee, ...given], place }: Expression): Expression | undefined {
    if (op !== "call" || callee.op !== "math_field") return undefined
    if (callee.value === "abs" && given.length === 1) return new Expression("abs", given, place)
    const [x, y] = given.map(({ op, value }) => (op === "constant" ? value : undefined))
    if (given.length !== 2 || !isInteger(x) || !isInteger(y)) return undefined
    return callee.value === "max" || callee.value === "min" ? constant(Math[callee.value](x, y), place) : undefined
}
