// What takes the room in a program's code.
import { stockCompiler } from "../internals"
import { codeBytes, type Program } from "../program"
import { NO_OPTIMIZE } from "../switches"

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

export interface Share {
    /** A feature of weensy, or a file of the user's. */
    name: string
    bytes: number
    isUsers: boolean
}

function ownerOf(path: string, { debug }: Program): Omit<Share, "bytes"> {
    if (path.includes("node_modules/@devicescript/")) return { name: "DeviceScript's own library", isUsers: false }
    if (!debug.sources.find(source => source.path === path)?.isLibrary) return { name: path, isUsers: true }
    const inside = path.replace(/^(.*\/)?src\//, "")
    const feature = FEATURES.find(([start]) => inside.startsWith(start))?.[1]
    return { name: feature ?? inside.replace(/\.ts$/, "").replace("drivers/", "driver: "), isUsers: false }
}

/** The source map has three numbers for each stretch of code; the first and the last are steps in position and address. */
function bytesByFile(program: Program): Map<string, number> {
    const { srcmap } = program.debug
    const map = stockCompiler().SrcMapResolver.from(program.debug)
    const bytes = new Map<string, number>()
    for (let at = 0, position = 0, address = 0; at < srcmap.length; at += 3) {
        position += srcmap[at]
        address += srcmap[at + 2]
        const length = srcmap[at + 5] ?? codeBytes(program) - address
        const path = map.resolvePos(position)?.src.path
        if (path !== undefined) bytes.set(path, (bytes.get(path) ?? 0) + length)
    }
    return bytes
}

/** Whether any of the program's code is from a file of the library, given by its path from `src/`. */
export function hasCodeFrom(program: Program, file: string): boolean {
    return [...bytesByFile(program)].some(([path, bytes]) => bytes > 0 && path.endsWith(`src/${file}`))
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
    const functions = program.debug.functions.filter(({ size }) => size > 0)
    listed.push({ name: `the table of ${functions.length} functions`, bytes: tableBytes, isUsers: false })
    return listed.sort((first, second) => second.bytes - first.bytes)
}

/** For `weensy build --size`. */
export function shareRows(program: Program): string[] {
    const shares = codeShares(program)
    const width = Math.max(...shares.map(({ name }) => name.length))
    const rows = (heading: string, listed: Share[]): string[] => [
        `  ${heading}`,
        ...listed.map(({ name, bytes }) => `    ${name.padEnd(width)} ${String(bytes).padStart(7)}`),
    ]
    return [
        ...rows(
            "bytes of code by feature",
            shares.filter(({ isUsers }) => !isUsers),
        ),
        ...rows(
            "bytes of code by your files",
            shares.filter(({ isUsers }) => isUsers),
        ),
    ]
}

/** By how much a program is past the limit on code, and what takes the room; undefined if it fits. */
export function tooLarge(program: Program): string | undefined {
    const bytes = codeBytes(program)
    if (bytes < CODE_LIMIT_BYTES) return undefined
    const largest = codeShares(program)
        .slice(0, MOST_SHARES_IN_MESSAGE)
        .map(share => `${share.name} ${share.bytes}`)
    const advice = process.env[NO_OPTIMIZE]
        ? "It is smaller without --no-optimize"
        : '"weensy build --size" lists them all'
    return `the program has ${bytes} bytes of code, ${bytes - CODE_LIMIT_BYTES + 1} more than a board can run. The most go to: ${largest.join(", ")}. ${advice}`
}
