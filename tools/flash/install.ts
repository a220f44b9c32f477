// Gets from whatever is plugged in to a board that runs the right runtime.
import { setTimeout as sleep } from "node:timers/promises"
import { InputError } from "../../support/input-error"
import { CONTROL_SERVICE } from "../serial/frame"
import { Board, CONTROL } from "../serial/board"
import { Connection } from "../serial/connection"
import { versionMismatch } from "../serial/deploy"
import {
    boardPorts,
    choosePort,
    listPorts,
    NoBoardError,
    portAt,
    type PortInfo,
    SILICON_LABS,
    TooSlowError,
} from "../serial/port"
import { findEsptool, installWithEsptool } from "./esptool"
import { copyToDrive, findPicoDrive } from "./pico-drive"
import {
    checkNotOtherBoard,
    obtainRuntime,
    type Platform,
    readBinary,
    type RuntimeOptions,
    withoutLogPin,
} from "./runtime"
import { blankStore } from "./store"
import { type StoreFiller, writeThroughLoader } from "./through-loader"
import { FlashImage } from "./uf2"
import { chooseSocket, socketAdvice } from "./usb-socket"

const COME_BACK_MS = 30_000
/** A board behind a serial chip keeps its port, and needs only to boot. */
const BOOT_MS = 10_000
const POLL_MS = 200
const NO_RUNTIME = "has no DeviceScript runtime, or does not answer"

export interface InstallOptions extends RuntimeOptions {
    port?: string
    drive?: string
    esptool?: string
    /** Installs the runtime even if the board has one. */
    reinstall?: boolean
    /** Installs the runtime, and erases all that the board has stored. */
    erase?: boolean
    log(line: string): void
    listPorts?(): Promise<PortInfo[]>
    /** For the store of an ESP32, where it has to be written through the loader. */
    fillStore?: StoreFiller
    /** Why the store has to be, if it has. `board` is the one that answers, if any does. */
    whyLoader?(board?: Board): Promise<string | undefined>
}

interface Ports {
    before: PortInfo[]
    /** Those that have appeared since. */
    added(): Promise<PortInfo[]>
}

/** All is written, but the computer cannot hear the runtime. */
export class NoLinkError extends InputError {}

/** The board if it can run the program, and else what it has in place of the right runtime. */
async function inspect(
    port: string,
    platform: Platform,
    bytecode: Uint8Array,
    waitMs?: number,
): Promise<Board | string> {
    const connection = await Connection.open(port)
    let found: Board | string = NO_RUNTIME
    try {
        const board = await Board.find(connection, waitMs)
        if (!board) return found
        checkNotOtherBoard(platform, port, (await board.read(CONTROL_SERVICE, CONTROL.productId)).readUInt32LE())
        return (found = (await versionMismatch(board, bytecode)) ?? board)
    } finally {
        if (typeof found === "string") await connection.close()
    }
}

/** With a new runtime, a board leaves the bus and comes back, perhaps on another port. */
async function awaitReturn(platform: Platform, bytecode: Uint8Array, locate: () => Promise<string>): Promise<Board> {
    for (let waitedMs = 0; ; waitedMs += POLL_MS) {
        await sleep(POLL_MS)
        let problem: string
        try {
            const found = await inspect(await locate(), platform, bytecode, COME_BACK_MS)
            if (found instanceof Board) return found
            problem = `it ${found}`
        } catch (error) {
            // For a moment, the system's own services hold a new port and have yet to set its permissions.
            if (!(error instanceof InputError)) throw error
            if (waitedMs < COME_BACK_MS) continue
            problem = error instanceof NoBoardError ? "its port does not appear" : error.message
        }
        throw new InputError(
            `the runtime is written, but the board has not come back: ${problem}\nPlug it in again with no button held, and retry.${socketAdvice(platform)}`,
        )
    }
}

async function picoRuntime(platform: Platform, options: InstallOptions): Promise<Uint8Array> {
    const file = await obtainRuntime(platform, options)
    if (!options.erase) return readBinary(file)
    const image = FlashImage.fromUf2(readBinary(file), file)
    image.write(platform.storeAt, blankStore(platform.storePages))
    return image.toUf2()
}

