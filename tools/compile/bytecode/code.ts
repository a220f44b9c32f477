// A program as the passes see it. Each function is a graph of statements, with no jumps, slots or indices: a statement
// points to those that follow it, and holds its expressions as trees.
import { type DebugInfo, stockCompiler } from "../internals"
import type { Image } from "./image"
import type { OpcodeName } from "./opcodes"

/**
 * An opcode, or one of these in place of several:
 * - `constant` has a `value`; `load` and `store` have a `variable`; every read of a field is an `index`.
 * - A `store` with no variable only evaluates, for the sake of the error that this may throw.
 * - `skip` does nothing, and drops out of the graph at the next `trace`.
 */
export type Op = OpcodeName | "constant" | "load" | "store" | "skip"
export type Constant = undefined | null | boolean | number | string

/** Where in the source a piece of code was written. */
export interface Place {
    /** An offset in all the source files, joined. */
    position: number
    /** The function in which it stood. */
    routine: Routine
    /** In weensy or DeviceScript's core, whose types can be trusted. Nothing is assumed of any other code. */
    isLibrary: boolean
    /** The call that this was inlined for. */
    caller?: Place
}

export class Variable {
    /** Other functions may see it: a global, or a local that a closure uses. */
    isShared = false
    /** Shared, and given a value only where it is declared. */
    isFixed = false
    /** Fixed, and declared as a new array or object. */
    holdsObject = false
    /** The source clears it so that its value can be collected, which no pass may undo. */
    isPinned = false
    slot = 0

    /** A global has no owner. */
    constructor(public owner?: Routine) {}
}

export class Expression {
    /** Of a `constant`; the name of a `ds_field` and its like; the bytes of a `buffer`; else the operand, if any. */
    value: Constant = undefined
    /** What a `load` reads, or what a statement assigns. */
    variable?: Variable = undefined
    /** Of a `function` or a `closure`. */
    routine?: Routine = undefined
    /** Of an `index`: the object is known to be neither null nor undefined. */
    hasObject = false
    /** Of an `index_set`: as written, its object is `this`. */
    isOfThis = false

    constructor(
        public op: Op,
        public args: Expression[],
        public place: Place,
    ) {}
}

export class Statement extends Expression {
    /** For a `branch`, where it goes if its condition is true. */
    next?: Statement = undefined
    /** Where a `branch` goes if false; the handler of a `try`; where `throw_jump` and `jump_if_nullish` go. */
    target?: Statement = undefined
    /** A `store` that is its variable's declaration. */
    isDeclaration = false

    // `trace` finds these.
    rank = -1
    visit = 0
    /** The `catch` or `finally` that an exception here would go to. */
    handler?: Statement = undefined
    /** The statements whose `next` or `target` this is. */
    sources: Statement[] = []
    /** The statements from which an exception, or the end of a `finally`, may lead here. */
    raisers?: Statement[] = undefined

    /** The private variables that may yet be read when this starts; `trackLiveness` finds them. */
    live: Variable[] = []

    /** Turns it into another statement, in its place in the graph. */
    become(op: Op, args: Expression[] = [], variable?: Variable): void {
        this.op = op
        this.args = args
        this.variable = variable
        this.target = undefined
    }
}

export class Routine {
    entry!: Statement
    parameters: Variable[] = []
    takesThis = false
    isConstructor = false
    hasRest = false
    /** The top-level code, or declared `async`, so its frame may stay on the heap for long. */
    mayWait = false
    /** The `this` of a method or a constructor. */
    self?: Variable
    /** As the last `trace` found them. */
    statements?: Statement[]
    isLibrary = false
    slotCount = 0

    constructor(public name: string) {}
}

export interface Code {
    main: Routine
    /** Fills the prototypes; `main` calls it before all else. */
    setup: Routine
    /** All of the stock compiler's functions, by their index. */
    routines: Routine[]
    /** What no pass changes, and the names in its specifications of services, by their offset. */
    image: Pick<Image, "signature" | "specCount" | "specs" | "config">
    specNames: Map<number, string>
}

/** Bytecode that the stock compiler was not known to make. */
export class UnknownShape extends Error {
    constructor(
        what: string,
        readonly place: Place,
    ) {
        super(what)
    }

    /** For a user, with the file and line. */
    explain(debug: DebugInfo): string {
        const found = stockCompiler().SrcMapResolver.from(debug).resolvePos(this.place.position)
        const cause = `the optimiser cannot follow this function, as it has ${this.message}`
        return `${found?.src.path}:${found?.line}: ${cause}; split it into simpler ones, or use --no-optimize`
    }
}

