// The compiler writes `[a, b]` as a new array and a `push`. A call of `(...items) => items` is half as long.
import {
    contains,
    Expression,
    fieldName,
    isPrivate,
    load,
    type Place,
    Routine,
    Statement,
    Variable,
} from "../bytecode/code"
import type { Survey } from "./survey"

/** Fewer would not pay for the function. */
const LEAST_LITERALS = 4

/** The `push` of all the items, if nothing looks at the array before it, and no path leads round it. */
export function fillingOf(making: Statement): Statement | undefined {
    const { op, args, variable, handler } = making
    if (op !== "alloc_array" || !variable || !isPrivate(variable) || handler?.live.includes(variable)) return undefined
    const usesArray = (node: Expression): boolean => contains(node, part => part.variable === variable)
    for (let each = making.next; each && each.sources.length === 1 && !each.target; each = each.next) {
        if (each.handler !== handler) return undefined
        if (!usesArray(each)) continue
        const [callee, ...items] = each.args
        if (each.op !== "call" || each.variable || callee.op !== "index" || fieldName(callee) !== "push")
            return undefined
        const isWhole = callee.args[0].variable === variable && items.length === args[0].value && !items.some(usesArray)
        return isWhole ? each : undefined
    }
}

function listMaker({ position }: Place): Routine {
    const routine = new Routine("list")
    const items = new Variable(routine)
    const place = { position, routine, isLibrary: true }
    const entry = new Statement("return", [load(items, place)], place)
    return Object.assign(routine, { entry, parameters: [items], hasRest: true, isLibrary: true })
}

/** Needs liveness. */
export function shortenArrayLiterals({ routines }: Survey, changed: Set<Routine>): void {
    const literals = [...routines].flatMap(([routine, statements]) =>
        statements.flatMap(making => {
            const filling = fillingOf(making)
            return filling ? { routine, making, filling } : []
        }),
    )
    if (literals.length < LEAST_LITERALS) return
    const maker = listMaker(literals[0].making.place)
    for (const { routine, making, filling } of literals) {
        filling.args[0] = Object.assign(new Expression("function", [], filling.place), { routine: maker })
        filling.variable = making.variable
        making.become("skip")
        changed.add(routine)
    }
}
