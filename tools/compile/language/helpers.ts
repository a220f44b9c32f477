// Functions in src/language, which compiled code may call without the program importing them.
import { readdirSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { readInput } from "../cache"
import type { CompilerHost } from "../internals"
import type { StockEmitter, Value } from "./stock"

const FOLDER = "node_modules/@devicescript/core/src/weensy"
const SOURCES = new URL("../../../src/language/", import.meta.url)

/** The compiler starts from each declaration file in its core's folder. */
function helperFiles(): Record<string, string> {
    const names = readdirSync(SOURCES)
        .filter(name => name.endsWith(".ts"))
        .sort()
    const files: Record<string, string> = {
        [`${FOLDER}/helpers.d.ts`]: names.map(name => `/// <reference path="${name}" />`).join("\n"),
    }
    for (const name of names) files[`${FOLDER}/${name}`] = readInput(fileURLToPath(new URL(name, SOURCES)))!
    return files
}

/** Adds the files to those that come with the compiler, and to the host, through which they import each other. */
export function withHelpers(Base: typeof StockEmitter): typeof StockEmitter {
    return class extends Base {
        constructor(entry: string, host: CompilerHost) {
            const files = helperFiles()
            const read = (path: string): string => files[path.slice(path.indexOf(FOLDER))] ?? host.read(path)
            super(entry, { ...host, read })
            Object.assign(this.prelude, files)
        }
    }
}

function helperNamed({ functions }: StockEmitter, name: string): StockEmitter["functions"][number] {
    return functions.find(each => each.getName() === name && each.definition.getSourceFile().fileName.includes(FOLDER))!
}

export function emitHelper(emitter: StockEmitter, name: string): Value {
    return helperNamed(emitter, name).emit(emitter.writer)
}

/** Puts it into the program, for a pass to call. */
export function helperIndex(emitter: StockEmitter, name: string): number {
    return emitter.getFunctionProc(helperNamed(emitter, name)).index
}

export function emitHelperCall(emitter: StockEmitter, name: string, ...values: Value[]): Value {
    emitter.writer.emitCall(emitHelper(emitter, name), ...values)
    return emitter.retVal()
}
