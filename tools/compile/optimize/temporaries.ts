// Moves the value of a variable that is read once to where it is read.
import {
    contains,
    type Expression,
    fieldName,
    isPrivate,
    type Op,
    type Routine,
    stackDepth,
    type Statement,
    type Variable,
    walk,
} from "../bytecode/code"
import { addTo, isLiveAfter } from "../bytecode/flow"
import { MOST_STACK_DEPTH } from "../bytecode/opcodes"
import { isPureCall, mayThrow, readsHeap } from "./effects"
import { isSteady } from "./facts"
import type { Survey } from "./survey"

const MOST_STATEMENTS_CROSSED = 40
const CROSSABLE = new Set<Op>([
    "skip",
    "store",
    "branch",
    "call",
    "call_array",
    "index_set",
    "alloc_map",
    "alloc_array",
])

/** All that may run after `from` and before `to`, unless `to` may run twice for one run of `from`. */
function statementsBetween(from: Statement, to: Statement): Set<Statement> | undefined {
    const between = new Set<Statement>()
    const pending = [to]
    for (let statement = pending.pop(); statement; statement = pending.pop()) {
        if (statement.raisers || statement.handler !== from.handler || between.size > MOST_STATEMENTS_CROSSED)
            return undefined
        for (const source of statement.sources) {
            if (source === to || !CROSSABLE.has(source.op)) return undefined
            if (source === from || between.has(source)) continue
            between.add(source)
            pending.push(source)
        }
    }
    return between
}

function isCall({ op }: Statement): boolean {
    return op === "call" || op === "call_array"
}

function runsCode(statement: Statement): boolean {
    return isCall(statement) && !isPureCall(statement)
}

/** Filling an object that has only just been made changes nothing that was there before. */
function changesHeap(statement: Statement, between: Statement[]): boolean {
    if (statement.op !== "index_set") return runsCode(statement)
    const object = statement.args[0].variable
    const makers = between.filter(({ variable }) => variable && variable === object)
    return !(
        makers.length === 1 &&
        makers[0].op === "alloc_map" &&
        !makers[0].live.includes(object!) &&
        isPrivate(object!) &&
        makers[0].rank < statement.rank
    )
}

function canCross(value: Expression, between: Statement[], isFixedCallee: boolean): boolean {
    const canThrow = mayThrow(value)
    return between.every(statement => {
        const { op, variable, handler } = statement
        if (variable && contains(value, part => part.variable === variable)) return false
        if (runsCode(statement) && contains(value, part => !!part.variable && !isSteady(part.variable))) return false
        const isWrite = changesHeap(statement, between)
        if (isWrite && contains(value, part => readsHeap(part) && !(isFixedCallee && part === value))) return false
        // An error must still come before whatever it would have prevented.
        return !canThrow || !(isWrite || op === "branch" || (variable && (handler || !isPrivate(variable))))
    })
}

function isFixedFunction(callee: Expression, survey: Survey): boolean {
    const name =
        callee.op === "index" ? fieldName(callee) : callee.op.endsWith("_field") ? String(callee.value) : undefined
    if (name === undefined) return false
    const isRuntimes = callee.op !== "index" || callee.args[0].op === "builtin_object"
    return survey.isFixedMember(name) || (isRuntimes && callee.place.isLibrary)
}

function substitute(reader: Statement, variable: Variable, value: Expression): boolean {
    let read: Expression | undefined
    walk(reader, part => (part.variable === variable ? ((read = part), value) : undefined))
    if (stackDepth(reader) <= MOST_STACK_DEPTH) return true
    walk(reader, part => (part === value ? read : undefined))
    return false
}

/** Needs liveness. */
export function sinkTemporaries(routine: Routine, statements: Statement[], survey: Survey): boolean {
    const writers = new Map<Variable, Statement[]>()
    const readers = new Map<Variable, Statement[]>()
    for (const statement of statements) {
        if (statement.variable) addTo(writers, statement.variable, statement)
        walk(statement, ({ variable }) => variable && addTo(readers, variable, statement))
    }
    let hasChanged = false
    for (const writer of statements.toReversed()) {
        const { op, variable, args } = writer
        if (op !== "store" || !variable || !isPrivate(variable) || routine.entry.live.includes(variable)) continue
        if (writers.get(variable)!.length !== 1 || readers.get(variable)?.length !== 1) continue
        const [reader] = readers.get(variable)!
        const [value] = args
        const between = statementsBetween(writer, reader)
        const isFixedCallee = isCall(reader) && reader.args[0].variable === variable && isFixedFunction(value, survey)
        if (!between || !canCross(value, [...between], isFixedCallee) || !substitute(reader, variable, value)) continue
        walk(writer, part => {
            if (part.variable)
                readers.set(
                    part.variable,
                    readers.get(part.variable)!.map(each => (each === writer ? reader : each)),
                )
        })
        writer.become("skip")
        hasChanged = true
    }
    return hasChanged
}

/** Where several paths each compute a value, only to return it or to branch on it, each does that by itself. Needs liveness. */
export function pullUpUses(statements: Statement[]): boolean {
    let hasChanged = false
    for (const statement of statements) {
        const { op, variable, args, next } = statement
        if (op !== "store" || !variable || !isPrivate(variable) || next!.sources.length < 2) continue
        if (next!.op !== "return" && next!.op !== "branch") continue
        const isNegated = next!.op === "branch" && next!.args[0].op === "not"
        const read = isNegated ? next!.args[0].args[0] : next!.args[0]
        if (read.variable !== variable || isLiveAfter(next!, variable) || next!.rank <= statement.rank) continue
        statement.become(next!.op, args)
        statement.next = isNegated ? next!.target : next!.next
        statement.target = isNegated ? next!.next : next!.target
        hasChanged = true
    }
    return hasChanged
}
