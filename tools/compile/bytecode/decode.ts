// From the stock compiler's image to the graph that the passes work on.
import {
    type Code,
    type Constant,
    constant,
    Expression,
    hasResult,
    isUndefined,
    load,
    type Place,
    Routine,
    Statement,
    store,
    UnknownShape,
    Variable,
} from "./code"
import { functionStarts, type Image, readImage, specNameOffsets, stringAt } from "./image"
import { builtinStrings, opcodeOf, type OpcodeName, readOperand, SMALL_INTEGERS } from "./opcodes"
import type { StockSources } from "./stock-sources"

const CONSTANTS: Partial<Record<OpcodeName, Constant>> = {
    undefined: undefined,
    null: null,
    true: true,
    false: false,
    nan: NaN,
    inf: Infinity,
}
const FINAL = new Set(["return", "throw", "throw_jump"])

class Decoder {
    readonly routines: Routine[]
    private readonly starts: number[]
    private readonly globals: Variable[]
    private readonly slots: Variable[][]
    private readonly names = new Map<Variable, string | undefined>()
    /** The function that makes each closure. The compiler lists that one first. */
    private readonly parents = new Map<number, number>()
    private readonly builtins = builtinStrings()

    private index = 0
    private result = new Variable()

    constructor(
        private readonly image: Image,
        private readonly sources: StockSources,
    ) {
        const variables = (count: number, names: (string | undefined)[], owner?: Routine): Variable[] =>
            Array.from({ length: count }, (_, slot) => {
                const variable = new Variable(owner)
                variable.isShared = !owner
                this.names.set(variable, names[slot])
                return variable
            })
        this.starts = functionStarts(image.functions)
        this.routines = image.functions.map(({ name }) => new Routine(stringAt(image, name)))
        this.globals = variables(image.globalCount, sources.globalNames())
        this.slots = image.functions.map(({ slotCount }, index) =>
            variables(slotCount, sources.slotNames(index), this.routines[index]),
        )
        this.routines.forEach((_, index) => this.decodeFunction(index))
    }

    private decodeFunction(index: number): void {
        const { code, parameterCount, takesThis, isConstructor, hasRest } = this.image.functions[index]
        const routine = Object.assign(this.routines[index], { takesThis, isConstructor, hasRest })
        routine.parameters = this.slots[index].slice(0, parameterCount)
        if (isConstructor || (takesThis && this.sources.isMethod(index))) routine.self = routine.parameters[0]
        routine.mayWait = this.sources.isAsync(index)
        routine.isLibrary = this.sources.isLibraryFunction(index)
        this.index = index
        this.result = new Variable(routine)

        const placeAt = (offset: number): Place => this.sources.placeAt(this.starts[index] + offset, routine)
        const labels = new Map<number, Statement>()
        const label = (offset: number): Statement =>
            labels.get(offset) ?? labels.set(offset, new Statement("skip", [], placeAt(0))).get(offset)!
        const stack: Expression[] = []
        let start = 0
        let offset = 0
        // Zeros pad the code.
        while (code[offset]) {
            const at = offset++
            const place = placeAt(at)
            if (code[at] >= SMALL_INTEGERS.byteOfZero + SMALL_INTEGERS.least) {
                stack.push(constant(code[at] - SMALL_INTEGERS.byteOfZero, place))
                continue
            }
            const opcode = opcodeOf(code[at])
            if (!opcode || opcode.pops > stack.length)
                throw new UnknownShape(`opcode ${code[at]} in ${routine.name}`, place)
            let operand: number | undefined
            if (opcode.hasOperand) ({ operand, end: offset } = readOperand(code, offset))
            const args = stack.splice(stack.length - opcode.pops)
            if (!opcode.isStatement) {
                stack.push(this.expression(opcode.name, operand, args, place))
                continue
            }
            if (stack.length > 0) throw new UnknownShape("values left on the stack", place)
            const target = (): Statement => label(at + operand!)
            label(start).next = this.statement(opcode.name, operand!, args, place, label(offset), target)
            start = offset
        }
        label(start).next = new Statement("return", [constant(undefined, placeAt(0))], placeAt(0))
        if (stack.length > 0 || code.subarray(offset).some(Boolean) || [...labels.values()].some(({ next }) => !next)) {
            throw new UnknownShape("a jump or an end inside a statement", placeAt(0))
        }
        routine.entry = label(0)
    }

