// The methods of arrays and strings that differ from JavaScript's. Where a call could show the difference, it gets the
// one in src/language: `sliceInArray` or `sliceInText` for `slice`, and so on.
import type TS from "typescript"
import { isUsers } from "./files"
import { emitHelper, emitHelperCall } from "./helpers"
import { holdsArray, holdsText, isIndex, isOfKind, type Likelihood, shrinksArrays } from "./kinds"
import { stock, type StockEmitter, type Value } from "./stock"
import { type Access, isAccess, memberName } from "./syntax"

/** Whether the stock method is right with these arguments. */
type Test = (emitter: StockEmitter, values: readonly TS.Node[]) => boolean

const never: Test = () => false
const withOne: Test = (_, values) => values.length === 1
const withPlainPositions: Test = (emitter, values) =>
    values.every(value => {
        const constant = emitter.constantFold(value)?.val
        return typeof constant === "number" ? constant === (constant | 0) : isIndex(emitter, value)
    })
const withSomeText: Test = (emitter, values) => values.length === 1 && !!emitter.stringLiteral(values[0])
const withNoShrinking: Test = emitter => !shrinksArrays(emitter)

const ARRAY_METHODS: Record<string, Test> = {
    at: withPlainPositions,
    slice: withPlainPositions,
    with: (emitter, values) => withPlainPositions(emitter, values.slice(0, 1)),
    fill: withOne,
    indexOf: withOne,
    lastIndexOf: withOne,
    includes: (emitter, values) => values.length === 1 && isOfKind(emitter, values[0], "StringLike", "Object"),
    join: never,
    concat: never,
    sort: never,
    keys: never,
    reduce: never,
    forEach: withNoShrinking,
    map: withNoShrinking,
    filter: withNoShrinking,
    some: withNoShrinking,
    every: withNoShrinking,
}

const TEXT_METHODS: Record<string, Test> = {
    at: never,
    concat: never,
    charAt: never,
    charCodeAt: never,
    slice: withPlainPositions,
    // A third argument is the platform's own.
    indexOf: (emitter, values) => values.length === 3 || withSomeText(emitter, values),
    lastIndexOf: withSomeText,
    includes: withSomeText,
    startsWith: withSomeText,
    endsWith: withSomeText,
    split: withSomeText,
}

function holdsAny(emitter: StockEmitter, node: TS.Node): Likelihood {
    return emitter.checker.getTypeAtLocation(node).flags & stock().ts.TypeFlags.Any ? "maybe" : "never"
}

const OWNERS = [
    { methods: ARRAY_METHODS, holds: holdsArray, suffix: "InArray", test: "isArray" },
    { methods: TEXT_METHODS, holds: holdsText, suffix: "InText", test: "isText" },
    {
        methods: { toString: never } as Record<string, Test>,
        holds: holdsAny,
        suffix: "InOthers",
        test: "lacksToString",
    },
]

function plainArguments(access: Access): readonly TS.Node[] | undefined {
    const { ts } = stock()
    const { parent } = access
    const isCalled = ts.isCallExpression(parent) && parent.expression === access
    return isCalled && !parent.arguments.some(ts.isSpreadElement) ? parent.arguments : undefined
}

function emitMethod(emitter: StockEmitter, access: Access): Value | undefined {
    const name = memberName(access) ?? ""
    const values = plainArguments(access)
    const owners = OWNERS.filter(({ methods }) => Object.hasOwn(methods, name) && isUsers(access)).filter(
        ({ methods, holds }) =>
            holds(emitter, access.expression) !== "never" && !(values && methods[name](emitter, values)),
    )
    if (owners.length === 0) return undefined

    const { writer } = emitter
    const bound = (suffix: string, receiver: Value): Value =>
        writer.emitExpr(stock().Op.EXPR2_BIND, emitHelper(emitter, name + suffix), receiver)
    const sure = owners.find(({ holds }) => holds(emitter, access.expression) === "always")
    if (sure) return bound(sure.suffix, emitter.emitExpr(access.expression))

    const { obj, idx } = emitter.tryEmitIndex(access)!
    const receiver = writer.cacheValue(obj, true)
    const method = writer.cacheValue(writer.emitIndex(receiver.emit(), idx), true)
    for (const { suffix, test } of owners) {
        writer.emitIfAndPop(emitHelperCall(emitter, test, receiver.emit()), () =>
            method.store(bound(suffix, receiver.emit())),
        )
    }
    receiver.free()
    return method.finalEmit()
}

export function withMethods(Base: typeof StockEmitter): typeof StockEmitter {
    const { ts } = stock()
    return class extends Base {
        override emitPropertyAccessExpression(access: TS.PropertyAccessExpression): Value {
            // By its name alone, as an array may stand in for a class of the user's that has such a method.
            if (access.name.text in Array.prototype && isUsers(access)) this.markMethodUsed(`*${access.name.text}`)
            return emitMethod(this, access) ?? super.emitPropertyAccessExpression(access)
        }

        override emitElementAccessExpression(access: TS.ElementAccessExpression): Value {
            return emitMethod(this, access) ?? super.emitElementAccessExpression(access)
        }

        /** The runtime's `push` takes at most 15 items. */
        override emitCallExpression(call: TS.CallExpression): Value {
            const { expression: callee, arguments: values } = call
            const isSpreadPush = memberName(callee) === "push" && values.some(ts.isSpreadElement)
            if (!isSpreadPush || !isAccess(callee) || holdsArray(this, callee.expression) !== "always")
                return super.emitCallExpression(call)
            const pushRange = this.writer.emitIndex(
                this.emitExpr(callee.expression),
                this.writer.emitString("pushRange"),
            )
            this.writer.emitCall(pushRange, this.emitArray(values))
            return this.retVal()
        }
    }
}
