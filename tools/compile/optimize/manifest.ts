// Puts the manifest's answers in the place of the questions. The other passes then drop what can no longer be reached.
import {
    type Code,
    type Constant,
    constant,
    Expression,
    fieldName,
    load,
    type Routine,
    Statement,
    Variable,
    walk,
} from "../bytecode/code"
import { reachableRoutines, trace } from "../bytecode/flow"
import { withoutMark } from "../manifest"
import { overwrite } from "./edits"

export interface Answers {
    /** What functions give, by their index. Undefined is for one that is to do nothing. */
    results: Map<number, undefined | boolean | string | string[]>
    absentOptions: string[]
    listReader?: number
}

/** The image's strings have a character for each byte. */
function asBytes(text: string): string {
    return Buffer.from(text).toString("latin1")
}

/** Where each text starts and where the last ends, in four bytes each, and then the texts. */
function packed(list: string[]): string {
    const texts = list.map(asBytes)
    const offsets = [4 * (texts.length + 1)]
    for (const { length } of texts) offsets.push(offsets.at(-1)! + length)
    return Buffer.from(Uint32Array.from(offsets).buffer).toString("latin1") + texts.join("")
}

function readFromList(routine: Routine, list: string[], reader: Routine): void {
    const { place } = routine.entry
    const callee = Object.assign(new Expression("function", [], place), { routine: reader })
    const buffer = Object.assign(new Expression("buffer", [], place), { value: packed(list) })
    const variable = new Variable(routine)
    routine.entry = Object.assign(new Statement("call", [callee, buffer, load(routine.parameters[0], place)], place), {
        variable,
        next: new Statement("return", [load(variable, place)], place),
    })
}

function settle(statement: Statement, constants: Map<Routine | undefined, Constant>, absentOptions: string[]): void {
    const { op, args, variable, place } = statement
    if (op === "call" && constants.has(args[0].routine))
        return statement.become("store", [constant(constants.get(args[0].routine), place)], variable)
    const absent: Expression[] = []
    walk(statement, (node, parent) => {
        if (typeof node.value !== "string" || withoutMark(node.value) === node.value) return
        node.value = withoutMark(node.value)
        if (parent.op === "index" && absentOptions.includes(fieldName(parent)!)) absent.push(parent)
    })
    for (const read of absent) overwrite(read, constant(undefined, read.place))
}

export function applyAnswers({ main, routines }: Code, { results, absentOptions, listReader }: Answers): void {
    const constants = new Map<Routine | undefined, Constant>()
    for (const [index, result] of results) {
        const routine = routines[index]
        const { place } = routine.entry
        if (Array.isArray(result)) {
            readFromList(routine, result, routines[listReader!])
        } else {
            constants.set(routine, typeof result === "string" ? asBytes(result) : result)
            routine.entry = new Statement("return", [constant(constants.get(routine), place)], place)
        }
    }

    for (const [routine, statements] of reachableRoutines(main)) {
        for (const statement of statements) settle(statement, constants, absentOptions)
        trace(routine)
    }
}
