// `Math`, a module's namespace and an enum are only names to the compiler. Where a program uses one as a value, an
// object is made for it there.
import type TS from "typescript"
import { stock, type StockEmitter, type Value } from "./stock"
import { outermost } from "./syntax"

export type Members = Map<string, () => Value>

/** For `const { a, b } = holder`, which needs no others. */
export function namesPicked(holder: TS.Node): string[] | undefined {
    const { ts } = stock()
    const { parent } = outermost(holder)
    if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return undefined
    const keys = parent.name.elements.map(each => (each.dotDotDotToken ? each : (each.propertyName ?? each.name)))
    return keys.every(ts.isIdentifier) ? keys.map(({ text }) => text) : undefined
}

export function emitHolder(emitter: StockEmitter, members: Members, picked?: string[]): Value {
    const { writer } = emitter
    const { Op } = stock()
    writer.emitStmt(Op.STMT0_ALLOC_MAP)
    const holder = writer.cacheValue(emitter.retVal())
    for (const [name, emitMember] of members) {
        if (picked && !picked.includes(name)) continue
        const value = emitMember()
        writer.emitStmt(Op.STMT3_INDEX_SET, holder.emit(), writer.emitString(name), value)
    }
    return holder.finalEmit()
}
