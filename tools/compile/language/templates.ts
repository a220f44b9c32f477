// A template, like `console.log`, is a call of the runtime's `format`. The stock compiler crashes when that call has
// too many arguments, and turns `}}` in the text into `}`.
import type TS from "typescript"
import { stock, type StockEmitter, type Value } from "./stock"

/** A call takes eight arguments, and the first is the pattern. */
const MOST_SUBSTITUTIONS = 7

interface Format {
    pattern: string
    substitutions: TS.Node[]
}

/** The stock compiler goes by the type, and that of a template in an index is no plain string. */
function operandsOf(emitter: StockEmitter, item: TS.Node): TS.Node[] {
    if (!stock().ts.isTemplateExpression(item)) return emitter.flattenPlus(item)
    return [item.head, ...item.templateSpans.flatMap(({ expression, literal }) => [expression, literal])]
}

function splitIntoFormats(emitter: StockEmitter, items: TS.Node[]): Format[] {
    const formats: Format[] = []
    let format: Format = { pattern: "", substitutions: [] }
    for (const item of items) {
        // `console.log("a", 1)` prints "a 1", and `console.log("a=", 1)` prints "a=1".
        if (/[^=:]$/.test(format.pattern)) format.pattern += " "
        const operands = operandsOf(emitter, item)
        const hasText = operands.some(operand => emitter.stringLiteral(operand) !== undefined)
        for (const part of hasText || stock().ts.isTemplateExpression(item) ? operands : [item]) {
            const text = emitter.stringLiteral(part)
            if (text !== undefined) {
                format.pattern += text.replace(/[{}]/g, "$&$&")
                continue
            }
            if (format.substitutions.length === MOST_SUBSTITUTIONS) {
                formats.push(format)
                format = { pattern: "", substitutions: [] }
            }
            format.pattern += `{${format.substitutions.push(part) - 1}}`
        }
    }
    return [...formats, format]
}

export function emitFormat(emitter: StockEmitter, items: TS.Node[]): Value {
    const { writer } = emitter
    const pieces = splitIntoFormats(emitter, items).map(({ pattern, substitutions }) => {
        const values = substitutions.map(each => emitter.emitExpr(each))
        writer.emitCall(emitter.dsMember("format"), writer.emitString(pattern), ...values)
        return emitter.retVal()
    })
    return pieces.reduce((text, piece) => writer.emitExpr(stock().Op.EXPR2_ADD, text, piece))
}
