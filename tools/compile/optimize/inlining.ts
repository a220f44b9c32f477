// Chooses what to inline: a function with one caller, and one that is smaller than its calls and its descriptor.
import { contains, type Expression, type Routine, sizeOf, type Statement } from "../bytecode/code"
import { isLoopHead, loopBody, statementsOf } from "../bytecode/flow"
import { DESCRIPTOR_BYTES } from "../bytecode/image"
import { inline } from "./inline"
import { simplify } from "./simplify"
import { isCallee, type Survey, type Use } from "./survey"

/** The function's index and the call itself. */
const CALL_BYTES = 3
const LOAD_BYTES = 2

interface Traits {
    /** Its frame outlasts its run. */
    makesClosures: boolean
    hasPinned: boolean
    /** It suspends its fiber, or its source takes care of what its frame holds. */
    isIdledIn: boolean
    /** About how many its private variables need. */
    slotCount: number
}

function traitsOf(routine: Routine): Traits {
    const statements = statementsOf(routine)
    const has = (test: (part: Expression) => boolean): boolean => statements.some(each => contains(each, test))
    // One variable can be in the result register, but not across a call.
    const slotCounts = statements.map(({ op, live, next, variable }) =>
        Math.max(live.length - 1, op.startsWith("call") ? next!.live.filter(each => each !== variable).length : 0),
    )
    const hasPinned = has(({ variable }) => variable?.owner === routine && variable.isPinned)
    return {
        makesClosures: has(
            ({ op, variable }) => op === "closure" || (variable?.owner === routine && variable.isShared),
        ),
        hasPinned,
        isIdledIn: hasPinned || has(({ op, value }) => op === "ds_field" && value === "suspend"),
        slotCount: Math.max(routine.entry.live.length, ...slotCounts),
    }
}

function savesRoom(routine: Routine, calls: Use[]): boolean {
    if (calls.length === 1) return true
    const statements = statementsOf(routine)
    const size = statements.reduce((sum, statement) => sum + sizeOf(statement), 0)
    const returns = statements.filter(({ op }) => op === "return").length
    const readCounts = routine.parameters.map(parameter => {
        let count = 0
        for (const statement of statements)
            contains(statement, ({ variable }) => (count += Number(variable === parameter)) < 0)
        return count
    })
    const growth = calls.reduce((sum, { statement: { args, variable } }) => {
        // An argument that is read once takes the place of that read; a longer one that is read more needs a variable.
        const passing = readCounts.reduce((bytes, count, index) => {
            const isVariableNeeded = count > 1 && args[index + 1]?.args.length > 0
            return bytes + (isVariableNeeded ? LOAD_BYTES : -LOAD_BYTES)
        }, 0)
        return sum + size + passing - CALL_BYTES - 2 + (variable ? 2 * (returns - 1) : 0)
    }, 0)
    return growth < size + DESCRIPTOR_BYTES + 2
}

function canInline(routine: Routine, uses: Use[], { makesClosures, hasPinned }: Traits): boolean {
    if (routine.takesThis || routine.hasRest || hasPinned || !uses.every(isCallee)) return false
    if (uses.some(use => use.routine === routine) || (makesClosures && uses.length > 1)) return false
    // The runtime's own log then names the user's function that threw.
    return routine.isLibrary || !statementsOf(routine).some(({ op }) => op === "throw")
}

function isInLoop(call: Statement, caller: Routine): boolean {
    return statementsOf(caller).some(statement => isLoopHead(statement) && loopBody(statement).has(call))
}

/** The slots that the callee's own variables would add to those which the caller needs across the call. */
function slotsWhenInlined({ args, next, variable }: Statement, { slotCount }: Traits): number {
    const kept = next!.live.filter(each => each !== variable)
    const free = args.slice(1).filter(arg => arg.op === "constant" || kept.includes(arg.variable!))
    return kept.length + slotCount - free.length
}

/** A frame that stays on the heap keeps all its slots. Where fibers idle there is one for each, so that may not grow. */
function sparesHeap(call: Statement, traits: Traits, caller: Routine, callers: Traits): boolean {
    if (traits.makesClosures) return callers.makesClosures && !caller.mayWait
    if (!callers.isIdledIn && !callers.makesClosures) return true
    return slotsWhenInlined(call, traits) <= callers.slotCount
}

/** Callees come before their callers, but in a circle of calls. */
function calleesFirst({ code, references }: Survey): Routine[] {
    const callees = new Map<Routine, Routine[]>()
    for (const [callee, uses] of references) {
        for (const { routine } of uses) callees.set(routine, [...(callees.get(routine) ?? []), callee])
    }
    const seen = new Set<Routine>()
    const ordered: Routine[] = []
    const visit = (routine: Routine): void => {
        if (seen.has(routine)) return
        seen.add(routine)
        callees.get(routine)?.forEach(visit)
        ordered.push(routine)
    }
    visit(code.main)
    return ordered
}

/** Simplifies what it changes. Returns whether there was anything. */
export function inlineCalls(survey: Survey): boolean {
    const { main, setup } = survey.code
    const chosen = new Map<Routine, Traits>()
    let hasChanged = false
    for (const routine of calleesFirst(survey)) {
        const calls = statementsOf(routine).filter(({ op, args }) => op === "call" && chosen.has(args[0].routine!))
        const own = calls.length > 0 ? traitsOf(routine) : undefined
        const suitable = calls.filter(call => {
            const traits = chosen.get(call.args[0].routine!)!
            // Each run of a function gives its closures variables of their own.
            if (traits.makesClosures && isInLoop(call, routine)) return false
            return routine === main || sparesHeap(call, traits, routine, own!)
        })
        for (const call of suitable) {
            const callee = call.args[0].routine!
            inline(routine, call, callee)
            routine.mayWait ||= callee.mayWait
        }
        if (suitable.length > 0) simplify(routine, survey)
        hasChanged ||= suitable.length > 0

        const uses = survey.references.get(routine)
        if (!uses || routine === setup || !uses.every(isCallee)) continue
        const traits = traitsOf(routine)
        if (canInline(routine, uses, traits) && savesRoom(routine, uses)) chosen.set(routine, traits)
    }
    return hasChanged
}
