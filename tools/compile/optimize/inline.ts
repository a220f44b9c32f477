// Puts a function's body in the place of a call of it.
import {
    constant,
    copyFields,
    Expression,
    isPrivate,
    type Place,
    type Routine,
    Statement,
    store,
    Variable,
    walk,
} from "../bytecode/code"
import { statementsOf } from "../bytecode/flow"

/** A closure may use a variable that its maker never mentions, as after `let last: number`. */
function moveCaptured(maker: Routine, from: Routine, to: Routine): void {
    const move = ({ op, variable, routine }: Expression): void => {
        if (maker !== from && variable?.owner === from) variable.owner = to
        if (op === "closure") moveCaptured(routine!, from, to)
    }
    for (const statement of statementsOf(maker)) {
        move(statement)
        walk(statement, move)
    }
}

/** The callee must be simplified. Variables that its closures use move to the caller, so such a callee can be used once. */
export function inline(caller: Routine, call: Statement, callee: Routine): void {
    moveCaptured(callee, callee, caller)
    const variables = new Map<Variable, Variable>()
    const variableFor = (variable: Variable): Variable => {
        if (variable.owner !== callee) return variable
        if (!isPrivate(variable)) return Object.assign(variable, { owner: caller })
        return variables.get(variable) ?? variables.set(variable, new Variable(caller)).get(variable)!
    }
    const places = new Map<Place, Place>()
    const placeFor = (place: Place): Place =>
        places.get(place) ??
        places.set(place, { ...place, caller: place.caller ? placeFor(place.caller) : call.place }).get(place)!
    const fill = <Node extends Expression>(from: Expression, to: Node): Node => {
        copyFields(from, to).variable &&= variableFor(from.variable!)
        to.args = from.args.map(arg => fill(arg, new Expression(arg.op, [], placeFor(arg.place))))
        return to
    }

    const originals = statementsOf(callee)
    const copies = originals.map(original => fill(original, new Statement(original.op, [], placeFor(original.place))))
    for (const { rank, op, next, target, isDeclaration } of originals) {
        const copied = copies[rank]
        copied.isDeclaration = isDeclaration
        copied.next = next && copies[next.rank]
        copied.target = target && copies[target.rank]
        if (op !== "return") continue
        copied.become("store", copied.args, call.variable)
        copied.next = call.next
    }

    // Each call starts with a fresh frame, in which all but the arguments is undefined.
    const { parameters, entry } = callee
    const starting = [...parameters, ...entry.live.filter(variable => !parameters.includes(variable))]
    const given = call.args.slice(1)
    let first = copies[0]
    for (let index = Math.max(starting.length, given.length) - 1; index >= 0; index--) {
        const isParameter = index < parameters.length
        if (starting[index]) {
            const value = (isParameter ? given[index] : undefined) ?? constant(undefined, call.place)
            first = store(variableFor(starting[index]), value, call.place, first)
            first.isDeclaration = true
        }
        if (!isParameter && given[index]) first = store(undefined, given[index], call.place, first)
    }
    call.become("skip")
    call.next = first
}
