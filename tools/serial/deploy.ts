// Puts a program and its settings on a board through the runtime's manager service, and starts it from a reset.
// A stopped program leaves its pins driven, and the cable may come out at any moment. So nothing here stops a running
// program unless the same frame resets the board or starts the program again.
import { createHash } from "node:crypto"
import { setTimeout as sleep } from "node:timers/promises"
import { InputError } from "../../support/input-error"
import { type Packet, SET_REGISTER } from "./frame"
import { type Board, MANAGER, SERVICES, SETTINGS } from "./board"
import { isProgramStart } from "./lifecycle"

const PIPE = { service: 0x3e, portShift: 7, counterMask: 0x1f, close: 0x20 }
/** The manager takes multiples of 32 bytes. */
const CHUNK_BYTES = 224
/** The manager answers a deployment only after it has erased the flash, and starts over when asked again. */
const ERASE_MS = 4000
const ATTEMPTS = 3
const WIFI_ADD_NETWORK = 0x81
/** The runtime starts its program 1.1 s after a reset. */
const NOT_YET_STARTED_MS = 1000
const START_MS = 15_000
const POLL_MS = 10
/** A reset shows only if the uptime before it was longer than a boot takes. */
const OUTLAST_BOOT_MS = 3000
const BYTECODE_VERSION_AT = 8
const ERASE_ADVICE = 'Erase it with "weensy flash --board NAME --erase".'
/** More in all than the largest directory of a store holds. */
const FILLER = { key: "~filler", bytes: 200, writes: 90 }

/** The board had a program, and after a reset it has none. */
export class ProgramErasedError extends InputError {}

/** What stands for a deleted setting, as a write of no bytes aborts an ESP32. src/store/settings.ts reads it as none. */
export const NO_VALUE = Buffer.from("null")

export function programHash(bytecode: Uint8Array): string {
    return createHash("sha256").update(bytecode).digest("hex")
}

export async function heldProgramHash(board: Board): Promise<string> {
    return (await board.read(board.manager, MANAGER.sha256)).toString("hex")
}

/** Why the board's runtime cannot run this bytecode, if it cannot. */
export async function versionMismatch(board: Board, bytecode: Uint8Array): Promise<string | undefined> {
    const [, , minor, major] = await board.read(board.manager, MANAGER.version)
    const [, , neededMinor, neededMajor] = bytecode.subarray(BYTECODE_VERSION_AT)
    if (major === neededMajor && minor >= neededMinor) return undefined
    return `has version ${major}.${minor} of the DeviceScript runtime, and the program needs ${neededMajor}.${neededMinor}`
}

export async function hasProgram(board: Board): Promise<boolean> {
    return (await board.read(board.manager, MANAGER.size)).readUInt32LE() > 0
}

function switching(board: Board, register: number, isOn: boolean): Packet {
    return { service: board.manager, command: SET_REGISTER | register, data: Uint8Array.of(Number(isOn)) }
}

/** Until the next reset. A program that runs goes on. */
function preventStart(board: Board): Promise<void> {
    return board.tellAtOnce([switching(board, MANAGER.autostart, false)])
}

export function allowStart(board: Board): Promise<void> {
    return board.tellAtOnce([switching(board, MANAGER.autostart, true)])
}

/** Gives the uptime after it, or undefined if the board does not reset. */
async function reset(board: Board, first?: Packet[], onSilent?: () => void): Promise<number | undefined> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        const uptimeMs = await board.reset(first, onSilent)
        if (uptimeMs !== undefined) return uptimeMs
    }
}

/** For a write to the store, which a reset may have undone although it was acknowledged. Then it is made again. */
export async function steadily<Result>(board: Board, write: () => Promise<Result>): Promise<Result> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        await sleep(Math.max(0, OUTLAST_BOOT_MS - (await board.uptimeMs())))
        const resets = await board.countUnaskedResets()
        const result = await write()
        if ((await board.countUnaskedResets()) === resets) return result
    }
    throw new InputError(
        `the board on ${board.connection.name} resets itself whenever it stores a setting. Try another cable, ` +
            `or a stronger supply. If that does not help, its store may be damaged. ${ERASE_ADVICE}`,
    )
}

/** Leaves no pin driven. A reset alone would not do: the program can be up again, and switching, before its port is. */
export async function removeProgram(board: Board): Promise<void> {
    if (!(await hasProgram(board))) return
    const deployNothing = { service: board.manager, command: MANAGER.deploy, data: new Uint8Array(4) }
    const { name } = board.connection
    if ((await reset(board, [deployNothing])) === undefined)
        throw new InputError(`the board on ${name} does not reset. Plug it in again, and retry.`)
    if (await hasProgram(board))
        throw new InputError(`the store of the board on ${name} has no room for a program. ${ERASE_ADVICE}`)
}

/** Leaves no program running and no pin driven. False if the program was up before the port, and had to be erased. */
export async function stopProgram(board: Board): Promise<boolean> {
    const hasReset = (await reset(board)) !== undefined
    await preventStart(board)
    if (hasReset && (await board.uptimeMs()) < NOT_YET_STARTED_MS) return true
    await removeProgram(board)
    return false
}

