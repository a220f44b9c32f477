// The order in which a function's statements may run, and which variables they need.
import { isPrivate, type Routine, type Statement, UnknownShape, type Variable, walk } from "./code"

let visits = 0

function bypassSkips(start: Statement): Statement {
    let statement = start
    // An empty endless loop shrinks to one skip, which stays.
    while (statement.op === "skip" && statement.next !== statement) {
        if (statement.next!.op === "skip") statement.next = statement.next!.next
        statement = statement.next!
    }
    return statement
}

export function isHandler(statement: Statement): boolean {
    return statement.op === "catch" || statement.op === "finally"
}

function handlerAfter(from: Statement, to: Statement): Statement | undefined {
    if (from.op === "try" && to === from.next) return from.target
    let { handler } = from
    const levels = from.op === "throw_jump" ? (from.args[0].value as number) : from.op === "end_try" ? 1 : 0
    for (let level = 0; level < levels; level++) handler = handler?.handler
    return handler
}

/**
 * The statements that can be reached, each after all that lead to it, but for the way back in a loop.
 * It renews their `rank`, `handler`, `sources` and `raisers`.
 */
export function trace(routine: Routine): Statement[] {
    const visit = ++visits
    const finished: Statement[] = []
    const path: Statement[] = []
    const enter = (statement: Statement, handler: Statement | undefined): void => {
        statement.visit = visit
        statement.handler = handler
        statement.sources = []
        statement.raisers = undefined
        statement.next &&= bypassSkips(statement.next)
        statement.target &&= bypassSkips(statement.target)
        path.push(statement)
    }
    enter((routine.entry = bypassSkips(routine.entry)), undefined)
    while (path.length > 0) {
        const from = path[path.length - 1]
        const { next, target } = from
        if (target && target.visit !== visit)
            enter(target, from.op === "try" ? from.handler : handlerAfter(from, target))
        else if (next && next.visit !== visit) enter(next, handlerAfter(from, next))
        else finished.push(path.pop()!)
    }
    const statements = finished.reverse()
    statements.forEach(link)
    linkJumpsThroughFinally(statements)
    return (routine.statements = statements)
}

/** For a function that has not changed since its last `trace`. */
export function statementsOf(routine: Routine): Statement[] {
    return routine.statements ?? trace(routine)
}

function link(from: Statement, rank: number): void {
    const { next, target, handler } = from
    from.rank = rank
    if (handler) (handler.raisers ??= []).push(from)
    if (from.op === "return" && handler) throw new UnknownShape("a return inside a try", from.place)
    if (target) target.sources.push(from)
    if (!next) return
    next.sources.push(from)
    if (handlerAfter(from, next) !== (next.op === "finally" ? next : next.handler)) {
        throw new UnknownShape("a way into or out of a try that is not its start or end", from.place)
    }
}

/** A `throw_jump` runs each `finally` on its way, whose `re_throw` then takes it on. */
function linkJumpsThroughFinally(statements: Statement[]): void {
    for (const { op, target } of statements) {
        if (op === "throw_jump") (target!.raisers ??= []).push(...statements.filter(each => each.op === "re_throw"))
    }
}

/** Renews each statement's `live`. Returns, for each private variable, the statement of each read of it. */
export function trackLiveness(statements: Statement[]): Map<Variable, Statement[]> {
    const readers = new Map<Variable, Statement[]>()
    let reader: Statement
    const note = ({ variable }: { variable?: Variable }): void => {
        if (variable && isPrivate(variable)) addTo(readers, variable, reader)
    }
    for (reader of statements) {
        reader.live = []
        walk(reader, note)
    }
    for (const [variable, starts] of readers) {
        const pending = starts.slice()
        for (let statement = pending.pop(); statement; statement = pending.pop()) {
            const { live, sources, raisers } = statement
            if (live.length > 0 && live[live.length - 1] === variable) continue
            live.push(variable)
            for (const source of sources) if (source.variable !== variable) pending.push(source)
            // A statement that throws has assigned nothing.
            if (raisers) for (const raiser of raisers) pending.push(raiser)
        }
    }
    return readers
}

export function isLiveAfter({ next, target }: Statement, variable: Variable): boolean {
    return (next?.live.includes(variable) || target?.live.includes(variable)) ?? false
}

export function isLoopHead(statement: Statement): boolean {
    for (const source of statement.sources) if (source.rank >= statement.rank) return true
    return false
}

/** The statements that may run between one arrival at a loop's head and the next. */
export function loopBody(head: Statement): Set<Statement> {
    const body = new Set([head])
    const pending = head.sources.filter(source => source.rank >= head.rank)
    for (let statement = pending.pop(); statement; statement = pending.pop()) {
        if (body.has(statement)) continue
        body.add(statement)
        pending.push(...statement.sources, ...(statement.raisers ?? []))
    }
    return body
}

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
    const list = lists.get(key)
    if (list) list.push(item)
    else lists.set(key, [item])
}

/** Every function that `main` leads to, `main` first, with its statements. */
export function reachableRoutines(main: Routine): Map<Routine, Statement[]> {
    const found = new Map([[main, trace(main)]])
    const note = ({ routine }: { routine?: Routine }): void => {
        if (routine && !found.has(routine)) found.set(routine, trace(routine))
    }
    for (const statements of found.values()) for (const statement of statements) walk(statement, note)
    return found
}
