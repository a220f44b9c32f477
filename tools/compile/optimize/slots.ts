// Gives each variable a slot in its function's frame. Variables that are never needed at once share one, and those that
// no call comes between stay in the VM's result register, which takes no room and one byte less at each use.
import {
    type Expression,
    hasResult,
    isPrivate,
    load,
    RESULT,
    type Routine,
    type Statement,
    store,
    Variable,
    walk,
} from "../bytecode/code"
import { analyse } from "./simplify"
import { splitVariables } from "./split-variables"

/** Variables that will share a slot. */
interface Tenant {
    members: Variable[]
    rivals: Set<Tenant>
    /** Bytes saved if it stays in the result register; minus infinity if it cannot. */
    saving: number
    slot?: number
}

/** A result that goes to a slot takes a `load_result` and a `store_local`. */
const RESULT_COPY_BYTES = 3

function overwritesResult(statement: Statement): boolean {
    const { op, variable } = statement
    return hasResult(statement) || op === "throw_jump" || op === "re_throw" || (op === "store" && !variable)
}

function findTenants(routine: Routine, statements: Statement[]): Map<Variable, Tenant> {
    const tenants = new Map<Variable, Tenant>()
    const tenantOf = (variable: Variable): Tenant =>
        tenants.get(variable) ??
        tenants.set(variable, { members: [variable], rivals: new Set(), saving: 0 }).get(variable)!
    const separate = (one: Variable, other: Variable): void => {
        if (one === other) return
        tenantOf(one).rivals.add(tenantOf(other))
        tenantOf(other).rivals.add(tenantOf(one))
    }
    const atStart = [...routine.parameters.filter(isPrivate), ...routine.entry.live]
    for (const variable of atStart) {
        tenantOf(variable).saving = -Infinity
        for (const other of atStart) separate(variable, other)
    }
    routine.parameters.forEach((variable, slot) => isPrivate(variable) && (tenantOf(variable).slot = slot))

    const countRead = ({ variable }: Expression): void => {
        if (variable && isPrivate(variable)) tenantOf(variable).saving++
    }
    for (const statement of statements) {
        const { op, args, variable, next, target } = statement
        const isOwn = variable && isPrivate(variable)
        walk(statement, countRead)
        if (isOwn) tenantOf(variable).saving += hasResult(statement) ? RESULT_COPY_BYTES : 1
        const copied = op === "store" ? args[0].variable : undefined
        for (const other of target ? [...target.live, ...(next?.live ?? [])] : (next?.live ?? [])) {
            if (isOwn && other !== copied) separate(variable, other)
            if (other !== variable && overwritesResult(statement)) tenantOf(other).saving = -Infinity
        }
        if (op === "catch" || op === "finally") for (const other of statement.live) tenantOf(other).saving = -Infinity
    }
    return tenants
}

/** A copy between two variables that share a slot needs no code. */
function joinCopies(statements: Statement[], tenants: Map<Variable, Tenant>, reserved: Set<number>): void {
    for (const { op, args, variable } of statements) {
        const one = op === "store" ? tenants.get(variable!) : undefined
        const other = one && tenants.get(args[0].variable!)
        if (!one || !other || one === other || one.rivals.has(other)) continue
        if (reserved.has(one.slot!) || reserved.has(other.slot!)) continue
        for (const member of other.members) tenants.set(member, one)
        for (const rival of other.rivals) {
            rival.rivals.add(one)
            one.rivals.add(rival)
        }
        one.members.push(...other.members)
        one.saving += other.saving
        one.slot ??= other.slot
    }
}

const IN_RESULT = -1

function chooseSlots(tenants: Tenant[], reserved: Set<number>): void {
    const isFree = (tenant: Tenant, slot: number): boolean => ![...tenant.rivals].some(rival => rival.slot === slot)
    for (const tenant of tenants.filter(({ saving }) => saving >= 0).sort((one, other) => other.saving - one.saving)) {
        if (isFree(tenant, IN_RESULT)) tenant.slot = IN_RESULT
    }
    for (const tenant of tenants) {
        for (let slot = 0; tenant.slot === undefined; slot++)
            if (!reserved.has(slot) && isFree(tenant, slot)) tenant.slot = slot
    }
}

/** `shared` are the function's own variables that are not private. Afterwards, every result goes to `RESULT`. */
export function allocateSlots(routine: Routine, shared: Variable[]): void {
    const statements = analyse(routine)
    splitVariables(routine, statements)
    const { parameters } = routine
    // A constructor returns what is in its first slot.
    const reserved = new Set(routine.isConstructor ? [0] : [])
    parameters.forEach((variable, slot) => isPrivate(variable) || reserved.add((variable.slot = slot)))
    const tenants = findTenants(routine, statements)
    joinCopies(statements, tenants, reserved)
    chooseSlots([...new Set(tenants.values())], reserved)

    routine.slotCount = [...tenants.values()].reduce((count, { slot }) => Math.max(count, slot! + 1), parameters.length)
    for (const variable of shared) if (!parameters.includes(variable)) variable.slot = routine.slotCount++

    const slots = Array.from({ length: routine.slotCount }, (_, slot) => Object.assign(new Variable(routine), { slot }))
    const rename = (node: Expression): void => {
        const slot = tenants.get(node.variable!)?.slot
        if (slot !== undefined) node.variable = slot === IN_RESULT ? RESULT : slots[slot]
    }
    for (const statement of statements) {
        rename(statement)
        walk(statement, rename)
        const { op, args, variable, place, next } = statement
        if (op === "store" && variable && args[0].variable === variable) statement.become("skip")
        if (!hasResult(statement) && (op !== "store" || variable)) continue
        if (variable && variable !== RESULT) statement.next = store(variable, load(RESULT, place), place, next)
        statement.variable = RESULT
    }
}
