// Functions in src/language, which compiled code may call without the program importing them.
import { readFileSync } from "node:fs"
import type { StockEmitter, Value } from "./stock"

const FOLDER = "node_modules/@devicescript/core/src/weensy"
const FILES = ["mended.ts", "baking.ts"]

/** The compiler starts from each declaration file in its core's folder. */
export function helperFiles(): Record<string, string> {
    const files: Record<string, string> = {
        [`${FOLDER}/helpers.d.ts`]: FILES.map(file => `/// <reference path="${file}" />`).join("\n"),
    }
    for (const file of FILES) {
        files[`${FOLDER}/${file}`] = readFileSync(new URL(`../../../src/language/${file}`, import.meta.url), "utf8")
    }
    return files
}

export function emitHelper(emitter: StockEmitter, name: string): Value {
    const helper = emitter.functions.find(
        each => each.getName() === name && each.definition.getSourceFile().fileName.includes(FOLDER),
    )
    return helper!.emit(emitter.writer)
}

export function emitHelperCall(emitter: StockEmitter, name: string, ...values: Value[]): Value {
    emitter.writer.emitCall(emitHelper(emitter, name), ...values)
    return emitter.retVal()
}
