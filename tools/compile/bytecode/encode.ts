// From the graph, with its slots allocated, back to an image and its source map.
import type { ProgramDebug } from "../program"
import { assemble, type Indices, isInTable } from "./assemble"
import { type Code, type Expression, RESULT, type Routine, type Statement, type Variable, walk } from "./code"
import { reachableRoutines } from "./flow"
import { functionStarts, type ImageFunction, stringReference, writeImage } from "./image"
import { layOut } from "./layout"
import { mapSources } from "./source-map"
import { indicesOf, StringTables, Tally } from "./tables"

function tryDepth(statements: Statement[]): number {
    const depth = (handler?: Statement): number => (handler ? 1 + depth(handler.handler) : 0)
    return statements.reduce((most, { op, target }) => (op === "try" ? Math.max(most, depth(target)) : most), 0)
}

function giveIndices(code: Code, rows: Map<Routine, Statement[]>): Indices {
    const strings = new Tally<string>()
    const numbers = new Tally<number>()
    const buffers = new Tally<string>()
    const routines = new Tally<Routine>()
    const globals = new Tally<Variable>()
    const parents = new Map<Routine, Routine>()
    // The runtime starts the first function.
    routines.add(code.main, Infinity)
    for (const name of code.specNames.values()) strings.add(name, 0)
    for (const [user, row] of rows) {
        const count = ({ op, value, variable, routine }: Expression): void => {
            if (variable && !variable.owner && variable !== RESULT) globals.add(variable)
            if (routine) routines.add(routine)
            if (op === "closure") parents.set(routine!, user)
            if (op === "buffer") buffers.add(value as string)
            if (op === "constant" && typeof value === "string") strings.add(value)
            if (op === "constant" && typeof value === "number" && isInTable(value)) numbers.add(value)
        }
        strings.add(user.name, 0)
        for (const statement of row) {
            count(statement)
            walk(statement, count)
        }
    }
    return {
        strings: new StringTables(strings.mostUsedFirst()),
        numbers: indicesOf(numbers.mostUsedFirst()),
        buffers: indicesOf(buffers.mostUsedFirst()),
        routines: indicesOf(routines.mostUsedFirst()),
        globals: indicesOf(globals.mostUsedFirst()),
        parents,
    }
}

export function encode(code: Code): {
    bytecode: Uint8Array
    map: Pick<ProgramDebug, "functions" | "srcmap" | "inlinedCalls">
} {
    const graphs = reachableRoutines(code.main)
    const rows = new Map([...graphs].map(([routine, statements]) => [routine, layOut(statements)]))
    const indices = giveIndices(code, rows)
    const reference = (text: string): number => stringReference(...indices.strings.find(text))

    const assembled = [...indices.routines.keys()].map(routine => ({
        routine,
        ...assemble(routine, rows.get(routine)!, indices),
    }))
    const functions = assembled.map(({ routine, code }): ImageFunction => ({
        ...routine,
        code,
        name: reference(routine.name),
        parameterCount: routine.parameters.length,
        tryDepth: tryDepth(graphs.get(routine)!),
    }))
    const specs = Buffer.from(code.image.specs)
    for (const [offset, name] of code.specNames) specs.writeUInt16LE(reference(name), offset)
    const bytecode = writeImage({
        ...code.image,
        specs,
        functions,
        globalCount: indices.globals.size,
        numbers: [...indices.numbers.keys()],
        buffers: [...indices.buffers.keys()],
        ascii: indices.strings.ascii,
        utf8: indices.strings.utf8,
    })
    return { bytecode, map: mapSources(assembled, functionStarts(functions)) }
}
