// `weensy flash`: from a project to a board that is seen to run it.
import { buildForBoard } from "../sim/trial/build"
import type { Program } from "../tools/compile/program"
import { type InstallOptions, NoLinkError, readyBoard } from "../tools/flash/install"
import { type Delivery, entriesAfter, hasOpenNetwork, putFirmware } from "../tools/flash/put-firmware"
import { obtainRuntime, type Platform, platformOf } from "../tools/flash/runtime"
import { settingsFor } from "../tools/flash/settings"
import type { Entries, Stored } from "../tools/flash/store"
import { loadProject } from "../tools/project/project"
import type { Board } from "../tools/serial/board"
import { hasProgram } from "../tools/serial/deploy"
import { rememberProgram } from "../tools/serial/sources"
import { brokerForUpdates, WITH_UPDATES } from "../tools/update/enable"
import { ensureKeyed, forgetKeyed, KEYS_FOLDER, saveFirmware } from "../tools/update/keys"

export interface FlashOptions extends InstallOptions {
    board: string
    /** Lets the board take `weensy update`. */
    updates?: boolean
    /** The wiring has just passed `weensy check`, so that is not suggested. */
    isChecked?: boolean
}

/** One firmware on its way to one board, by the runtime's link or through the loader. */
class Flashing {
    private readonly delivery: Delivery
    private boardId?: string
    private isFirst = false

    constructor(
        private readonly options: FlashOptions,
        private readonly platform: Platform,
        program: Program,
    ) {
        this.delivery = { root: options.root, program, ...settingsFor(options.root, platform), log: options.log }
    }

    /** Gives the exit status. */
    async run(): Promise<number> {
        let board: Board
        try {
            board = await readyBoard(this.platform, this.delivery.program.bytecode, {
                ...this.options,
                whyLoader: board => this.whyLoader(board),
                fillStore: (boardId, stored) => this.fillStore(boardId, stored),
            })
        } catch (error) {
            if (error instanceof NoLinkError) return this.endUnseen(error)
            throw error
        }
        return this.putOn(board).finally(() => board.connection.close())
    }

    /** To store an empty password would abort an ESP32's runtime. */
    private async whyLoader(board?: Board): Promise<string | undefined> {
        const { wifi } = this.delivery
        if (wifi?.password !== "" || (board && (await hasOpenNetwork(board, wifi)))) return undefined
        return "is to join a network with no password, which its runtime cannot store"
    }

    private meet(boardId: string, hasProgram: boolean): void {
        const { root, board, updates } = this.options
        this.boardId = boardId
        this.isFirst ||= !hasProgram
        this.delivery.updateKey = updates ? ensureKeyed(root, boardId, board).key : undefined
    }

    private fillStore(boardId: string, stored: Stored): Entries {
        this.meet(boardId, stored.hasProgram)
        rememberProgram(this.options.root, this.delivery.program)
        return entriesAfter(stored.entries, this.delivery)
    }

    private async putOn(board: Board): Promise<number> {
        const { log, program } = this.delivery
        this.meet(board.name, await hasProgram(board))
        log(`deploying ${program.bytecode.length} bytes to the ${this.platform.title} on ${board.connection.name}`)
        const failure = await putFirmware(board, this.delivery)
        this.settleUpdates(!failure)
        if (failure) {
            log(`the firmware is on the board, but does not run: ${failure}`)
            return 1
        }
        log('the firmware has started and is running; watch it with "weensy monitor"')
        if (this.isFirst && !this.options.isChecked)
            log(`before you plug the loads in, check the wiring with "weensy check --board ${this.platform.board}"`)
        return 0
    }

    private endUnseen({ message }: NoLinkError): number {
        this.settleUpdates(true)
        this.options.log(
            `the firmware and its settings are written and verified, but were not seen to start: ${message}.\n` +
                "Watch it over the network, in Home Assistant or on your MQTT broker. On this cable, " +
                '"weensy monitor", "weensy check" and "weensy test --port" cannot work; "weensy flash" can. ' +
                "If you held BOOT, press RESET now.",
        )
        return 0
    }

    private settleUpdates(mayPutBack: boolean): void {
        const { root, board, updates, log } = this.options
        const id = this.boardId!
        if (updates && mayPutBack) saveFirmware(root, ensureKeyed(root, id, board), this.delivery.program.bytecode)
        if (updates) log(`"weensy update" is on for ${id}; its key is in ${KEYS_FOLDER}, which git ignores`)
        else if (forgetKeyed(root, id)) log('"weensy update" is now off for this board; to keep it, add --updates')
    }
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
    const flashing = new Flashing(options, platform, program)
    // A wrong file is reported also when the board turns out not to need it.
    if (options.runtimeFile !== undefined) await obtainRuntime(platform, options)
    return flashing.run()
}
