import { type DebugInfo, stockCompiler } from "./internals"

/** Compiled firmware. */
export interface Program {
    bytecode: Uint8Array
    debug: DebugInfo
    /** Absolute paths of the source files on disk, for watching. */
    sources: string[]
}

/** `file:line` of a program counter from an error's stack, which points one past its opcode. */
export function sourceLine(program: Program, pc: number): string | undefined {
    const map = stockCompiler().SrcMapResolver.from(program.debug)
    const place = map.resolvePos(map.resolvePc(pc - 1)[0])
    return place ? `${place.src.path}:${place.line}` : undefined
}

/** Bytes of opcodes alone, which the VM's 16-bit program counter limits to 64 KB with the header. */
export function codeBytes(program: Program): number {
    return Math.max(...program.debug.functions.map(({ startpc, size }) => startpc + size))
}
