// Puts a function's statements in a row, so that few jumps are needed, and those are short and forward.
import { Expression, type Op, sizeOf, Statement } from "./code"
import { isLoopHead, loopBody } from "./flow"
import { SHORT_OPERANDS } from "./opcodes"

const OPPOSITES: Partial<Record<Op, Op>> = { eq: "ne", ne: "eq", approx_eq: "approx_ne", approx_ne: "approx_eq" }
const JUMP_BYTES = 2

/** `<` has no opposite among the comparisons, as NaN makes all of them false. */
function negation(condition: Expression): Expression {
    if (condition.op === "not") return condition.args[0]
    const opposite = OPPOSITES[condition.op]
    return new Expression(opposite ?? "not", opposite ? condition.args : [condition], condition.place)
}

/** For each statement, the bytes of all that can only be reached through it. */
function dominatedSizes(statements: Statement[]): number[] {
    const dominators = [0]
    for (const { rank, sources } of statements.slice(1)) {
        const earlier = sources.filter(source => source.rank < rank).map(source => source.rank)
        dominators[rank] = earlier.reduce((one, other) => {
            while (one !== other) {
                if (one > other) one = dominators[one]
                else other = dominators[other]
            }
            return one
        })
    }
    const sizes = statements.map(sizeOf)
    for (let rank = statements.length - 1; rank > 0; rank--) sizes[dominators[rank]] += sizes[rank]
    return sizes
}

function order(statements: Statement[]): Statement[] {
    const sizes = dominatedSizes(statements)
    const loopDepths = statements.map(() => 0)
    for (const head of statements.filter(isLoopHead)) for (const { rank } of loopBody(head)) loopDepths[rank]++
    const awaited = statements.map(({ rank, sources }) => sources.filter(source => source.rank < rank).length)

    const prefersTarget = ({ op, args, next, target }: Statement): boolean => {
        if (op !== "branch") return false
        const [ifTrue, ifFalse] = [next!.rank, target!.rank]
        if (loopDepths[ifTrue] !== loopDepths[ifFalse]) return loopDepths[ifFalse] > loopDepths[ifTrue]
        const saving = sizeOf(args[0]) - sizeOf(negation(args[0]))
        const isFar = Math.max(sizes[ifTrue], sizes[ifFalse]) > SHORT_OPERANDS - 20
        return saving === 0 || isFar ? sizes[ifFalse] < sizes[ifTrue] : saving > 0
    }

    const row: Statement[] = []
    const ready = [statements[0]]
    for (let statement = ready.pop(); statement; statement = ready.pop()) {
        row.push(statement)
        const { next, target, rank } = statement
        for (const successor of prefersTarget(statement) ? [next, target] : [target, next]) {
            if (successor && successor.rank > rank && --awaited[successor.rank] === 0) ready.push(successor)
        }
    }
    return row
}

function jumpTo(target: Statement, from: Statement): Statement {
    if (target.op === "return" && sizeOf(target) <= JUMP_BYTES)
        return new Statement("return", target.args, target.place)
    const jump = new Statement("jump", [], from.place)
    jump.target = target
    return jump
}

/** Takes traced statements. In the row, each runs on into the one after it, or goes to its `target`. */
export function layOut(statements: Statement[]): Statement[] {
    return order(statements).flatMap((statement, index, row) => {
        const following: Statement | undefined = row[index + 1]
        const { op, next, target, args } = statement
        if (op === "end_try") {
            statement.target = next
            return statement
        }
        if (!next || next === following) return statement
        if (op === "branch" && (target === following || sizeOf(negation(args[0])) < sizeOf(args[0]))) {
            statement.args = [negation(args[0])]
            statement.target = next
            return target === following ? statement : [statement, jumpTo(target!, statement)]
        }
        return [statement, jumpTo(next, statement)]
    })
}
