// What is known of a function's variables at one point. A list of facts is never changed, so paths share theirs.
import { constant, type Expression, isPrivate, isSame, load, type Variable, walk } from "../bytecode/code"
import { isBoolean, isObject, isPresent, readsHeap, truthOf } from "./effects"
import { testedForTruth } from "./fold"

export interface Fact {
    variable: Variable
    /** `true` and `false` are said of the `expression`, which reads nothing but the variable. */
    is: "present" | "boolean" | "object" | "equal" | "true" | "false"
    expression?: Expression
}

export type Facts = readonly Fact[]

/** Nothing but a statement of this function changes it. */
export function isSteady(variable: Variable): boolean {
    return isPrivate(variable) || variable.isFixed
}

export function find(facts: Facts, variable: Variable | undefined, is: Fact["is"]): Fact | undefined {
    for (const fact of facts) if (fact.variable === variable && fact.is === is) return fact
}

export function add(facts: Facts, variable: Variable | undefined, is: Fact["is"], expression?: Expression): Facts {
    if (!variable || !isSteady(variable) || (!expression && find(facts, variable, is))) return facts
    return [...facts, { variable, is, expression }]
}

export function forget(facts: Facts, variable: Variable): Facts {
    return facts.filter(fact => fact.variable !== variable && fact.expression?.variable !== variable)
}

export function common(one: Facts, other: Facts): Facts {
    if (one === other) return one
    return one.filter(({ variable, is, expression }) =>
        other.some(
            fact =>
                fact.variable === variable && fact.is === is && (!expression || isSame(expression, fact.expression!)),
        ),
    )
}

export function knowsPresent(facts: Facts, expression: Expression): boolean {
    const { variable } = expression
    return variable ? variable.holdsObject || !!find(facts, variable, "present") : isPresent(expression)
}

/** Evaluating it again costs no more than reading a variable, and gives the same. */
function isPlain({ op, variable }: Expression): boolean {
    return op === "constant" || op === "function" || op === "closure" || (op === "load" && isSteady(variable!))
}

export function afterAssigning(before: Facts, variable: Variable, value: Expression): Facts {
    let facts = forget(before, variable)
    if (knowsPresent(before, value)) facts = add(facts, variable, "present")
    if (isBoolean(value) || find(before, value.variable, "boolean")) facts = add(facts, variable, "boolean")
    if (isObject(value) || find(before, value.variable, "object")) facts = add(facts, variable, "object")
    const isWorthKnowing = isPrivate(variable) || value.op !== "load"
    return isWorthKnowing && isPlain(value) && value.variable !== variable
        ? add(facts, variable, "equal", value)
        : facts
}

/** The one variable on which an expression's value depends, if that is so. */
function subjectOf(expression: Expression): Variable | undefined {
    let subject = expression.variable
    let isAlone = !readsHeap(expression)
    walk(expression, part => {
        subject ??= part.variable
        if (readsHeap(part) || (part.variable && part.variable !== subject)) isAlone = false
    })
    return isAlone ? subject : undefined
}

/** The facts on the side of a branch where its condition is `holds`. */
export function assume(before: Facts, condition: Expression, holds: boolean): Facts {
    const { op, args, place } = condition
    if (op === "not" || op === "to_bool") return assume(before, args[0], holds === (op === "to_bool"))
    const subject = subjectOf(condition)
    if (!subject) return before
    const facts = add(before, subject, holds ? "true" : "false", condition)
    const isOfSubject = args[0]?.op === "load"
    if (op === "load" && find(facts, subject, "boolean")) return add(facts, subject, "equal", constant(holds, place))
    if (holds && (op === "load" || testedForTruth(condition))) return add(facts, subject, "present")
    if (op === "is_nullish" && isOfSubject) {
        return holds ? add(facts, subject, "false", load(subject, place)) : add(facts, subject, "present")
    }
    return facts
}

/** Whether a folded condition is true, if the facts tell. */
export function decide(facts: Facts, condition: Expression): boolean | undefined {
    const { op, args, value, variable } = condition
    if (op === "constant") return truthOf(value)
    if (isObject(condition) || (op === "load" && find(facts, variable, "object"))) return true
    if (op === "not" || op === "to_bool") {
        const truth = decide(facts, args[0])
        return truth === undefined ? undefined : truth === (op === "to_bool")
    }
    if ((op === "is_nullish" || op === "is_undefined") && args[0].op === "load" && knowsPresent(facts, args[0]))
        return false
    for (const { is, expression } of facts) {
        if ((is === "true" || is === "false") && isSame(expression!, condition)) return is === "true"
    }
}
