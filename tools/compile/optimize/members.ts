// The stock compiler gathers all that fills prototypes in one function, a statement for each method or `extends`.
import { type Expression, fieldName, type Routine, type Statement } from "../bytecode/code"
import { isClass } from "./effects"

export interface Member {
    statement: Statement
    /** The class that it belongs to; none for a member of one of the runtime's own objects. */
    owner?: Routine
    /** None for the link to a base class. */
    name?: string
    /** What that link leads to, unless it is one of the runtime's classes. */
    base?: Routine
    /** A method that the class's objects inherit. */
    method?: Routine
}

/** Given to a method by language/method-names.ts, which has checked that the types account for all its uses. */
export function isOwnName(name: string): boolean {
    return name.includes(".")
}

function isPrototype(expression: Expression): boolean {
    return expression.op === "index" && fieldName(expression) === "prototype"
}

function classOfPrototype(expression: Expression): Routine | undefined {
    return isPrototype(expression) && isClass(expression.args[0]) ? expression.args[0].routine : undefined
}

/** For a statement of the set-up function; undefined if it is of no known form. */
export function asMember(statement: Statement): Member | undefined {
    const { op, args } = statement
    if (op === "call" && args[0].op === "object_field" && args[0].value === "setPrototypeOf") {
        const owner = classOfPrototype(args[1])
        return owner && { statement, owner, base: classOfPrototype(args[2]) }
    }
    const name = op === "index_set" && args[2].routine ? fieldName(statement) : undefined
    if (name === undefined) return undefined
    const [holder] = args
    const owner = classOfPrototype(holder)
    if (owner) return { statement, owner, name, method: args[2].routine }
    if (isClass(holder)) return { statement, owner: holder.routine, name }
    const { op: base } = isPrototype(holder) ? holder.args[0] : holder
    return base === "builtin_object" || base === "spec_proto" ? { statement, name } : undefined
}
