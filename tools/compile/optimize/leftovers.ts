// A function's variables end with its frame. Once it is inlined they are slots of its caller, where an object that it
// made would stay on the heap for as long as the caller runs. So such a slot is cleared.
import {
    constant,
    contains,
    isPrivate,
    makeRoomBefore,
    type Place,
    RESULT,
    type Routine,
    type Statement,
    type Variable,
} from "../bytecode/code"
import { isHandler } from "../bytecode/flow"
import { analyse } from "./simplify"

function isWithin(place: Place | undefined, call: Place): boolean {
    return place !== undefined && (place.caller === call || isWithin(place.caller, call))
}

/** The first statements after `start` that pass the test, on paths that leave the variable as it is. */
function firstAfter(start: Statement, variable: Variable, test: (statement: Statement) => boolean): Statement[] {
    const seen = new Set([start.next, start.target])
    const found: Statement[] = []
    for (const statement of seen) {
        if (!statement) continue
        if (test(statement)) found.push(statement)
        else if (statement.variable !== variable) seen.add(statement.next).add(statement.target).add(statement.handler)
    }
    return found
}

function allocates({ op, args }: Statement): boolean {
    return op.startsWith("alloc") || (op.startsWith("call") && args[0].op !== "math_field")
}

/** After `allocateSlots`, which puts a `store` behind each result that goes to a slot. */
export function clearLeftovers(routine: Routine): void {
    const statements = analyse(routine)
    const makesClosures = statements.some(statement => contains(statement, ({ op }) => op === "closure"))
    const isLasting = routine.mayWait || makesClosures
    const needsRoom = (statement: Statement): boolean =>
        allocates(statement) || (makesClosures && statement.op === "return")
    const clearings = new Map<Statement, Set<Variable>>()
    for (const maker of statements.filter(allocates)) {
        const keeper = maker.next!
        const { op, variable, args } = keeper
        const call = maker.place.caller
        if (!call || op !== "store" || args[0].variable !== RESULT || !variable || !isPrivate(variable)) continue
        // What the library makes in passing is small.
        if (maker.place.isLibrary && !isLasting) continue
        const isPast = (each: Statement): boolean =>
            !isWithin(each.place, call) && !each.live.includes(variable) && !isHandler(each)
        for (const exit of firstAfter(keeper, variable, isPast)) {
            const isHarmless =
                exit.variable === variable || (!needsRoom(exit) && firstAfter(exit, variable, needsRoom).length === 0)
            if (!isHarmless) clearings.set(exit, (clearings.get(exit) ?? new Set()).add(variable))
        }
    }
    for (const [statement, variables] of clearings) {
        for (const variable of variables) {
            makeRoomBefore(statement)
            statement.become("store", [constant(undefined, statement.place)], variable)
        }
    }
}
