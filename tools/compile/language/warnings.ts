// What compiles, but very likely does not do what the user means.
import type TS from "typescript"
import { isUsers, libraryPath } from "./files"
import { stock, type StockEmitter } from "./stock"
import { bare, operatorOf, placeOf, walk } from "./syntax"

/** The times that these take are a heater's or a pump's; an actor's or a chip's may well be a few milliseconds. */
const SLOW_FOLDERS = /^(parts|psi|clock)\//
const UNSUPERVISED_TIMERS = ["#ds.setInterval", "#ds.setTimeout"]

/** 60, 120, 300 and 3600 do; the 100, 250 and 1500 that people write when they mean milliseconds do not. */
function looksLikeSeconds(ms: number): boolean {
    if (ms <= 0 || ms % 500 === 0) return false
    return ms < 100 || ms % 300 === 0 || (ms < 1000 && ms % 50 !== 0)
}

/** The option or the parameter that an expression is given for. */
function receiverOf({ checker }: StockEmitter, node: TS.Node): TS.Symbol | undefined {
    const { ts } = stock()
    const { parent } = node
    if (ts.isCallExpression(parent))
        return checker.getResolvedSignature(parent)?.parameters[parent.arguments.indexOf(node as TS.Expression)]
    const isShorthand = ts.isShorthandPropertyAssignment(parent)
    if (!isShorthand && !(ts.isPropertyAssignment(parent) && parent.initializer === node)) return undefined
    const expected = checker.getContextualType(parent.parent)
    const types = expected?.isUnion() ? expected.types : [expected]
    return types.map(type => type?.getProperty(parent.name.getText().replace(/["']/g, ""))).find(Boolean)
}

function durationWarning(emitter: StockEmitter, node: TS.Node): string | undefined {
    const receiver = receiverOf(emitter, node)
    const declaration = receiver?.name.endsWith("Ms") ? receiver.declarations?.[0] : undefined
    if (!declaration || !SLOW_FOLDERS.test(libraryPath(declaration.getSourceFile().fileName) ?? "")) return undefined
    const ms = emitter.constantFold(node)?.val
    if (typeof ms !== "number" || !looksLikeSeconds(ms) || /\b1_?000\b/.test(node.getText())) return undefined
    return `${receiver!.name} is in milliseconds, so ${ms} is ${ms / 1000} seconds; for ${ms} seconds write ${ms} * 1000, or else ${ms / 1000} * 1000`
}

function timerWarning(emitter: StockEmitter, node: TS.Node): string | undefined {
    if (!stock().ts.isCallExpression(node)) return undefined
    if (!UNSUPERVISED_TIMERS.includes(emitter.nodeName(node.expression) ?? "")) return undefined
    return `an error in a ${node.expression.getText()} callback restarts the whole board; use an actor's sendEvery() or sendAfter()`
}

/** The runtime binds a function to its object at each read, and what it then gives is a new value. */
function identityWarning({ checker }: StockEmitter, node: TS.Node): string | undefined {
    const operator = operatorOf(node)
    if (operator !== "===" && operator !== "!==") return undefined
    const sides = [(node as TS.BinaryExpression).left, (node as TS.BinaryExpression).right].map(bare)
    const isFunction = (side: TS.Node): boolean => checker.getTypeAtLocation(side).getCallSignatures().length > 0
    if (!sides.some(stock().ts.isPropertyAccessExpression) || !sides.every(isFunction)) return undefined
    return "a function that is read from a field may not equal itself; compare a name that you keep beside it"
}

/** A line for each, as `file:line: warning: …`, in the user's files only. */
export function findWarnings(emitter: StockEmitter, program: TS.Program): string[] {
    const warnings: string[] = []
    const files = program.getSourceFiles().filter(file => isUsers(file) && !file.fileName.includes("/node_modules/"))
    for (const statement of files.flatMap(file => [...file.statements])) {
        walk(statement, node => {
            const text = durationWarning(emitter, node) ?? timerWarning(emitter, node) ?? identityWarning(emitter, node)
            if (text) warnings.push(`${placeOf(node, path => emitter.relativePath(path))}: warning: ${text}`)
        })
    }
    return warnings
}