/** A classic ESP32 talks at 1.5 Mbaud, which a plain CP2102 cannot on Linux. A CP2102N can, and has the same ids. */
function mayBeTooSlow({ chip }: Platform, { vendorId = SILICON_LABS }: PortInfo): boolean {
    return chip === "esp32" && vendorId.toLowerCase() === SILICON_LABS
}

function unlessTooSlow(error: unknown): string {
    if (error instanceof TooSlowError) return NO_RUNTIME
    throw error
}

/** Why the runtime is to be installed whatever the board has, if it is. */
function orderOf({ erase, reinstall }: InstallOptions): string | undefined {
    if (erase) return "is to be erased, and to get a new runtime"
    return reinstall ? "is to get a new runtime" : undefined
}

async function readyPico(
    platform: Platform,
    bytecode: Uint8Array,
    options: InstallOptions,
    ports: Ports,
): Promise<Board> {
    const drive = (options.drive !== undefined || options.port === undefined) && findPicoDrive(options.drive)
    if (drive) {
        const runtime = await picoRuntime(platform, options)
        options.log(
            `${options.erase ? "erasing the store and " : ""}installing the DeviceScript runtime through ${drive}`,
        )
        copyToDrive(drive, runtime)
        return awaitReturn(platform, bytecode, async () => options.port ?? choosePort(await ports.added(), "rp2040"))
    }
    const port = chooseSocket(platform, ports.before, options.port)
    const order = orderOf(options)
    if (order) await (await Connection.open(port)).close()
    const found = order ?? (await inspect(port, platform, bytecode))
    if (found instanceof Board) return found
    throw new InputError(
        `the board on ${port} ${found}. To install one, hold its BOOTSEL button while you plug it in, and run this ` +
            "again without --port. If its drive, RPI-RP2, is not found, mount it and name it with --drive.",
    )
}

async function readyEsp32(
    platform: Platform,
    bytecode: Uint8Array,
    options: InstallOptions,
    ports: Ports,
): Promise<Board> {
    const { log, whyLoader, fillStore } = options
    if (options.drive !== undefined) throw new InputError(`--drive is for a Pico; ${platform.board} takes --port`)
    const port = portAt(ports.before, chooseSocket(platform, ports.before, options.port))
    const locate = async (): Promise<string> => boardPorts(await ports.added(), "esp32")[0]?.path ?? port.path
    const comeBack = (): Promise<Board | string> =>
        mayBeTooSlow(platform, port)
            ? inspect(port.path, platform, bytecode, BOOT_MS).catch(unlessTooSlow)
            : awaitReturn(platform, bytecode, locate)

    let found = orderOf(options) ?? (await inspect(port.path, platform, bytecode).catch(unlessTooSlow))
    let { erase, reinstall } = options
    if (typeof found === "string" && options.esptool !== undefined) {
        const esptool = await findEsptool(options.esptool)
        const file = await obtainRuntime(platform, options)
        log(`the board on ${port.path} ${found}; installing it with esptool, which takes up to a minute`)
        await installWithEsptool(esptool, platform, port.path, file, { erase })
        erase = reinstall = false
        found = await comeBack()
    }
    const reason = await whyLoader?.(found instanceof Board ? found : undefined)
    if (found instanceof Board) {
        if (!reason) return found
        await found.connection.close()
    }

    const runtime = withoutLogPin(platform, readBinary(await obtainRuntime(platform, options)))
    log(`the board on ${port.path} ${found instanceof Board ? reason : found}; starting the loader in its ROM`)
    const job = { port: { ...port, path: await locate() }, runtime, bytecode, erase, reinstall, log }
    await writeThroughLoader(platform, reason || mayBeTooSlow(platform, port) ? { ...job, fillStore } : job)
    found = await comeBack()
    if (found instanceof Board) return found
    throw new NoLinkError(
        `the board on ${port.path} cannot be heard at the runtime's speed, as is usual with a plain CP2102 serial chip on Linux`,
    )
}

/** The caller closes the board's connection. */
export async function readyBoard(platform: Platform, bytecode: Uint8Array, options: InstallOptions): Promise<Board> {
    const list = options.listPorts ?? listPorts
    const before = await list()
    const added = async (): Promise<PortInfo[]> =>
        (await list()).filter(({ path }) => !before.some(port => port.path === path))
    return (platform.family === "rp2040" ? readyPico : readyEsp32)(platform, bytecode, options, { before, added })
}
