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
    readSetting,
    startProgram,
    writeSettings,
} from "../serial/deploy"
import { BoardSources, rememberProgram } from "../serial/sources"
import { StartWatch } from "../serial/start-watch"
import { KEY_SETTING, writeUpdateKey } from "../update/enable"
import { OPEN_NETWORK_SETTING, storeEntries, type Wifi } from "./settings"
import type { Entries } from "./store"

/** Time for the tree to start, and for each sensor to be read once. */
const WATCH_MS = 4000
/** Seconds since 1970, from which src/clock/flashing.ts sets a clock chip. */
export const TIME_SETTING = "FLASHED_AT"
const UPDATE_ADDRESS_KEY = "wssk_connstr"
/** What the runtime logs at boot if its board's definition has that pin. */
const HAS_LOG_PIN = /log\.pinTX at GPIO/

export interface Delivery extends BoardSettings {
    root: string
    program: Program
    /** Without one, the board takes no updates over the network. */
    updateKey?: string
    log(line: string): void
}

/** Whether the board was given this network, which has no password, through its loader. */
export async function hasOpenNetwork(board: Board, { ssid, password }: Wifi): Promise<boolean> {
    return password === "" && (await readSetting(board, OPEN_NETWORK_SETTING)).toString() === JSON.stringify(ssid)
}

async function storeSettings(board: Board, { settings, wifi, log }: Delivery): Promise<void> {
    await writeSettings(board, settings)
    if (wifi?.password) await writeSettings(board, { [OPEN_NETWORK_SETTING]: new Uint8Array() })
    const hasJoined =
        wifi && ((await hasOpenNetwork(board, wifi)) || (await addNetwork(board, wifi.ssid, wifi.password)))
    if (wifi && !hasJoined) log("warning: the board reports no Wi-Fi, so it has not been given the network")
    if (hasJoined || Object.values(settings).some(value => value.length > 0))
        log(`stored the settings of ${SETTINGS_FILE}`)
}

function timeSetting(program: Program): Entries {
    const seconds = hasCodeFrom(program, "clock/flashing.ts") ? String(Math.round(Date.now() / 1000)) : ""
    return { [TIME_SETTING]: Buffer.from(seconds) }
}

/** What `putFirmware` would make of a store's entries, for a board that is written through its loader. */
export function entriesAfter(before: Entries, { program, settings, wifi, updateKey = "" }: Delivery): Entries {
    const openNetwork = wifi && { [OPEN_NETWORK_SETTING]: Buffer.from(wifi.password ? "" : JSON.stringify(wifi.ssid)) }
    const own = { [KEY_SETTING]: Buffer.from(updateKey), ...timeSetting(program), ...openNetwork }
    return storeEntries(
        { settings: { ...settings, ...own }, wifi },
        { ...before, [UPDATE_ADDRESS_KEY]: new Uint8Array() },
    )
}

async function startAndWatch(board: Board, { root, program, log }: Delivery): Promise<string | undefined> {
    const sources = new BoardSources(root)
    sources.choose(programHash(program.bytecode), program)
    const watch = new StartWatch(sources, log)
    const resets = await board.countUnaskedResets()
    if (resets > 0) log("warning: the board reset itself while it was flashed; check its cable and its supply")
    let hasLogPin = false
    board.connection.on("line", line => (hasLogPin ||= HAS_LOG_PIN.test(line)))
    const { lines } = await startProgram(board)
    if (hasLogPin)
        log("warning: this runtime copies its log to a pin, which stalls the firmware; flash once with --reinstall")
    board.connection.on("line", line => watch.takeLine(line)).on("frame", frame => watch.takeFrame(frame))
    for (const line of lines) watch.takeLine(line)
    await sleep(WATCH_MS)
    // Silence proves nothing unless the board is still there to speak.
    if ((await board.countUnaskedResets()) > resets) watch.fail("the board reset itself; check its power supply")
    return watch.failure
}

async function attempt(board: Board, delivery: Delivery): Promise<string | undefined> {
    const { program, log } = delivery
    if (!(await deploy(board, program.bytecode))) log("it holds this program already")
    await storeSettings(board, delivery)
    await writeUpdateKey(board, delivery.updateKey)
    await writeSettings(board, timeSetting(program))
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