/** The VM's register for the result of a call. Only `allocateSlots` puts it into the graph. */
export const RESULT = new Variable()

export function constant(value: Constant, place: Place): Expression {
    const expression = new Expression("constant", [], place)
    expression.value = value
    return expression
}

export function load(variable: Variable, place: Place): Expression {
    const expression = new Expression("load", [], place)
    expression.variable = variable
    return expression
}

export function store(variable: Variable | undefined, value: Expression, place: Place, next?: Statement): Statement {
    const statement = new Statement("store", [value], place)
    statement.variable = variable
    statement.next = next
    return statement
}

/** Copies all that a node means, but for its arguments, its place and its edges. */
export function copyFields<Node extends Expression>(from: Expression, to: Node): Node {
    to.value = from.value
    to.variable = from.variable
    to.routine = from.routine
    to.hasObject = from.hasObject
    to.isOfThis = from.isOfThis
    return to
}

export function copy(expression: Expression, place?: Place): Expression {
    const args = expression.args.map(arg => copy(arg, place))
    return copyFields(expression, new Expression(expression.op, args, place ?? expression.place))
}

/** Moves a statement one step on, and returns it there, so that the edges to its old place lead to a `skip`. */
export function makeRoomBefore(statement: Statement): Statement {
    const moved = copyFields(statement, new Statement(statement.op, statement.args, statement.place))
    moved.next = statement.next
    moved.target = statement.target
    moved.isDeclaration = statement.isDeclaration
    statement.become("skip")
    statement.isDeclaration = false
    statement.next = moved
    return moved
}

/** Visits the expressions under a node in the order of their evaluation. One that `visit` returns takes the place. */
export function walk(node: Expression, visit: (expression: Expression, parent: Expression) => Expression | void): void {
    const { args } = node
    for (let index = 0; index < args.length; index++) {
        if (args[index].args.length > 0) walk(args[index], visit)
        args[index] = visit(args[index], node) ?? args[index]
    }
}

export function contains(node: Expression, test: (expression: Expression) => boolean): boolean {
    if (test(node)) return true
    for (const arg of node.args) if (contains(arg, test)) return true
    return false
}

export function isSame(one: Expression, other: Expression): boolean {
    return (
        one.op === other.op &&
        one.value === other.value &&
        one.variable === other.variable &&
        one.routine === other.routine &&
        one.args.length === other.args.length &&
        one.args.every((arg, index) => isSame(arg, other.args[index]))
    )
}

/** The name that an `index`, `index_set` or `index_delete` has for its key, unless that is computed. */
export function fieldName(node: Expression): string | undefined {
    const key = node.args[1]
    return key.op === "constant" && typeof key.value === "string" ? key.value : undefined
}

export function isUndefined(expression: Expression): boolean {
    return expression.op === "constant" && expression.value === undefined
}

/** Only its own function can see it, so the passes may do with it as they like. */
export function isPrivate(variable: Variable): boolean {
    return !variable.isShared && !variable.isPinned
}

const WITH_RESULT = new Set<Op>([
    "call",
    "call_array",
    "index_delete",
    "alloc_map",
    "alloc_array",
    "alloc_buffer",
    "catch",
    "finally",
])

/** It leaves a value in the VM's result register, which goes to its `variable` if it has one. */
export function hasResult(statement: Statement): boolean {
    return WITH_RESULT.has(statement.op)
}

/** Bytes, if every operand is short. */
export function sizeOf(node: Expression): number {
    if (node.op === "constant") {
        const { value } = node
        return typeof value === "string" || (typeof value === "number" && (value > 111 || value % 1 !== 0)) ? 2 : 1
    }
    if (node.op === "index" && fieldName(node) !== undefined) return 2 + sizeOf(node.args[0])
    const hasOperand = node.variable ? node.variable !== RESULT : node.routine || node.value !== undefined
    let size = hasOperand || node.op === "branch" ? 2 : 1
    for (const arg of node.args) size += sizeOf(arg)
    return size
}

export function stackDepth(node: Expression): number {
    // A variable of an outer function is stored with its distance on the stack.
    const extra = node.op === "store" ? 1 : 0
    return node.args.reduce((most, arg, index) => Math.max(most, extra + index + stackDepth(arg)), 1)
}
