// Each function has a descriptor of 16 bytes, which counts as code. So functions that are only ever called by name
// share one: a further argument says which of them is meant. That costs a few opcodes at each call.
import {
    constant,
    contains,
    Expression,
    isPrivate,
    load,
    Routine,
    stackDepth,
    Statement,
    Variable,
    walk,
} from "../bytecode/code"
import { addTo, statementsOf } from "../bytecode/flow"
import { DESCRIPTOR_BYTES } from "../bytecode/image"
import { MOST_ARGUMENTS, MOST_STACK_DEPTH } from "../bytecode/opcodes"
import { isCallee, type Survey } from "./survey"

const MOST_MEMBERS = 6
/** The comparison and the branch that pick a member. */
const CHOICE_BYTES = 6

interface Candidate {
    routine: Routine
    calls: Statement[]
    /** What its calls grow by, unless it is the first of its bundle, which needs no further argument. */
    addedBytes: number
}

/** A frame grows to that of the bundle's largest member, so it must not be one that stays on the heap. */
function hasPassingFrame(routine: Routine): boolean {
    const isKept = ({ op, variable }: Expression): boolean =>
        op === "closure" || (!!variable?.owner && !isPrivate(variable))
    return (
        !routine.mayWait &&
        routine.parameters.every(isPrivate) &&
        !statementsOf(routine).some(statement => contains(statement, isKept))
    )
}

function candidatesOf({ references, code }: Survey): Candidate[] {
    return [...references].flatMap(([routine, uses]) => {
        const count = routine.parameters.length
        if (routine === code.setup) return []
        // The runtime's own log names a user's function as it is written.
        if (!routine.isLibrary || routine.takesThis || routine.hasRest || count >= MOST_ARGUMENTS) return []
        if (!uses.every(use => isCallee(use) && use.node.op === "function") || !hasPassingFrame(routine)) return []
        const calls = uses.map(({ statement }) => statement)
        if (calls.some(call => call.args.length > 1 + count || stackDepth(call) >= MOST_STACK_DEPTH)) return []
        return { routine, calls, addedBytes: calls.reduce((sum, { args }) => sum + count + 2 - args.length, 0) }
    })
}

function moveInto(bundle: Routine, member: Routine): void {
    const rename = (node: Expression): void => {
        if (node.variable?.owner !== member) return
        const position = member.parameters.indexOf(node.variable)
        if (position >= 0) node.variable = bundle.parameters[position]
        else node.variable.owner = bundle
    }
    for (const statement of statementsOf(member)) {
        rename(statement)
        walk(statement, rename)
    }
}

/** All the members take the same number of arguments. */
function join(members: Candidate[]): void {
    const bundle = new Routine(members.map(({ routine }) => routine.name).join("|"))
    const count = members[0].routine.parameters.length
    bundle.isLibrary = true
    bundle.parameters = Array.from({ length: count + 1 }, () => new Variable(bundle))
    const choice = bundle.parameters[count]
    for (const [number, { routine, calls }] of [...members.entries()].reverse()) {
        moveInto(bundle, routine)
        for (const { args, place } of calls) {
            args[0].routine = bundle
            if (number === 0) continue
            while (args.length <= count) args.push(constant(undefined, place))
            args.push(constant(number, place))
        }
        if (number === members.length - 1) {
            bundle.entry = routine.entry
            continue
        }
        const { place } = routine.entry
        const given = load(choice, place)
        const isAnother = number === 0 ? given : new Expression("ne", [given, constant(number, place)], place)
        const branch = new Statement("branch", [isAnother], place)
        bundle.entry = Object.assign(branch, { next: bundle.entry, target: routine.entry })
    }
}

export function bundleFunctions(survey: Survey): void {
    const byCount = new Map<number, Candidate[]>()
    for (const candidate of candidatesOf(survey)) addTo(byCount, candidate.routine.parameters.length, candidate)
    for (const candidates of byCount.values()) {
        // The most called become the first of a bundle each, and the least called fill them up.
        candidates.sort((one, other) => other.addedBytes - one.addedBytes)
        const isWorthJoining = (): boolean =>
            candidates.length > 0 && candidates.at(-1)!.addedBytes + CHOICE_BYTES < DESCRIPTOR_BYTES
        for (let first = candidates.shift(); first && isWorthJoining(); first = candidates.shift()) {
            const others: Candidate[] = []
            while (others.length < MOST_MEMBERS - 1 && isWorthJoining()) others.unshift(candidates.pop()!)
            join([first, ...others])
        }
    }
}
