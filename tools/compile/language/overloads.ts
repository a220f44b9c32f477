// The stock compiler takes the first signature of an overloaded function or constructor for its body.
import type TS from "typescript"
import { stock } from "./stock"

/** The declaration with the body, for a signature that has none; any other node is its own. */
export function implementationOf<Node extends TS.Node>(node: Node): Node {
    const { ts } = stock()
    if (!(ts.isFunctionDeclaration(node) || ts.isConstructorDeclaration(node)) || node.body) return node
    const isImplementation = (sibling: TS.Node): boolean => {
        const { kind, name, body } = sibling as TS.FunctionDeclaration
        return kind === node.kind && body !== undefined && name?.text === node.name?.getText()
    }
    return node.parent.forEachChild(sibling => (isImplementation(sibling) ? (sibling as Node) : undefined)) ?? node
}
