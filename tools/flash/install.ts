// Gets from whatever is plugged in to a board that runs the right runtime.
import { setTimeout as sleep } from "node:timers/promises"
import { InputError } from "../../support/input-error"
import { CONTROL_SERVICE } from "../serial/frame"
import { Board, CONTROL } from "../serial/board"
import { Connection } from "../serial/connection"
import { versionMismatch } from "../serial/deploy"
import { boardPorts, choosePort, listPorts, NoBoardError, type PortInfo } from "../serial/port"
import { findEsptool, writeWithEsptool } from "./esptool"
import { copyToDrive, findPicoDrive } from "./pico-drive"
import { obtainRuntime, otherBoard, type Platform, readBinary, type RuntimeOptions } from "./runtime"
import { blankStore } from "./store"
import { FlashImage } from "./uf2"
import { chooseSocket, socketAdvice } from "./usb-socket"

const COME_BACK_MS = 30_000
const POLL_MS = 200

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
}

/** The board if it can run the program, and else what it has in place of the right runtime. */
async function inspect(
    port: string,
    platform: Platform,
    bytecode: Uint8Array,
    waitMs?: number,
): Promise<Board | string> {
    const connection = await Connection.open(port)
    let found: Board | string = "has no DeviceScript runtime"
    try {
        const board = await Board.find(connection, waitMs)
        if (!board) return found
        const other = otherBoard(platform, (await board.read(CONTROL_SERVICE, CONTROL.productId)).readUInt32LE())
        if (other) {
            throw new InputError(
                `the board on ${port} has the runtime for ${other}, whose pins differ from those of ${platform.board}. ` +
                    `Use --board ${other}, or add --reinstall if it really is a ${platform.title}.`,
            )
        }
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

/** The caller closes the board's connection. */
export async function readyBoard(platform: Platform, bytecode: Uint8Array, options: InstallOptions): Promise<Board> {
    const { log, erase, listPorts: list = listPorts } = options
    const isPico = platform.family === "rp2040"
    if (!isPico && options.drive !== undefined)
        throw new InputError(`--drive is for a Pico; ${platform.board} takes --port`)
    const others = boardPorts(await list(), platform.family).map(({ path }) => path)
    const newPorts = async (): Promise<PortInfo[]> => (await list()).filter(({ path }) => !others.includes(path))

    const drive = isPico && (options.drive !== undefined || options.port === undefined) && findPicoDrive(options.drive)
    if (drive) {
        const runtime = await picoRuntime(platform, options)
        log(`${erase ? "erasing the store and " : ""}installing the DeviceScript runtime through ${drive}`)
        copyToDrive(drive, runtime)
        return awaitReturn(platform, bytecode, async () => options.port ?? choosePort(await newPorts(), "rp2040"))
    }

    const port = chooseSocket(platform, await list(), options.port)
    const order = erase ? "is to be erased, and to get a new runtime" : options.reinstall && "is to get a new runtime"
    if (order) await (await Connection.open(port)).close()
    const found = order || (await inspect(port, platform, bytecode))
    if (found instanceof Board) return found
    if (isPico) {
        throw new InputError(
            `the board on ${port} ${found}. To install one, hold its BOOTSEL button while you plug it in, and run this ` +
                "again without --port. If its drive, RPI-RP2, is not found, mount it and name it with --drive.",
        )
    }
    const esptool = await findEsptool(options.esptool)
    const runtime = await obtainRuntime(platform, options)
    log(`the board on ${port} ${found}; installing it with esptool, which takes up to a minute`)
    await writeWithEsptool(esptool, platform, port, runtime, { erase })
    return awaitReturn(platform, bytecode, async () => boardPorts(await newPorts(), "esp32")[0]?.path ?? port)
}
