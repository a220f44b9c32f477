import { type DebugInfo, stockCompiler } from "./internals"

export interface ProgramDebug extends DebugInfo {
    /** The image's functions, by their index. Then, with a size of 0, each that is only found inlined in others. */
    functions: DebugInfo["functions"]
    /** `isLibrary` marks weensy's own files. */
    sources: (DebugInfo["sources"][number] & { isLibrary?: boolean })[]
    /** From each program counter up to the next, the positions of the calls that were inlined there, innermost first. */
    inlinedCalls?: [pc: number, ...positions: number[]][]
}

/** Compiled firmware. */
export interface Program {
    bytecode: Uint8Array
    debug: ProgramDebug
    /** Absolute paths of the source files on disk, for watching. */
    sources: string[]
    /** Each as `file:line: warning: …`. */
    warnings: string[]
}

export interface SourceLine {
    /** `file:line`. */
    text: string
    /** Neither in weensy nor in DeviceScript's own library. */
    isUsers: boolean
}

/**
 * Where a program counter from an error's stack, which points one past its opcode, was written. For code that was
 * inlined, the calls that led there follow, innermost first.
 */
export function sourceLines({ debug }: Program, pc: number): SourceLine[] {
    const map = stockCompiler().SrcMapResolver.from(debug)
    const callers = debug.inlinedCalls?.findLast(([start]) => start < pc)?.slice(1) ?? []
    return [map.resolvePc(pc - 1)[0], ...callers].flatMap(position => {
        const place = map.resolvePos(position)
        if (!place) return []
        const { path, isLibrary } = place.src as ProgramDebug["sources"][number]
        return { text: `${path}:${place.line}`, isUsers: !isLibrary && !path.includes("node_modules/") }
    })
}

/** `file:line` of a program counter from an error's stack. */
export function sourceLine(program: Program, pc: number): string | undefined {
    return sourceLines(program, pc)[0]?.text
}

/** Where the last opcode ends, which the VM's 16-bit program counter limits to 64 KB. */
export function codeBytes(program: Program): number {
    return Math.max(...program.debug.functions.map(({ startpc, size }) => startpc + size))
}
