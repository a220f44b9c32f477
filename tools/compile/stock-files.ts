// The two files that `devs build` writes, from which the other stock commands run, list and explain a program.
import { join } from "node:path"
import { writeFile } from "../../support/write-file"
import type { Program } from "./program"

const FOLDER = ".devicescript/bin"

export function writeStockFiles(root: string, { bytecode, debug }: Program): void {
    // The passes share slots among variables, so none has a name.
    const functions = debug.functions.filter(({ size }) => size > 0).map(each => ({ ...each, users: [], slots: [] }))
    const binary = { hex: Buffer.from(bytecode).toString("hex") }
    writeFile(join(root, FOLDER, "bytecode.devs"), bytecode)
    writeFile(join(root, FOLDER, "bytecode-dbg.json"), JSON.stringify({ ...debug, functions, globals: [], binary }))
}
