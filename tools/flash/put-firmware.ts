// Puts a firmware on a board that has the runtime, with its settings, and sees it start.
import { setTimeout as sleep } from "node:timers/promises"
import { hasCodeFrom } from "../compile/language/size"
import type { Program } from "../compile/program"
import { type BoardSettings, SETTINGS_FILE } from "../project/network-settings"
import type { Board } from "../serial/board"
import {
    addNetwork,
    deploy,
    mendStore,
    ProgramErasedError,
    programHash,
    startProgram,
    writeSettings,
} from "../serial/deploy"
import { BoardSources, rememberProgram } from "../serial/sources"
import { StartWatch } from "../serial/start-watch"
import { writeUpdateKey } from "../update/enable"

/** Time for the tree to start, and for each sensor to be read once. */
const WATCH_MS = 4000
/** Seconds since 1970, from which src/clock/flashing.ts sets a clock chip. */
export const TIME_SETTING = "FLASHED_AT"

export interface Delivery extends BoardSettings {
    root: string
    program: Program
    /** Without one, the board takes no updates over the network. */
    updateKey?: string
    log(line: string): void
}

async function storeSettings(board: Board, { settings, wifi, log }: Delivery): Promise<void> {
    await writeSettings(board, settings)
    const hasJoined = wifi && (await addNetwork(board, wifi.ssid, wifi.password))
    if (wifi && !hasJoined) log("warning: the board reports no Wi-Fi, so it has not been given the network")
    if (hasJoined || Object.values(settings).some(value => value.length > 0))
        log(`stored the settings of ${SETTINGS_FILE}`)
}

function storeTime(board: Board, program: Program): Promise<void> {
    const seconds = hasCodeFrom(program, "clock/flashing.ts") ? String(Math.round(Date.now() / 1000)) : ""
    return writeSettings(board, { [TIME_SETTING]: Buffer.from(seconds) })
}

async function startAndWatch(board: Board, { root, program, log }: Delivery): Promise<string | undefined> {
    const sources = new BoardSources(root)
    sources.choose(programHash(program.bytecode), program)
    const watch = new StartWatch(sources, log)
    const { lines } = await startProgram(board)
    board.connection.on("line", line => watch.takeLine(line)).on("frame", frame => watch.takeFrame(frame))
    for (const line of lines) watch.takeLine(line)
    await sleep(WATCH_MS)
    // Silence proves nothing unless the board is still there to speak.
    await board.uptimeMs()
    return watch.failure
}

async function attempt(board: Board, delivery: Delivery): Promise<string | undefined> {
    const { program, log } = delivery
    if (!(await deploy(board, program.bytecode))) log("it holds this program already")
    await storeSettings(board, delivery)
    await writeUpdateKey(board, delivery.updateKey)
    await storeTime(board, program)
    return startAndWatch(board, delivery)
}

/** Gives what keeps the firmware from running, if anything does. */
export async function putFirmware(board: Board, delivery: Delivery): Promise<string | undefined> {
    rememberProgram(delivery.root, delivery.program)
    try {
        return await attempt(board, delivery)
    } catch (error) {
        if (!(error instanceof ProgramErasedError)) throw error
    }
    delivery.log(
        "this board erases its program at every boot, as a power cut has torn a write to its store. " +
            "What it had stored is lost; mending the store, and deploying again",
    )
    await mendStore(board)
    return attempt(board, delivery)
}