    private expression(name: OpcodeName, operand: number | undefined, args: Expression[], place: Place): Expression {
        if (name in CONSTANTS) return constant(CONSTANTS[name], place)
        const expression = new Expression(name, args, place)
        switch (name) {
            case "integer":
                return constant(operand, place)
            case "number":
                return constant(this.image.numbers[operand!], place)
            case "builtin_string":
            case "ascii_string":
            case "utf8_string":
                return constant(this.string(name, operand!), place)
            case "builtin_field":
            case "ascii_field":
            case "utf8_field":
                return new Expression("index", [args[0], constant(this.string(name, operand!), place)], place)
            case "load_local":
            case "load_global":
            case "load_closure":
            case "load_result":
                return load(this.variable(name, operand!, place, args[0]), place)
            case "closure":
            case "function":
                if (name === "closure") this.parents.set(operand!, this.index)
                expression.routine = this.routines[operand!]
                return expression
            case "ds_field":
            case "math_field":
            case "object_field":
                expression.value = this.builtins[operand!]
                return expression
            default:
                expression.value = name === "buffer" ? this.image.buffers[operand!] : operand
                return expression
        }
    }

    private statement(
        name: OpcodeName,
        operand: number,
        args: Expression[],
        place: Place,
        next: Statement,
        target: () => Statement,
    ): Statement {
        const statement = new Statement(name, args, place)
        if (!FINAL.has(name)) statement.next = next
        if (hasResult(statement)) statement.variable = this.result
        switch (name) {
            case "store_local":
            case "store_global":
            case "store_closure":
            case "store_result":
                return this.store(this.variable(name, operand, place, args[0]), args.at(-1)!, place, next)
            case "jump":
                return target()
            case "end_try":
                statement.next = target()
                return statement
            case "jump_if_nullish":
                statement.become("branch", [new Expression("is_nullish", [load(this.result, place)], place)])
                statement.next = store(this.result, constant(undefined, place), place, target())
                statement.target = next
                return statement
            case "index_set":
                statement.isOfThis = !!args[0].variable && args[0].variable === this.routines[this.index].self
                return statement
            case "branch":
            case "try":
            case "throw_jump":
                statement.target = target()
                return statement
            default:
                return statement
        }
    }

    private store(variable: Variable, value: Expression, place: Place, next: Statement): Statement {
        const statement = store(variable, value, place, next)
        const name = this.names.get(variable)
        statement.isDeclaration = name !== undefined && this.sources.declares(place, name)
        if (name !== undefined && isUndefined(value) && this.sources.assigns(place, name)) {
            variable.isPinned ||= variable.owner?.mayWait ?? false
        }
        return statement
    }

    private string(name: OpcodeName, index: number): string {
        return (
            name.startsWith("builtin") ? this.builtins : name.startsWith("ascii") ? this.image.ascii : this.image.utf8
        )[index]
    }

    private variable(name: OpcodeName, slot: number, place: Place, distance?: Expression): Variable {
        if (name.endsWith("result")) return this.result
        if (name.endsWith("global")) return this.globals[slot]
        if (name.endsWith("local")) return this.slots[this.index][slot]
        let owner: number | undefined = this.index
        for (let level = 0; level < Number(distance!.value); level++) owner = this.parents.get(owner!)
        if (owner === undefined || owner === this.index) throw new UnknownShape("a closure with no maker", place)
        this.slots[owner][slot].isShared = true
        return this.slots[owner][slot]
    }
}

/** Throws UnknownShape for an opcode or a use of one that it does not know. */
export function decode(bytecode: Uint8Array, sources: StockSources): Code {
    const image = readImage(bytecode)
    const { routines } = new Decoder(image, sources)
    const [main, setup] = routines
    main.mayWait = true
    const names = specNameOffsets(image).map(at => [at, stringAt(image, image.specs.readUInt16LE(at))] as const)
    return { main, setup, routines, image, specNames: new Map(names) }
}
