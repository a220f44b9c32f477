// What an expression in the source can say, as far as its own file tells. "…" stands for what is filled in later.
import ts from "typescript"

export const GAP = "…"
/** A gap is followed up only near the start of a text, which is the part that tells one message from another. */
const OPENING_WORDS = 3
/** These hold the name of a part, a file or an option, and no words of the message. */
const NAMES = /^(name|key|where|user|names|model|path|port|file|what|place|call|chain|label|named|choice)$|Of$|Name$/

export function nodesOf(root: ts.Node): ts.Node[] {
    const nodes: ts.Node[] = []
    const visit = (node: ts.Node) => {
        nodes.push(node)
        ts.forEachChild(node, visit)
    }
    visit(root)
    return nodes
}

export function calleeOf({ expression }: ts.CallExpression | ts.NewExpression): string {
    return (ts.isPropertyAccessExpression(expression) ? expression.name : expression).getText()
}

export function functionName(node: ts.Node): string | undefined {
    if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) return node.name?.getText()
    return ts.isArrowFunction(node) && ts.isVariableDeclaration(node.parent) ? node.parent.name.getText() : undefined
}

export function resultsOf(owner: ts.Node): ts.Expression[] {
    if (ts.isArrowFunction(owner) && !ts.isBlock(owner.body)) return [owner.body]
    return nodesOf(owner)
        .filter(ts.isReturnStatement)
        .filter(statement => ts.findAncestor(statement, ts.isFunctionLike) === owner)
        .flatMap(statement => statement.expression ?? [])
}

/** A variable's first value, or for a parameter, what the file's own calls pass. */
function valuesOf(name: ts.Identifier): ts.Expression[] {
    for (let scope: ts.Node = name; scope; scope = scope.parent) {
        if (ts.isBlock(scope) || ts.isSourceFile(scope)) {
            const variable = scope.statements
                .filter(ts.isVariableStatement)
                .flatMap(statement => [...statement.declarationList.declarations])
                .find(declaration => declaration.name.getText() === name.text)
            if (variable) return variable.initializer ? [variable.initializer] : []
        }
        const index = ts.isFunctionLike(scope) ? scope.parameters.findIndex(p => p.name.getText() === name.text) : -1
        if (index < 0) continue
        return nodesOf(name.getSourceFile())
            .filter(ts.isCallExpression)
            .filter(call => calleeOf(call) === functionName(scope))
            .flatMap(call => call.arguments[index] ?? [])
    }
    return []
}

function sourcesOf(node: ts.Expression): ts.Expression[] {
    if (ts.isParenthesizedExpression(node)) return [node.expression]
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse]
    if (ts.isBinaryExpression(node)) {
        const operator = node.operatorToken.getText()
        if (operator === "&&") return [node.right]
        return operator === "??" || operator === "||" ? [node.left, node.right] : []
    }
    if (ts.isIdentifier(node)) return NAMES.test(node.text) ? [] : valuesOf(node)
    if (!ts.isCallExpression(node) || NAMES.test(calleeOf(node))) return []
    return nodesOf(node.getSourceFile())
        .filter(each => functionName(each) === calleeOf(node))
        .flatMap(resultsOf)
}

export const wordsIn = (text: string) => text.match(/[a-z][\w'-]*/gi)?.length ?? 0

export function textsOf(node: ts.Expression, seen: ts.Node[] = []): string[] {
    if (seen.includes(node)) return []
    const follow = (next: ts.Expression) => textsOf(next, [...seen, node])
    if (ts.isStringLiteralLike(node)) return [node.text]
    if (ts.isBinaryExpression(node) && node.operatorToken.getText() === "+") {
        return follow(node.left).flatMap(left => follow(node.right).map(right => left + right))
    }
    if (ts.isTemplateExpression(node)) {
        const extend = (starts: string[], { expression, literal }: ts.TemplateSpan) =>
            starts.flatMap(start =>
                (wordsIn(start) < OPENING_WORDS ? follow(expression) : [GAP]).map(gap => start + gap + literal.text),
            )
        return node.templateSpans.reduce(extend, [node.head.text])
    }
    // Lines that are joined make one message, which the first one tells from the others.
    if (ts.isCallExpression(node) && calleeOf(node) === "join") {
        const lines = (node.expression as ts.PropertyAccessExpression).expression
        if (ts.isArrayLiteralExpression(lines)) return follow(lines.elements[0]).map(line => `${line} ${GAP}`)
    }
    const texts = sourcesOf(node).flatMap(follow)
    return texts.length > 0 ? [...new Set(texts)] : [GAP]
}
