// `weensy flash`: from a project to a board that is seen to run it.
import { setTimeout as sleep } from "node:timers/promises"
import { buildForBoard } from "../sim/trial/build"
import { SETTINGS_FILE } from "../tools/project/network-settings"
import { loadProject } from "../tools/project/project"
import type { Board } from "../tools/serial/board"
import { addNetwork, deploy, programHash, startProgram, writeSettings } from "../tools/serial/deploy"
import { Lifecycle } from "../tools/serial/lifecycle"
import { printable } from "../support/terminal"
import { BoardSources, rememberProgram } from "../tools/serial/sources"
import { TelemetryDecoder } from "../tools/serial/telemetry"
import { settingsFor } from "../tools/flash/bundle"
import { type InstallOptions, readyBoard } from "../tools/flash/install"
import { obtainRuntime, platformOf } from "../tools/flash/runtime"

/** Time for the tree to start, and for each sensor to be read once. */
const WATCH_MS = 4000

export interface FlashOptions extends InstallOptions {
    board: string
}

/** Starts the program, and gives what kept it from running, if anything did. */
async function startAndWatch(
    board: Board,
    sources: BoardSources,
    log: (line: string) => void,
): Promise<string | undefined> {
    const decoder = new TelemetryDecoder()
    let failure: string | undefined
    // A part that is not wired up yet crashes again and again.
    const said = new Set<string>()
    const warn = (text: string): void => {
        if (!said.has(text)) log(printable(`warning: ${text}`))
        said.add(text)
    }
    const lifecycle: Lifecycle = new Lifecycle({
        onBoot() {},
        onReset: () => (failure ??= "the board reset itself; check its power supply"),
        onPanic(code) {
            const cause = lifecycle.exception ? `: ${sources.explain(lifecycle.exception)}` : ""
            failure ??= code === 0 ? "it restarted itself" : `it panicked with code ${code}${cause}`
        },
        onLog(line) {
            const report = decoder.push(line)
            if (report?.kind === "refused") failure ??= report.message
            if (report?.kind === "boot" && report.mode !== "normal") failure ??= `it is in safe mode (${report.reason})`
            if (report?.kind === "alert") warn(`alert from ${report.name}: ${report.text}`)
            if (report?.kind === "exit" && report.reason === "crash") warn(`${report.id} crashed: ${report.message}`)
        },
    })
    const { lines } = await startProgram(board)
    board.connection.on("line", line => lifecycle.takeLine(line)).on("frame", frame => lifecycle.takeFrame(frame))
    for (const line of lines) lifecycle.takeLine(line)
    await sleep(WATCH_MS)
    // Silence proves nothing unless the board is still there to speak.
    await board.uptimeMs()
    return failure
}

/** Gives the exit status: 1 if the program is over a budget or does not run. */
export async function flash(options: FlashOptions): Promise<number> {
    const { root, log } = options
    const { program, overruns, warnings } = buildForBoard(loadProject(root), options.board)
    for (const line of [...warnings, ...overruns]) log(line)
    if (overruns.length > 0) return 1
    const platform = platformOf(options.board)
    const { settings, wifi } = settingsFor(root, platform)
    // A wrong file is reported also when the board turns out not to need it.
    if (options.runtimeFile !== undefined) await obtainRuntime(platform, options)

    const board = await readyBoard(platform, program.bytecode, options)
    const port = board.connection.name
    try {
        log(`deploying ${program.bytecode.length} bytes to the ${platform.title} on ${port}`)
        rememberProgram(root, program)
        if (!(await deploy(board, program.bytecode))) log("it holds this program already")
        await writeSettings(board, settings)
        const hasJoined = wifi && (await addNetwork(board, wifi.ssid, wifi.password))
        if (wifi && !hasJoined) log("warning: the board reports no Wi-Fi, so it has not been given the network")
        if (hasJoined || Object.values(settings).some(value => value.length > 0))
            log(`stored the settings of ${SETTINGS_FILE}`)
        const sources = new BoardSources(root)
        sources.choose(programHash(program.bytecode), program)
        const failure = await startAndWatch(board, sources, log)
        log(
            failure
                ? printable(`the firmware is on the board, but does not run: ${failure}`)
                : 'the firmware has started and is running; watch it with "weensy monitor"',
        )
        return failure ? 1 : 0
    } finally {
        await board.connection.close()
    }
}
