// What takes the room in a program's code.
import { stockCompiler } from "../internals"
import { codeBytes, type Program } from "../program"
import { libraryPath } from "./files"

/** The last opcode must lie before this byte, as the VM's program counter has 16 bits. */
export const CODE_LIMIT_BYTES = 64 * 1024
const MOST_SHARES_IN_MESSAGE = 6

/** By the start of a path from weensy's `src/`; the first that fits. Any other folder goes by its name. */
const FEATURES: [path: string, feature: string][] = [
    ["kernel/", "actors"],
    ["otp/", "supervisors"],
    ["store/", "stored state"],
    ["firmware/", "boot and safe mode"],
    ["parts/", "sensors, outputs and alerts"],
    ["psi/target/", "targets"],
    ["psi/", "needs and actions"],
    ["net/", "network"],
    ["clock/", "time of day"],
    ["testing/", "the simulator's probe"],
]
const LIBRARY_FOLDERS = /(?:^|\/)src\/((?:kernel|otp|store|firmware|parts|psi|net|clock|drivers|testing)\/.*)/

export interface Share {
    /** A feature of weensy, or a file of the user's. */
    name: string
    bytes: number
    isUsers: boolean
}

function ownerOf(path: string, program: Program): Omit<Share, "bytes"> {
    if (path.includes("node_modules/@devicescript/")) return { name: "DeviceScript's own library", isUsers: false }
    const inside = LIBRARY_FOLDERS.exec(path)?.[1]
    const isLibrary = inside && program.sources.some(source => libraryPath(source.replaceAll("\\", "/")) === inside)
    if (!isLibrary) return { name: path, isUsers: true }
    const feature = FEATURES.find(([start]) => inside.startsWith(start))?.[1]
    return { name: feature ?? inside.replace(/\.ts$/, "").replace("drivers/", "driver: "), isUsers: false }
}

/** The bytes of code of each source file. The source map has a position, a length and an address for each stretch, as differences. */
function bytesByFile(program: Program): Map<string, number> {
    const { srcmap } = program.debug
    const map = stockCompiler().SrcMapResolver.from(program.debug)
    const bytes = new Map<string, number>()
    for (let at = 0, position = 0, address = 0; at < srcmap.length; at += 3) {
        position += srcmap[at]
        address += srcmap[at + 2]
        const length = srcmap[at + 5] ?? codeEnd(program) - address
        const path = map.resolvePos(position)?.src.path
        if (path !== undefined) bytes.set(path, (bytes.get(path) ?? 0) + length)
    }
    return bytes
}

/** The largest first. They add up to the program's code. */
export function codeShares(program: Program): Share[] {
    const shares = new Map<string, Share>()
    for (const [path, bytes] of bytesByFile(program)) {
        const owner = ownerOf(path, program)
        shares.set(owner.name, { ...owner, bytes: bytes + (shares.get(owner.name)?.bytes ?? 0) })
    }
    const listed = [...shares.values()].filter(({ bytes }) => bytes > 0)
    const tableBytes = codeBytes(program) - listed.reduce((sum, { bytes }) => sum + bytes, 0)
    listed.push({ name: `the table of ${program.debug.functions.length} functions`, bytes: tableBytes, isUsers: false })
    return listed.sort((first, second) => second.bytes - first.bytes)
}

/** By how much a program is past the limit on code, and what takes the room; undefined if it fits. */
export function tooLarge(program: Program): string | undefined {
    const bytes = codeEnd(program)
    if (bytes < CODE_LIMIT_BYTES) return undefined
    const largest = codeShares(program)
        .slice(0, MOST_SHARES_IN_MESSAGE)
        .map(share => `${share.name} ${share.bytes}`)
    return `the program has ${bytes} bytes of code, ${bytes - CODE_LIMIT_BYTES + 1} more than a board can run. The most go to: ${largest.join(", ")}. "weensy build --size" lists them all`
}

/** From the image's header, where the second section holds the opcodes. */
function codeEnd({ bytecode }: Program): number {
    const header = Buffer.from(bytecode.subarray(0, 48))
    return header.readUInt32LE(40) + header.readUInt32LE(44)
}
