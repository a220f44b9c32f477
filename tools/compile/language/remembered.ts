// TypeScript works out a node's symbol and type anew each time that it is asked, and a compile asks several times.
import type TS from "typescript"

function remembering<Answer>(ask: (node: TS.Node) => Answer): (node: TS.Node) => Answer {
    const answers = new Map<TS.Node, Answer>()
    return node => {
        if (!answers.has(node)) answers.set(node, ask(node))
        return answers.get(node) as Answer
    }
}

export function rememberAnswers(checker: TS.TypeChecker): void {
    checker.getSymbolAtLocation = remembering(checker.getSymbolAtLocation)
    checker.getTypeAtLocation = remembering(checker.getTypeAtLocation)
}
