// Turns a row of statements into bytes, with every jump in its shortest form.
import {
    type Constant,
    type Expression,
    fieldName,
    type Place,
    RESULT,
    type Routine,
    type Statement,
    UnknownShape,
    type Variable,
} from "./code"
import { byteOf, type OpcodeName, operandSize, SMALL_INTEGERS, writeOperand } from "./opcodes"
import type { StringTables } from "./tables"

export interface Indices {
    strings: StringTables
    numbers: Map<number, number>
    buffers: Map<string, number>
    routines: Map<Routine, number>
    globals: Map<Variable, number>
    /** The function that makes each closure. */
    parents: Map<Routine, Routine>
}

export interface Instruction {
    byte: number
    operand?: number
    operandBytes: number
    target?: Statement
    offset: number
    place: Place
}

/** A number in the table costs two bytes of code, however large. */
export function isInTable(value: number): boolean {
    return (
        Number.isFinite(value) &&
        !isSmall(value) &&
        !(Number.isInteger(value) && operandSize(value) === 1 && value === (value | 0))
    )
}

function isSmall(value: number): boolean {
    return Number.isInteger(value) && value >= SMALL_INTEGERS.least && value <= SMALL_INTEGERS.most
}

class Selector {
    readonly instructions: Instruction[] = []

    constructor(
        private readonly routine: Routine,
        private readonly indices: Indices,
    ) {}

    statement(statement: Statement): void {
        const { op, args, place, target, variable } = statement
        if (op === "skip") return
        if (op === "store") return this.access("store", variable ?? RESULT, place, args[0])
        for (const arg of args) this.expression(arg)
        this.emit(byteOf(op as OpcodeName) + (op === "call" ? args.length - 1 : 0), place, target && 0, target)
    }

    private emit(byte: number, place: Place, operand?: number, target?: Statement): void {
        const operandBytes = operand === undefined ? 0 : operandSize(operand)
        this.instructions.push({ byte, operand, operandBytes, target, offset: 0, place })
    }

    private expression(expression: Expression): void {
        const { op, args, value, place, routine } = expression
        if (op === "constant") return this.constant(value, place)
        if (op === "load") return this.access("load", expression.variable!, place)
        const name = op === "index" ? fieldName(expression) : undefined
        if (name !== undefined) {
            this.expression(args[0])
            return this.string("field", name, place)
        }
        for (const arg of args) this.expression(arg)
        let operand = routine ? this.indices.routines.get(routine) : (value as number | undefined)
        if (typeof value === "string") {
            operand = op === "buffer" ? this.indices.buffers.get(value) : this.indices.strings.find(value)[1]
        }
        this.emit(byteOf(op as OpcodeName), place, operand)
    }

    private string(kind: "field" | "string", text: string, place: Place): void {
        const [table, index] = this.indices.strings.find(text)
        this.emit(byteOf(`${table}_${kind}` as OpcodeName), place, index)
    }

    private constant(value: Constant, place: Place): void {
        if (typeof value === "string") return this.string("string", value, place)
        if (typeof value !== "number") return this.emit(byteOf(`${value}`), place)
        if (isSmall(value)) return this.emit(SMALL_INTEGERS.byteOfZero + value, place)
        if (isInTable(value)) return this.emit(byteOf("number"), place, this.indices.numbers.get(value))
        if (Number.isFinite(value)) return this.emit(byteOf("integer"), place, value)
        this.emit(byteOf(Number.isNaN(value) ? "nan" : "inf"), place)
        if (value < 0) this.emit(byteOf("neg"), place)
    }

    private access(kind: "load" | "store", variable: Variable, place: Place, value?: Expression): void {
        const { owner } = variable
        const where = variable === RESULT ? "result" : !owner ? "global" : owner === this.routine ? "local" : "closure"
        if (where === "closure") this.constant(this.distanceTo(owner!, place), place)
        if (value) this.expression(value)
        this.emit(byteOf(`${kind}_${where}`), place, owner ? variable.slot : this.indices.globals.get(variable))
    }

    private distanceTo(owner: Routine, place: Place): number {
        let distance = 0
        for (let routine: Routine | undefined = this.routine; routine !== owner; distance++) {
            routine = this.indices.parents.get(routine)
            if (!routine) throw new UnknownShape("a variable that it cannot reach", place)
        }
        return distance
    }
}

export function assemble(
    routine: Routine,
    row: Statement[],
    indices: Indices,
): { code: Buffer; instructions: Instruction[] } {
    const selector = new Selector(routine, indices)
    const { instructions } = selector
    const firsts = new Map<Statement, number>()
    for (const statement of row) {
        firsts.set(statement, instructions.length)
        selector.statement(statement)
    }

    // Jumps start short and only ever grow, so this ends.
    const jumps = instructions.filter(({ target }) => target)
    let size = 0
    for (let hasGrown = true; hasGrown;) {
        hasGrown = false
        size = 0
        for (const instruction of instructions) {
            instruction.offset = size
            size += 1 + instruction.operandBytes
        }
        for (const jump of jumps) {
            jump.operand = instructions[firsts.get(jump.target!)!].offset - jump.offset
            hasGrown ||= operandSize(jump.operand) > jump.operandBytes
            jump.operandBytes = Math.max(jump.operandBytes, operandSize(jump.operand))
        }
    }

    const code = Buffer.alloc(size)
    for (const { byte, operand, operandBytes, offset } of instructions) {
        code[offset] = byte
        if (operand !== undefined) writeOperand(code, offset + 1, operand, operandBytes)
    }
    return { code, instructions }
}