async function sendProgram(board: Board, bytecode: Uint8Array, onProgress?: (share: number) => void): Promise<void> {
    const size = new Uint8Array(Uint32Array.of(bytecode.length).buffer)
    const port = (await board.ask(board.manager, MANAGER.deploy, size, ERASE_MS)).readUInt16LE()
    let counter = 0
    const next = (): number => (port << PIPE.portShift) | (counter++ & PIPE.counterMask)
    for (let start = 0; start < bytecode.length; start += CHUNK_BYTES) {
        await board.tell(PIPE.service, next(), bytecode.subarray(start, start + CHUNK_BYTES))
        onProgress?.(Math.min(1, (start + CHUNK_BYTES) / bytecode.length))
    }
    await board.tell(PIPE.service, next() | PIPE.close)
}

/** Leaves the program on the board, checked. False if it was there already: then it is left alone, and may be running. */
export async function deploy(
    board: Board,
    bytecode: Uint8Array,
    onProgress?: (share: number) => void,
): Promise<boolean> {
    const wanted = programHash(bytecode)
    if ((await heldProgramHash(board)) === wanted) return false
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        await removeProgram(board)
        await preventStart(board)
        await sendProgram(board, bytecode, onProgress)
        if ((await heldProgramHash(board)) === wanted) return true
    }
    await removeProgram(board)
    throw new InputError(
        `the program arrives damaged on ${board.connection.name}, so the board now has none. Try another cable or USB socket.`,
    )
}

/** Empty for a key that is not there, or was deleted. */
export async function readSetting(board: Board, key: string): Promise<Buffer> {
    const service = board.service(SERVICES.settings)
    if (service === undefined) return Buffer.alloc(0)
    const name = Buffer.from(`${key}\0`)
    let answer: Buffer
    // A late answer can be for the key before.
    do answer = await board.ask(service, SETTINGS.get, Buffer.from(key))
    while (!answer.subarray(0, name.length).equals(name))
    const value = answer.subarray(name.length)
    return value.equals(NO_VALUE) ? Buffer.alloc(0) : value
}

/** The data of the command that sets a key. An empty value deletes it. */
export function settingEntry(key: string, value: Uint8Array): Buffer {
    return Buffer.concat([Buffer.from(`${key}\0`), value.length > 0 ? value : NO_VALUE])
}

/** An empty value deletes its key. Each is read back, as a full store drops a write in silence. */
export async function writeSettings(board: Board, settings: Record<string, Uint8Array>): Promise<void> {
    const service = board.service(SERVICES.settings)
    if (service === undefined) return
    for (const [key, value] of Object.entries(settings)) {
        const wanted = NO_VALUE.equals(value) ? new Uint8Array() : value
        const isStored = async (): Promise<boolean> => (await readSetting(board, key)).equals(wanted)
        if (await isStored()) continue
        await steadily(board, () => board.tell(service, SETTINGS.set, settingEntry(key, value)))
        if (!(await isStored()) && !(await isStored())) {
            throw new InputError(`the board's store has no room for the setting ${key}. ${ERASE_ADVICE}`)
        }
    }
}

/**
 * For a board that erases its program at every boot. The store has two directories. When the newer is the second and
 * is torn, the runtime formats only the first, and so meets the torn one again. Once the first is full, though, it
 * moves to the second, and erases that on the way.
 */
export async function mendStore(board: Board): Promise<void> {
    for (let write = 0; write < FILLER.writes; write++)
        await writeSettings(board, { [FILLER.key]: Buffer.alloc(FILLER.bytes, write) })
    await writeSettings(board, { [FILLER.key]: new Uint8Array() })
}

/** False if the board has no radio. An ESP32 must be given a password, as it would store an empty one, and abort. */
export async function addNetwork(board: Board, ssid: string, password: string): Promise<boolean> {
    const service = board.service(SERVICES.wifi)
    if (service === undefined) return false
    await steadily(board, () => board.tell(service, WIFI_ADD_NETWORK, Buffer.from(`${ssid}\0${password}\0`)))
    return true
}

function restartInPlace(board: Board): Promise<void> {
    return board.tellAtOnce([
        switching(board, MANAGER.autostart, true),
        switching(board, MANAGER.running, false),
        switching(board, MANAGER.running, true),
    ])
}

export interface Start {
    /** On the clock of `performance.now`. */
    atMs: number
    /** The log from the start until now. Listen for more without returning to the event loop. */
    lines: string[]
}

/**
 * Starts the program from a reset. Only a reset applies a program's hardware settings, and the firmware takes
 * a start long after power-on for the sequel of a panic.
 */
export async function startProgram(board: Board): Promise<Start> {
    const { connection } = board
    let start: Start | undefined
    const listen = (line: string): void => {
        // Noise can take the line that marks the start, but what the program prints shows it too.
        if (isProgramStart(line) || (!start && line.startsWith("> "))) start = { atMs: performance.now(), lines: [] }
        start?.lines.push(line)
    }
    connection.on("line", listen)
    try {
        // A board keeps its log until a host asks, so what it has said so far is of an earlier start.
        const uptimeMs = await reset(board, [], () => (start = undefined))
        if (uptimeMs === undefined || uptimeMs < NOT_YET_STARTED_MS) start = undefined
        if (!(await hasProgram(board))) {
            throw new ProgramErasedError(
                `the board on ${connection.name} erases its program at every boot, as its store is damaged. ${ERASE_ADVICE}`,
            )
        }
        if (uptimeMs === undefined) await restartInPlace(board)
        for (let waitedMs = 0; !start && waitedMs < START_MS; waitedMs += POLL_MS) await sleep(POLL_MS)
    } finally {
        connection.off("line", listen)
    }
    if (start) return start
    throw new InputError(
        `the program is on the board, but did not start. Plug the board in again, and look at "weensy monitor".`,
    )
}
