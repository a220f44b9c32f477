// Destructuring, wherever JavaScript allows it. The stock compiler knows some patterns, and those only in declarations.
import type TS from "typescript"
import { isUsers } from "./files"
import { emitHelperCall } from "./helpers"
import { type Cell, type Kept, type Procedure, stock, type StockEmitter, type Value } from "./stock"
import { operatorOf } from "./syntax"

/** One place of a pattern, in a declaration or in an assignment. */
interface Part {
    target: TS.Node
    /** In an object's pattern. */
    key?: TS.PropertyName
    fallback?: TS.Node
    isRest?: boolean
}

function withFallback(node: TS.Node): Part {
    const { left, right } = node as TS.BinaryExpression
    return operatorOf(node) === "=" ? { target: left, fallback: right } : { target: node }
}

function partOf(node: TS.Node): Part {
    const { ts } = stock()
    if (ts.isBindingElement(node)) {
        const key = node.propertyName ?? (node.name as TS.Identifier)
        return { target: node.name, key, fallback: node.initializer, isRest: !!node.dotDotDotToken }
    }
    if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return { target: node.expression, isRest: true }
    if (ts.isShorthandPropertyAssignment(node))
        return { target: node.name, key: node.name, fallback: node.objectAssignmentInitializer }
    return ts.isPropertyAssignment(node) ? { ...withFallback(node.initializer), key: node.name } : withFallback(node)
}

function assignPart(emitter: StockEmitter, { target, fallback }: Part, given: Value): void {
    if (!fallback) return assign(emitter, target, given)
    const { writer } = emitter
    const value = writer.cacheValue(given, true)
    writer.emitIfAndPop(writer.emitExpr(stock().Op.EXPR1_IS_UNDEFINED, value.emit()), () =>
        value.store(emitter.emitExpr(fallback)),
    )
    assign(emitter, target, value.finalEmit())
}

function assignItems(emitter: StockEmitter, parts: Part[], source: Kept): void {
    const { writer } = emitter
    const { ts, literal } = stock()
    parts.forEach((part, index) => {
        if (ts.isOmittedExpression(part.target)) return
        if (!part.isRest) return assignPart(emitter, part, writer.emitIndex(source.emit(), literal(index)))
        const items = emitHelperCall(emitter, "itemsOf", source.emit())
        writer.emitCall(writer.emitIndex(items, writer.emitString("slice")), literal(index))
        assignPart(emitter, part, emitter.retVal())
    })
}

function emitKey(emitter: StockEmitter, key: TS.PropertyName, source: Kept): Value {
    const { ts, literal } = stock()
    if (ts.isComputedPropertyName(key)) {
        const computed = emitter.emitExpr(key.expression)
        return emitHelperCall(emitter, "keyIn", source.emit(), computed)
    }
    if (/^(0|[1-9]\d{0,8})$/.test(key.text)) return literal(Number(key.text))
    emitter.markMethodUsed(`*${key.text}`)
    return emitter.writer.emitString(key.text)
}

function assignFields(emitter: StockEmitter, parts: Part[], source: Kept): void {
    const { writer } = emitter
    const taken: Kept[] = []
    for (const part of parts) {
        if (part.isRest) {
            const rest = writer.cacheValue(emitter.cloneObj(source.emit()))
            for (const key of taken) writer.emitStmt(stock().Op.STMT2_INDEX_DELETE, rest.emit(), key.emit())
            assignPart(emitter, part, rest.finalEmit())
        } else {
            taken.push(writer.cacheValue(emitKey(emitter, part.key!, source)))
            assignPart(emitter, part, writer.emitIndex(source.emit(), taken.at(-1)!.emit()))
        }
    }
    for (const key of taken) key.free()
}

function assign(emitter: StockEmitter, target: TS.Node, given: Value): void {
    const { ts } = stock()
    if (ts.isIdentifier(target)) return emitter.emitStore(emitter.getVarAtLocation(target), given)
    const value = emitter.writer.cacheValue(given)
    if (ts.isArrayBindingPattern(target) || ts.isArrayLiteralExpression(target)) {
        assignItems(emitter, target.elements.map(partOf), value)
    } else if (ts.isObjectBindingPattern(target)) {
        assignFields(emitter, target.elements.map(partOf), value)
    } else if (ts.isObjectLiteralExpression(target)) {
        assignFields(emitter, target.properties.map(partOf), value)
    } else {
        const place = emitter.emitAssignmentTarget(target)
        place.write(value.emit())
        place.free()
    }
    value.free()
}

/** Takes the place of the variable of a `for … of` or a `catch`. */
class PatternCell {
    constructor(readonly pattern: TS.Node) {}
}

export function withPatterns(Base: typeof StockEmitter): typeof StockEmitter {
    const { ts } = stock()
    return class extends Base {
        override destructDefinition(declaration: TS.VariableDeclaration, value: Value): void {
            // A loop's variable is first declared as undefined.
            const statement = declaration.parent.parent
            if (ts.isForOfStatement(statement) && ts.isVariableDeclaration(declaration)) value.ignore()
            else if (isUsers(declaration)) assign(this, declaration.name, value)
            else super.destructDefinition(declaration, value)
        }

        override getVarAtLocation(node: TS.Node): Cell {
            const isPattern = ts.isVariableDeclaration(node) && !ts.isIdentifier(node.name)
            return isPattern ? (new PatternCell(node.name) as unknown as Cell) : super.getVarAtLocation(node)
        }

        override emitStore(cell: Cell, value: Value): void {
            if (cell instanceof PatternCell) assign(this, cell.pattern, value)
            else super.emitStore(cell, value)
        }

        override emitAssignmentExpression(assignment: TS.BinaryExpression, isOfPrototype?: boolean): Value {
            const { left, right } = assignment
            if (!ts.isArrayLiteralExpression(left) && !ts.isObjectLiteralExpression(left))
                return super.emitAssignmentExpression(assignment, isOfPrototype)
            return this.emitAssignResult(assignment, this.emitExpr(right), value => assign(this, left, value))
        }

        override emitParameters(declaration: TS.FunctionLikeDeclaration, procedure: Procedure): void {
            const { parameters } = declaration
            if (parameters.every(({ name }) => ts.isIdentifier(name)) || !isUsers(declaration))
                return super.emitParameters(declaration, procedure)
            if (procedure.isMethod && parameters[0].name.getText() !== "this") this.addParameter(procedure, "this")
            procedure.hasRest = !!parameters.at(-1)!.dotDotDotToken
            const cells = parameters.map(each =>
                this.addParameter(procedure, ts.isIdentifier(each.name) ? each : "pattern"),
            )
            for (const parameter of parameters) this.assignVariableCells(parameter)
            parameters.forEach((parameter, index) => {
                const { name: target, initializer: fallback } = parameter
                if (ts.isIdentifier(target) && !fallback) return
                this.withLocation(parameter, () =>
                    assignPart(this, { target, fallback }, cells[index].emit(this.writer)),
                )
            })
        }
    }
}
