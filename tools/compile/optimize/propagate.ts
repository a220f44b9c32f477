// Carries what is known along a function's paths: constants and copies take the place of variables, and a branch
// whose answer is known on some path is not asked there. That also makes `&&` and `||` in a condition plain jumps.
import { constant, contains, copy, Expression, type Routine, type Statement, type Variable } from "../bytecode/code"
import { isHandler, isLoopHead, loopBody } from "../bytecode/flow"
import { canFail, isBoolean, isClass, readsHeap } from "./effects"
import { add, afterAssigning, assume, common, decide, type Facts, find, forget, knowsPresent } from "./facts"
import { asCondition, fold, foldCall, testedForTruth } from "./fold"

class Propagation {
    hasChanged = false
    private readonly arriving: (Facts | undefined)[] = []
    /** What holds all through the function. */
    private readonly constantFacts: Facts
    private facts: Facts = []

    constructor(routine: Routine, statements: Statement[]) {
        const { entry, parameters, self } = routine
        let facts: Facts = add([], self, "present")
        for (const variable of entry.live) {
            if (!parameters.includes(variable)) facts = add(facts, variable, "equal", constant(undefined, entry.place))
        }
        this.arriving[0] = facts
        this.constantFacts = facts.filter(fact => !statements.some(({ variable }) => variable === fact.variable))
        for (const statement of statements) this.visit(statement)
    }

    private factsBefore(statement: Statement): Facts | undefined {
        if (statement.raisers || isHandler(statement)) return this.constantFacts
        const facts = this.arriving[statement.rank]
        if (!isLoopHead(statement)) return facts
        const assigned = new Set<Variable | undefined>(Array.from(loopBody(statement), ({ variable }) => variable))
        assigned.delete(undefined)
        return (facts ?? []).filter(fact => !assigned.has(fact.variable) && !assigned.has(fact.expression?.variable))
    }

    private visit(statement: Statement): void {
        const before = this.factsBefore(statement)
        if (!before) return
        const isNeeded = ({ variable }: { variable: Variable }): boolean =>
            variable.isShared || statement.live.includes(variable)
        this.facts = before.length > MOST_FACTS ? before.filter(isNeeded).slice(-MOST_FACTS) : before
        this.rewriteArguments(statement)
        if (statement.op === "branch") return this.branch(statement)
        const folded = foldCall(statement)
        if (folded) statement.become("store", [folded], statement.variable)
        this.hasChanged ||= folded !== undefined
        const facts = this.factsAfter(statement)
        if (statement.next) statement.next = this.follow(statement, statement.next, facts)
    }

    private factsAfter(statement: Statement): Facts {
        const { op, args, variable } = statement
        if (op === "index_set") return add(this.facts, args[0].variable, "present")
        if (!variable) return this.facts
        if (op === "store") return afterAssigning(this.facts, variable, args[0])
        const facts = forget(this.facts, variable)
        const isNew = op.startsWith("alloc") || (op === "call" && isClass(args[0]))
        return isNew ? add(add(facts, variable, "present"), variable, "object") : facts
    }

    private branch(statement: Statement): void {
        const condition = (statement.args[0] = asCondition(statement.args[0]))
        const { facts } = this
        const truth = decide(facts, condition)
        if (truth === undefined) {
            statement.next = this.follow(statement, statement.next!, assume(facts, condition, true))
            statement.target = this.follow(statement, statement.target!, assume(facts, condition, false))
        } else {
            statement.next = this.follow(statement, truth ? statement.next! : statement.target!, facts)
            statement.become("skip")
            this.hasChanged = true
        }
    }

    /** Takes the facts along an edge, past the branches that they answer. Returns where the edge then ends. */
    private follow(from: Statement, first: Statement, facts: Facts): Statement {
        let to = first
        while (to.op === "branch" && to.rank > from.rank && to.sources.length > 1 && !isLoopHead(to)) {
            const truth = this.answer(to.args[0], facts)
            if (truth === undefined) break
            to = truth ? to.next! : to.target!
            this.hasChanged = true
        }
        const known = this.arriving[to.rank]
        this.arriving[to.rank] = known ? common(known, facts) : facts
        return to
    }

    private answer(condition: Expression, facts: Facts): boolean | undefined {
        if (contains(condition, part => readsHeap(part) || canFail(part))) return undefined
        const { hasChanged } = this
        this.facts = facts
        const truth = decide(facts, this.rewrite(copy(condition)))
        this.hasChanged = hasChanged
        return truth
    }

    private rewriteArguments({ args }: Expression): void {
        for (let index = 0; index < args.length; index++) {
            const rewritten = this.rewrite(args[index])
            if (rewritten !== args[index]) this.hasChanged = true
            args[index] = rewritten
        }
    }

    private rewrite(expression: Expression): Expression {
        const { op, args, variable, place } = expression
        if (op === "load") {
            const equal = find(this.facts, variable, "equal")?.expression
            return equal ? copy(equal, equal.op === "load" ? place : undefined) : expression
        }
        if (args.length === 0) return expression
        this.rewriteArguments(expression)
        if (op === "index") {
            expression.hasObject = knowsPresent(this.facts, args[0])
            this.facts = add(this.facts, args[0].variable, "present")
        }
        const tested = testedForTruth(expression)
        if (tested && (find(this.facts, tested.variable, "boolean") || find(this.facts, tested.variable, "object"))) {
            return new Expression("to_int", [args[1]], place)
        }
        const truth = isBoolean(expression) ? decide(this.facts, expression) : undefined
        return truth === undefined ? fold(expression) : constant(truth, place)
    }
}

/** More would slow the build, and save next to nothing. */
const MOST_FACTS = 24

/** Needs liveness. It also renews `hasObject`, on which the other passes rely. */
export function propagate(routine: Routine, statements: Statement[]): boolean {
    return new Propagation(routine, statements).hasChanged
}
