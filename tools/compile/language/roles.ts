// The runtime has one settings service, and only one role can bind to it. In a program that imports
// "@devicescript/settings", weensy's store would thus find none, so it shares the role of that package.
import type TS from "typescript"
import { libraryPath } from "./files"
import { emitHelperCall } from "./helpers"
import { type Cell, stock, type StockEmitter, type Value } from "./stock"

const CLIENT_FILE = "node_modules/@devicescript/settings/src/client.ts"

function stockSettings(emitter: StockEmitter): Cell | undefined {
    const { checker, tree } = emitter
    const file = tree.getSourceFiles().find(({ fileName }) => fileName.endsWith(CLIENT_FILE))
    return file && emitter.symCell(checker.tryGetMemberInModuleExports("settings", checker.getSymbolAtLocation(file)!))
}

export function withSharedRoles(Base: typeof StockEmitter): typeof StockEmitter {
    const { ts } = stock()
    return class extends Base {
        override emitExpr(expression: TS.Node): Value {
            const isOfLibrary = ts.isNewExpression(expression) && libraryPath(expression.getSourceFile().fileName)
            const role = isOfLibrary && this.nodeName(expression.expression) === "#ds.Settings" && stockSettings(this)
            return role ? emitHelperCall(this, "sharedSettings", role.emit(this.writer)) : super.emitExpr(expression)
        }
    }
}
