// `weensy flash`: from a project to a board that is seen to run it.
import { buildForBoard } from "../sim/trial/build"
import { settingsFor } from "../tools/flash/bundle"
import { type InstallOptions, readyBoard } from "../tools/flash/install"
import { putFirmware } from "../tools/flash/put-firmware"
import { obtainRuntime, platformOf } from "../tools/flash/runtime"
import { loadProject } from "../tools/project/project"

export interface FlashOptions extends InstallOptions {
    board: string
}

/** Gives the exit status: 1 if the program is over a budget or does not run. */
export async function flash(options: FlashOptions): Promise<number> {
    const { root, log } = options
    const { program, overruns, warnings } = buildForBoard(loadProject(root), options.board)
    for (const line of [...warnings, ...overruns]) log(line)
    if (overruns.length > 0) return 1
    const platform = platformOf(options.board)
    const settings = settingsFor(root, platform)
    // A wrong file is reported also when the board turns out not to need it.
    if (options.runtimeFile !== undefined) await obtainRuntime(platform, options)

    const board = await readyBoard(platform, program.bytecode, options)
    try {
        log(`deploying ${program.bytecode.length} bytes to the ${platform.title} on ${board.connection.name}`)
        const failure = await putFirmware(board, { root, program, ...settings, log })
        log(
            failure
                ? `the firmware is on the board, but does not run: ${failure}`
                : 'the firmware has started and is running; watch it with "weensy monitor"',
        )
        return failure ? 1 : 0
    } finally {
        await board.connection.close()
    }
}
