// Fills each class's prototype in one go, fetching it once and not for every method.
import { load, type Routine, type Statement, store, Variable } from "../bytecode/code"
import { addTo, statementsOf } from "../bytecode/flow"
import { asMember } from "./members"

export function fetchPrototypesOnce(setup: Routine): void {
    const statements = statementsOf(setup)
    const members = statements.slice(0, -1).map(asMember)
    if (members.includes(undefined)) return
    const byClass = new Map<Routine | undefined, Statement[]>()
    for (const { statement, owner, name, method } of members.filter(member => member !== undefined)) {
        addTo(byClass, method || name === undefined ? owner : undefined, statement)
    }
    const row = [...byClass].flatMap(([owner, group]) => {
        if (!owner) return group
        const prototype = new Variable(setup)
        const [fetch] = group.map(({ op, args, place }) => {
            const position = op === "call" ? 1 : 0
            return store(prototype, args.splice(position, 1, load(prototype, place))[0], place)
        })
        return [fetch, ...group]
    })
    setup.entry = row.reduceRight((next, statement) => Object.assign(statement, { next }), statements.at(-1)!)
}
