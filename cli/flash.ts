// `weensy flash`: from a project to a board that is seen to run it.
import { buildForBoard } from "../sim/trial/build"
import { settingsFor } from "../tools/flash/bundle"
import { type InstallOptions, readyBoard } from "../tools/flash/install"
import { putFirmware } from "../tools/flash/put-firmware"
import { obtainRuntime, platformOf } from "../tools/flash/runtime"
import { loadProject } from "../tools/project/project"
import { brokerForUpdates, WITH_UPDATES } from "../tools/update/enable"
import { ensureKeyed, forgetKeyed, KEYS_FOLDER, saveKeyed } from "../tools/update/keys"

export interface FlashOptions extends InstallOptions {
    board: string
    /** Lets the board take `weensy update`. */
    updates?: boolean
}

/** Gives the exit status: 1 if the program is over a budget or does not run. */
export async function flash(options: FlashOptions): Promise<number> {
    const { root, log, updates } = options
    const project = loadProject(root)
    if (updates) brokerForUpdates(root, platformOf(options.board))
    const epilogue = updates ? WITH_UPDATES : undefined
    const { program, overruns, warnings } = buildForBoard(project, options.board, { epilogue })
    for (const line of [...warnings, ...overruns]) log(line)
    if (overruns.length > 0) return 1
    const platform = platformOf(options.board)
    const settings = settingsFor(root, platform)
    // A wrong file is reported also when the board turns out not to need it.
    if (options.runtimeFile !== undefined) await obtainRuntime(platform, options)

    const board = await readyBoard(platform, program.bytecode, options)
    try {
        log(`deploying ${program.bytecode.length} bytes to the ${platform.title} on ${board.connection.name}`)
        const keyed = updates ? ensureKeyed(root, board.name, options.board) : undefined
        const failure = await putFirmware(board, { root, program, ...settings, updateKey: keyed?.key, log })
        if (keyed && !failure) saveKeyed(root, { ...keyed, firmware: program.bytecode })
        if (keyed) log(`"weensy update" is on for ${keyed.id}; its key is in ${KEYS_FOLDER}, which git ignores`)
        else if (forgetKeyed(root, board.name))
            log('"weensy update" is now off for this board; to keep it, add --updates')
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
