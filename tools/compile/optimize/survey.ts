// Finds all that a program can reach, and where each function, shared variable and field's name is used.
// A method counts once its class is made and some code names it.
import {
    type Code,
    type Expression,
    fieldName,
    isPrivate,
    type Routine,
    type Statement,
    type Variable,
} from "../bytecode/code"
import { addTo, statementsOf } from "../bytecode/flow"
import { builtinStrings } from "../bytecode/opcodes"
import { mayReachMembers } from "./computed-keys"
import { isClass } from "./effects"
import { asMember, isOwnName, type Member } from "./members"

export interface Use {
    routine: Routine
    statement: Statement
    node: Expression
    /** What `node` is an argument of; a statement is its own. */
    parent: Expression
}

/** The runtime reads these by itself. */
const READ_BY_RUNTIME = new Set([
    "name",
    "message",
    "constructor",
    "_onPacket",
    "_onServerPacket",
    "_socketOnEvent",
    "__func__",
])

export function isCallee({ node, parent }: Use): boolean {
    return parent.op === "call" && parent.args[0] === node
}

export class Survey {
    readonly routines = new Map<Routine, Statement[]>()
    /** But for those as the class in an `instanceof`, which are in `instanceTests`, and as the owner of a member. */
    readonly references = new Map<Routine, Use[]>()
    readonly instanceTests: Use[] = []
    readonly loads = new Map<Variable, Use[]>()
    readonly stores = new Map<Variable, Use[]>()
    readonly reads = new Map<string, Use[]>()
    readonly writes = new Map<string, Use[]>()
    readonly members: Member[] = []
    unusedMembers: Member[] = []
    /** Some code outside weensy may get at a member without naming it. */
    private isOpen = false
    /** Strings that might become a computed key. */
    private readonly mentions = new Set<string>()
    private readonly computed: Use[] = []
    private readonly pending: Routine[] = []

    constructor(readonly code: Code) {
        this.reach(code.main)
        for (let hasGrown = true; hasGrown;) {
            for (let routine = this.pending.pop(); routine; routine = this.pending.pop()) this.scanRoutine(routine)
            this.isOpen ||= mayReachMembers(this.computed.splice(0), this.routines, this.stores)
            hasGrown = this.admitMembers()
        }
    }

    /** Whether `reads` and `writes` have all that is ever done under this name, to what the library or another made. */
    knowsAllUses(name: string, isLibrarys: boolean): boolean {
        if (isLibrarys && isOwnName(name)) return true
        if (this.mentions.has(name) || READ_BY_RUNTIME.has(name)) return false
        return !this.isOpen || (isLibrarys && name.startsWith("_"))
    }

    /** The runtime's own objects may have something under it. */
    isRuntimeName(name: string): boolean {
        return builtinStrings().includes(name) || [...this.code.specNames.values()].includes(name)
    }

    /** A method, which no code replaces. */
    isFixedMember(name: string): boolean {
        const writes = this.writes.get(name) ?? []
        if (writes.length === 0) return this.isRuntimeName(name) && !this.mentions.has(name)
        return this.knowsAllUses(name, false) && writes.every(({ routine }) => routine === this.code.setup)
    }

    private admitMembers(): boolean {
        const waiting = this.unusedMembers
        this.unusedMembers = []
        for (const member of waiting) {
            const { owner, name, statement } = member
            const isNamed =
                name === undefined || this.reads.has(name) || !this.knowsAllUses(name, statement.place.isLibrary)
            if (!isNamed || (owner && !this.routines.has(owner))) {
                this.unusedMembers.push(member)
                continue
            }
            this.members.push(member)
            const { setup } = this.code
            if (name !== undefined)
                addTo(this.writes, name, { routine: setup, statement, node: statement, parent: statement })
            const given = statement.args[2]
            // The link to a base class needs that class, and calls nothing of it.
            if (name !== undefined) this.scan(setup, statement, given, statement)
            else if (member.base) this.reach(member.base)
        }
        return this.unusedMembers.length < waiting.length
    }

    private reach(routine: Routine): void {
        if (this.routines.has(routine)) return
        this.routines.set(routine, statementsOf(routine))
        this.pending.push(routine)
    }

    private scanRoutine(routine: Routine): void {
        for (const statement of this.routines.get(routine)!) {
            const member = routine === this.code.setup ? asMember(statement) : undefined
            if (member) this.unusedMembers.push(member)
            else this.scan(routine, statement, statement, statement)
        }
    }

    private scan(routine: Routine, statement: Statement, node: Expression, parent: Expression): void {
        const { op, args, variable, value } = node
        for (const arg of args) this.scan(routine, statement, arg, node)
        if (variable) {
            if (!isPrivate(variable))
                addTo(op === "load" ? this.loads : this.stores, variable, { routine, statement, node, parent })
        } else if (op === "constant") {
            if (typeof value === "string" && !isOnlyLookedAt(node, parent)) this.mentions.add(value)
        } else if (node.routine) {
            this.noteReference({ routine, statement, node, parent })
        } else if (op === "index" || op === "index_set") {
            this.noteAccess({ routine, statement, node, parent })
        } else if (op === "ds_field" || op === "math_field" || op === "object_field") {
            addTo(this.reads, value as string, { routine, statement, node, parent })
        }
    }

    private noteReference(use: Use): void {
        const { node, parent } = use
        if (parent.op === "instance_of" && parent.args[1] === node && isClass(node)) {
            this.instanceTests.push(use)
        } else {
            addTo(this.references, node.routine!, use)
            this.reach(node.routine!)
        }
    }

    private noteAccess(use: Use): void {
        const { node, parent } = use
        const name = fieldName(node)
        if (name === undefined) {
            if (!node.place.isLibrary) this.computed.push(use)
            return
        }
        if (name === "prototype" && !node.place.isLibrary) this.isOpen = true
        // A read whose value is thrown away only checks that there is an object.
        const isCheck = parent.op === "store" && !parent.variable
        if (!isCheck) addTo(node.op === "index" ? this.reads : this.writes, name, use)
    }
}

function isOnlyLookedAt(text: Expression, { op, args }: Expression): boolean {
    return op === "eq" || op === "ne" || ((op === "index" || op === "index_set") && args[1] === text)
}
