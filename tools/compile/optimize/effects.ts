// What an expression may do besides giving a value, and what kind of value that is.
import { type Constant, contains, type Expression, fieldName, type Op } from "../bytecode/code"

/** Reading one of these may run C code of the runtime's, which throws for a fiber that has ended, say. */
const GETTERS = new Set(
    `bpp buffer byteLength capabilities classIdentifier code deviceIdentifier eventCode flags height id isAction isBound
    isCommand isEvent isRegGet isRegSet isReport mode parent payload prototype regCode response role serviceCommand
    serviceIndex shortId spec suspended type value width`.split(/\s+/),
)

const PURE_MATH = new Set<Constant>("abs ceil floor round max min pow log imod idiv imul".split(" "))

const BOOLEAN_OPS = new Set<Op>([
    ...(["not", "to_bool", "is_undefined", "is_nullish", "is_nan", "instance_of"] as const),
    ...(["eq", "ne", "approx_eq", "approx_ne", "lt", "le"] as const),
])
const NUMBER_OPS = new Set<Op>([
    ...(["sub", "mul", "div", "neg", "uplus", "to_int", "bit_not", "bit_and", "bit_or", "bit_xor"] as const),
    ...(["shift_left", "shift_right", "shift_right_unsigned"] as const),
])

export function isBoolean({ op, value }: Expression): boolean {
    return op === "constant" ? typeof value === "boolean" : BOOLEAN_OPS.has(op)
}

export function isNumber({ op, value }: Expression): boolean {
    return op === "constant" ? typeof value === "number" : NUMBER_OPS.has(op)
}

export function isObject({ op }: Expression): boolean {
    return op === "function" || op === "closure" || op === "builtin_object" || op === "buffer"
}

/** Neither null nor undefined. */
export function isPresent(expression: Expression): boolean {
    const { op, value } = expression
    if (op === "constant") return value !== undefined && value !== null
    return op === "add" || isBoolean(expression) || isNumber(expression) || isObject(expression)
}

/** Undefined for a number that is no 32-bit integer, which the VM and JavaScript see differently. */
export function truthOf(value: Constant): boolean | undefined {
    return typeof value === "number" && value !== (value | 0) ? undefined : Boolean(value)
}

export function isClass({ op, routine }: Expression): boolean {
    return op === "function" && routine!.isConstructor
}

/** Of the node itself, whatever its arguments do. */
export function canFail(node: Expression): boolean {
    switch (node.op) {
        case "index": {
            const name = fieldName(node)
            if (name === "prototype") return !isClass(node.args[0])
            return !node.hasObject || (name === undefined ? !isNumber(node.args[1]) : GETTERS.has(name))
        }
        case "instance_of":
            return !isClass(node.args[1])
        case "new":
        case "load_buffer":
            return true
        default:
            return false
    }
}

/** A call of one of the runtime's functions that changes nothing and cannot throw. */
export function isPureCall({ op, args: [callee, first] }: Expression): boolean {
    if (op !== "call") return false
    if (callee.op === "math_field") return PURE_MATH.has(callee.value)
    return (
        callee.op === "ds_field" &&
        (callee.value === "millis" || (callee.value === "format" && typeof first?.value === "string"))
    )
}

export function mayThrow(expression: Expression): boolean {
    return contains(expression, canFail)
}

/** Of the node itself: a call, or a write to an object, may change its value. */
export function readsHeap({ op, args }: Expression): boolean {
    // Added to a string, a buffer shows its bytes.
    if (op === "add") return !args.some(isNumber)
    return op === "index" || op === "load_buffer" || op === "instance_of" || op.endsWith("_field")
}
