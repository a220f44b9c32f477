// Reads, writes and deletes of an array's items and its length. Where the key is not sure to be an index, they go
// through src/language/items.ts.
import type TS from "typescript"
import { isUsers } from "./files"
import { emitHelperCall } from "./helpers"
import { holdsArray, holdsText, isIndex, isOfKind, shrinksArrays } from "./kinds"
import { stock, type StockEmitter, type Target, type Value } from "./stock"
import { type Access, alternatives, bare, isAccess, memberName } from "./syntax"

function hasOddKey(emitter: StockEmitter, access: Access): access is TS.ElementAccessExpression {
    if (!stock().ts.isElementAccessExpression(access) || isIndex(emitter, access.argumentExpression)) return false
    const key = emitter.constantFold(access.argumentExpression)?.val
    if (typeof key === "string" && isNaN(+key)) return false
    return holdsArray(emitter, access.expression) !== "never" || holdsText(emitter, access.expression) !== "never"
}

function isOddTarget(emitter: StockEmitter, node: TS.Node): node is Access {
    if (!isAccess(node) || !isUsers(node)) return false
    const name = memberName(node)
    if (name !== undefined && name !== "length" && isNaN(+name)) return false
    if (holdsArray(emitter, node.expression) === "never") return false
    // A write past the end uncovers what an array held before it shrank.
    return name === "length" || hasOddKey(emitter, node) || shrinksArrays(emitter)
}

function hasNumberKey(emitter: StockEmitter, access: Access): boolean {
    return stock().ts.isElementAccessExpression(access) && isOfKind(emitter, access.argumentExpression, "NumberLike")
}

/** A key that may be a name is used in the user's own code, where the optimiser looks for what it could reach. */
function emitPlace(emitter: StockEmitter, access: Access): Target {
    const { writer } = emitter
    const { obj, idx } = emitter.tryEmitIndex(access)!
    const [holder, key] = [writer.cacheValue(obj), writer.cacheValue(idx)]
    const isNumber = hasNumberKey(emitter, access)
    return {
        read() {
            if (isNumber) return emitHelperCall(emitter, "itemAt", holder.emit(), key.emit())
            const readField = (index: Value): Value => writer.emitIndex(holder.emit(), index)
            if (memberName(access) === "length") return readField(key.emit())
            const value = writer.cacheValue(stock().literal(undefined), true)
            writer.emitIfAndPop(
                emitHelperCall(emitter, "isArray", holder.emit()),
                () => value.store(emitHelperCall(emitter, "itemByName", holder.emit(), key.emit())),
                () => value.store(readField(emitHelperCall(emitter, "keyIn", holder.emit(), key.emit()))),
            )
            return value.finalEmit()
        },
        write(given) {
            const value = writer.cacheValue(given)
            const operands = (): Value[] => [holder.emit(), key.emit(), value.emit()]
            const setItem = (): void => emitHelperCall(emitter, "setItem", ...operands()).ignore()
            const setField = (): void => writer.emitStmt(stock().Op.STMT3_INDEX_SET, ...operands())
            if (isNumber || holdsArray(emitter, access.expression) === "always") setItem()
            else writer.emitIfAndPop(emitHelperCall(emitter, "isArray", holder.emit()), setItem, setField)
            value.free()
        },
        free() {
            holder.free()
            key.free()
        },
    }
}

function emitOptionalDelete(emitter: StockEmitter, access: Access): void {
    const { writer } = emitter
    const { ts, Op } = stock()
    const holder = writer.cacheValue(emitter.emitExpr(access.expression), true)
    writer.emitIfAndPop(writer.emitExpr(Op.EXPR1_NOT, writer.emitExpr(Op.EXPR1_IS_NULLISH, holder.emit())), () => {
        const key = ts.isElementAccessExpression(access)
            ? emitter.emitExpr(access.argumentExpression)
            : writer.emitString(access.name.text)
        emitHelperCall(emitter, "deleteItem", holder.emit(), key).ignore()
    })
    holder.free()
}

export function withItems(Base: typeof StockEmitter): typeof StockEmitter {
    const { literal } = stock()
    return class extends Base {
        override emitElementAccessExpression(access: TS.ElementAccessExpression): Value {
            if (!isUsers(access)) return super.emitElementAccessExpression(access)
            // The methods of the platform are only compiled in if something names them.
            for (const key of alternatives(this.checker, this.checker.getTypeAtLocation(access.argumentExpression))) {
                if (key.isStringLiteral()) this.markMethodUsed(`*${key.value}`)
            }
            if (!hasOddKey(this, access)) return super.emitElementAccessExpression(access)
            const place = emitPlace(this, access)
            const value = place.read()
            place.free()
            return value
        }

        override emitAssignmentTarget(target: TS.Node): Target {
            const node = bare(target)
            return isOddTarget(this, node) ? emitPlace(this, node) : super.emitAssignmentTarget(node)
        }

        override emitAssignmentExpression(assignment: TS.BinaryExpression, isOfPrototype?: boolean): Value {
            const { left, right } = assignment
            if (left === bare(left) && !isOddTarget(this, left))
                return super.emitAssignmentExpression(assignment, isOfPrototype)
            const place = this.emitAssignmentTarget(left)
            return this.emitAssignResult(assignment, this.emitExpr(right), value => {
                place.write(value)
                place.free()
            })
        }

        /** The runtime's gives false for a key that was not there. */
        override emitDeleteExpression(deletion: TS.DeleteExpression): Value {
            const access = deletion.expression
            if (!isUsers(deletion) || !isAccess(access)) return super.emitDeleteExpression(deletion)
            if (stock().ts.isOptionalChain(access)) {
                emitOptionalDelete(this, access)
            } else if (
                stock().ts.isElementAccessExpression(access) &&
                holdsArray(this, access.expression) !== "never"
            ) {
                const { obj, idx } = this.tryEmitIndex(access)!
                emitHelperCall(this, "deleteItem", obj, idx).ignore()
            } else {
                super.emitDeleteExpression(deletion).ignore()
            }
            return literal(true)
        }
    }
}
