// The instruction set of DeviceScript 2.16. An instruction is one byte, for some followed by a number: its operand.
import { stockCompiler } from "../internals"

type Row = readonly [byte: number, pops: number, operand?: "operand"]

/** These push one value, and change nothing. */
const EXPRESSIONS = {
    builtin_object: [1, 0, "operand"],
    bind: [15, 2],
    object_field: [16, 0, "operand"],
    inf: [20, 0],
    load_local: [21, 0, "operand"],
    load_global: [22, 0, "operand"],
    uplus: [23, 1],
    index: [24, 2],
    builtin_field: [26, 1, "operand"],
    ascii_field: [27, 1, "operand"],
    utf8_field: [28, 1, "operand"],
    math_field: [29, 0, "operand"],
    ds_field: [30, 0, "operand"],
    spec_proto: [34, 0, "operand"],
    buffer: [35, 0, "operand"],
    builtin_string: [36, 0, "operand"],
    ascii_string: [37, 0, "operand"],
    utf8_string: [38, 0, "operand"],
    function: [39, 0, "operand"],
    integer: [40, 0, "operand"],
    number: [41, 0, "operand"],
    load_buffer: [43, 3],
    load_result: [44, 0],
    typeof: [45, 1],
    undefined: [46, 0],
    is_undefined: [47, 1],
    true: [48, 0],
    false: [49, 0],
    to_bool: [50, 1],
    nan: [51, 0],
    abs: [52, 1],
    bit_not: [53, 1],
    is_nan: [54, 1],
    neg: [55, 1],
    not: [56, 1],
    to_int: [57, 1],
    add: [58, 2],
    sub: [59, 2],
    mul: [60, 2],
    div: [61, 2],
    bit_and: [62, 2],
    bit_or: [63, 2],
    bit_xor: [64, 2],
    shift_left: [65, 2],
    shift_right: [66, 2],
    shift_right_unsigned: [67, 2],
    eq: [68, 2],
    le: [69, 2],
    lt: [70, 2],
    ne: [71, 2],
    is_nullish: [72, 1],
    load_closure: [74, 1, "operand"],
    closure: [75, 0, "operand"],
    typeof_str: [76, 1],
    new: [88, 1],
    instance_of: [89, 2],
    null: [90, 0],
    approx_eq: [91, 2],
    approx_ne: [92, 2],
    spec: [94, 0, "operand"],
} as const satisfies Record<string, Row>

/** These leave the stack empty. A call pops its function and up to 8 arguments, and has a byte for each count. */
const STATEMENTS = {
    call: [2, 1],
    index_delete: [11, 2],
    return: [12, 1],
    jump: [13, 0, "operand"],
    branch: [14, 1, "operand"],
    store_local: [17, 1, "operand"],
    store_global: [18, 1, "operand"],
    store_buffer: [19, 4],
    index_set: [25, 3],
    alloc_map: [31, 0],
    alloc_array: [32, 1],
    alloc_buffer: [33, 1],
    store_closure: [73, 2, "operand"],
    jump_if_nullish: [78, 0, "operand"],
    call_array: [79, 2],
    try: [80, 0, "operand"],
    end_try: [81, 0, "operand"],
    catch: [82, 0],
    finally: [83, 0],
    throw: [84, 1],
    re_throw: [85, 1],
    throw_jump: [86, 1, "operand"],
    debugger: [87, 0],
    store_result: [93, 1],
} as const satisfies Record<string, Row>

export type OpcodeName = keyof typeof EXPRESSIONS | keyof typeof STATEMENTS

export interface Opcode {
    name: OpcodeName
    pops: number
    hasOperand: boolean
    isStatement: boolean
}

export const MOST_ARGUMENTS = 8
export const MOST_STACK_DEPTH = 16
/** An operand below this takes one byte. */
export const SHORT_OPERANDS = 0xf8
/** The bytes from 0x80 up each push a small integer. */
export const SMALL_INTEGERS = { least: -16, most: 111, byteOfZero: 0x90 }

const ROWS: Record<OpcodeName, Row> = { ...EXPRESSIONS, ...STATEMENTS }
const BY_BYTE: Opcode[] = []
for (const [name, [byte, pops, operand]] of Object.entries(ROWS) as [OpcodeName, Row][]) {
    for (let extra = 0; extra <= (name === "call" ? MOST_ARGUMENTS : 0); extra++) {
        BY_BYTE[byte + extra] = { name, pops: pops + extra, hasOperand: !!operand, isStatement: name in STATEMENTS }
    }
}

export function opcodeOf(byte: number): Opcode | undefined {
    return BY_BYTE[byte]
}

export function byteOf(name: OpcodeName): number {
    return ROWS[name][0]
}

/** The strings that every runtime holds, by their index. */
export function builtinStrings(): readonly string[] {
    return (stockCompiler() as unknown as { BUILTIN_STRING__VAL: string[] }).BUILTIN_STRING__VAL
}

// A long operand is a byte with its sign and length, and then up to four bytes, the highest first.
const NEGATIVE = 4

export function readOperand(code: Uint8Array, at: number): { operand: number; end: number } {
    if (code[at] < SHORT_OPERANDS) return { operand: code[at], end: at + 1 }
    const form = code[at] - SHORT_OPERANDS
    const end = at + 2 + (form % NEGATIVE)
    const size = code.subarray(at + 1, end).reduce((sum, byte) => sum * 256 + byte, 0)
    return { operand: (form >= NEGATIVE ? -size : size) | 0, end }
}

export function operandSize(operand: number): number {
    if (operand >= 0 && operand < SHORT_OPERANDS) return 1
    return 1 + Math.ceil((32 - Math.clz32(Math.abs(operand))) / 8)
}

/** `size` may be more than the operand needs. */
export function writeOperand(code: Buffer, at: number, operand: number, size: number): void {
    code[at] = size === 1 ? operand : SHORT_OPERANDS + (operand < 0 ? NEGATIVE : 0) + size - 2
    if (size > 1) code.writeUIntBE(Math.abs(operand), at + 1, size - 1)
}
