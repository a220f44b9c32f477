// The global functions that differ from JavaScript's get those in src/language, whether they are called or handed on.
import type TS from "typescript"
import { isUsers } from "./files"
import { emitHelper, emitHelperCall } from "./helpers"
import { emitHolder, type Members, namesPicked } from "./holders"
import { holdsText } from "./kinds"
import { stock, type StockEmitter, type Value } from "./stock"
import { type Access, bare, isAccess, memberName, outermost } from "./syntax"

const HELPERS = new Map(
    Object.entries({
        "#Math.max": "max",
        "#Math.min": "min",
        "#Math.round": "round",
        "#Math.sign": "sign",
        "#Math.cbrt": "cbrt",
        "#Math.log10": "log10",
        "#Math.log2": "log2",
        "#Math.random": "random",
        "#Math.randomInt": "randomInt",
        "#JSON.stringify": "stringify",
        "#JSON.parse": "parse",
        "#Object.assign": "assign",
        "#Object.keys": "keysOf",
        "#Object.values": "valuesOf",
        "#String.fromCharCode": "fromCharCode",
        "#isNaN": "isNotANumber",
        "#ds.parseInt": "parseWhole",
        "#ds.parseFloat": "parseDecimal",
    }),
)

/** As values, these two are only ever bags of functions. The others may also stand in an `instanceof`. */
const PLAIN_HOLDERS = ["#Math", "#JSON"]
const HOLDERS = [...PLAIN_HOLDERS, "#Object", "#String"]

function emitMember(emitter: StockEmitter, holder: string, name: string): Value | undefined {
    const helper = HELPERS.get(`${holder}.${name}`)
    if (helper) return emitHelper(emitter, helper)
    const constant: unknown = holder === "#Math" ? Math[name as keyof Math] : undefined
    return typeof constant === "number" ? stock().literal(constant) : undefined
}

function emitAccess(emitter: StockEmitter, access: Access): Value | undefined {
    const name = memberName(access)
    const holder = bare(access.expression)
    if (name === undefined || !stock().ts.isIdentifier(holder) || !HOLDERS.includes(`#${holder.text}`)) return undefined
    if (!isUsers(access) || stock().ts.isOptionalChain(access)) return undefined
    return emitMember(emitter, emitter.nodeName(holder) ?? "", name)
}

function membersOf(emitter: StockEmitter, node: TS.Node, holder: string): Members {
    const { checker, writer } = emitter
    const emitStock = (name: string): Value => {
        emitter.markMethodUsed(`*${name}`)
        return writer.emitIndex(emitter.emitBuiltInConstByName(holder)!, writer.emitString(name))
    }
    const names = checker
        .getTypeAtLocation(node)
        .getProperties()
        .filter(({ name }) => name !== "prototype")
    return new Map(names.map(({ name }) => [name, () => emitMember(emitter, holder, name) ?? emitStock(name)]))
}

export function withBuiltIns(Base: typeof StockEmitter): typeof StockEmitter {
    const { ts, Op } = stock()
    return class extends Base {
        override emitPropertyAccessExpression(access: TS.PropertyAccessExpression): Value {
            return emitAccess(this, access) ?? super.emitPropertyAccessExpression(access)
        }

        override emitElementAccessExpression(access: TS.ElementAccessExpression): Value {
            return emitAccess(this, access) ?? super.emitElementAccessExpression(access)
        }

        override emitIdentifier(identifier: TS.Identifier): Value {
            if (!(identifier.text in globalThis) || !isUsers(identifier)) return super.emitIdentifier(identifier)
            const name = this.symName(this.getSymAtLocation(identifier, true)) ?? ""
            if (HELPERS.has(name)) return emitHelper(this, HELPERS.get(name)!)
            const { parent } = outermost(identifier)
            const picked = namesPicked(identifier)
            const isHandedOn =
                ts.isVariableDeclaration(parent) ||
                (ts.isCallExpression(parent) && bare(parent.expression) !== identifier)
            const isValue = (isHandedOn ? HOLDERS : PLAIN_HOLDERS).includes(name)
            if (!isValue || (isAccess(parent) && memberName(parent) !== undefined))
                return super.emitIdentifier(identifier)
            return emitHolder(this, membersOf(this, identifier, name), picked)
        }

        override emitCallExpression(call: TS.CallExpression): Value {
            const { writer } = this
            const { expression: callee, arguments: values } = call
            const name = isUsers(call) ? this.nodeName(callee) : undefined
            if (name === "#isNaN" && values.length === 1 && !ts.isSpreadElement(values[0])) {
                const value = this.emitExpr(values[0])
                if (holdsText(this, values[0]) !== "never") return emitHelperCall(this, "isNotANumber", value)
                return writer.emitExpr(Op.EXPR1_IS_NAN, writer.emitExpr(Op.EXPR1_UPLUS, value))
            }
            if (name !== "#Math.max" && name !== "#Math.min") return super.emitCallExpression(call)
            // They take more arguments than a plain call can.
            writer.emitStmt(Op.STMT2_CALL_ARRAY, this.emitExpr(callee), this.emitArray(values))
            this.onCall()
            return this.retVal()
        }
    }
}
