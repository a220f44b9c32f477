// `weensy update`: from a project to a board on the network that reports it well.
import { buildForBoard } from "../sim/trial/build"
import { Terminal } from "../support/terminal"
import { platformOf } from "../tools/flash/runtime"
import { loadProject } from "../tools/project/project"
import { brokerForUpdates, WITH_UPDATES } from "../tools/update/enable"
import { chooseKeyed } from "../tools/update/keys"
import { parseAddress } from "../tools/update/server"
import { Update } from "../tools/update/update"

const INTERRUPTED = 130

export interface UpdateFlags {
    listen?: string
    board?: string
    id?: string
}

/** A bar on a terminal; elsewhere, a line for each quarter. */
function progressOn(terminal: Terminal): (share: number, step: string) => void {
    if (process.stderr.isTTY) return (share, step) => terminal.progressBar(share, step)
    let latest = ""
    return (share, step) => {
        const line = `${step}: ${25 * Math.floor(4 * share)} %`
        if (line !== latest) terminal.print((latest = line))
    }
}

/** Gives the exit status: 1 if the program is over a budget, or is not well on the board. */
export async function update(root: string, flags: UpdateFlags): Promise<number> {
    const terminal = new Terminal()
    const log = (line: string): void => terminal.print(line)
    const project = loadProject(root)
    const keyed = chooseKeyed(root, flags)
    const address = parseAddress(flags.listen)
    const broker = brokerForUpdates(root, platformOf(keyed.board))
    const { program, overruns, warnings } = buildForBoard(project, keyed.board, { epilogue: WITH_UPDATES })
    for (const line of [...warnings, ...overruns]) log(line)
    if (overruns.length > 0) return 1

    const running = await Update.open({ root, keyed, program, broker, address, log, progress: progressOn(terminal) })
    const onInterrupt = (): void => {
        log(`interrupted. ${running.describeBoard()}`)
        process.exit(INTERRUPTED)
    }
    process.once("SIGINT", onInterrupt)
    try {
        return (await running.run()) ? 0 : 1
    } finally {
        process.off("SIGINT", onInterrupt)
        await running.close()
    }
}
