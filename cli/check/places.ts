// Where `weensy check` takes place: at a board on a serial port, or at a simulated bench.
import { log } from "@clack/prompts"
import { Bench } from "../../sim/check/bench"
import { CheckLink } from "../../sim/check/link"
import { mistakeIn } from "../../sim/check/mistakes"
import { boardWiring, buildForBoard, desktopImage } from "../../sim/trial/build"
import { InputError } from "../../support/input-error"
import type { Wiring } from "../../tools/boards/wiring"
import { type CheckedBoard, WITH_CHECK } from "../../tools/check/checked-board"
import type { Results } from "../../tools/check/results"
import type { Hands } from "../../tools/check/walk"
import { tooLarge } from "../../tools/compile/language/size"
import type { Program } from "../../tools/compile/program"
import { NoLinkError, readyBoard } from "../../tools/flash/install"
import { platformOf } from "../../tools/flash/runtime"
import type { Project } from "../../tools/project/project"
import type { Board } from "../../tools/serial/board"
import { deploy, removeProgram, startProgram } from "../../tools/serial/deploy"
import { isProgramStart } from "../../tools/serial/lifecycle"
import { hasKey } from "../../tools/update/keys"
import { flash, type FlashOptions } from "../flash"

const RESTARTED = "the board has started again by itself. If a relay had just switched, its supply is too weak"
const GONE = "the board has gone. Check its cable; if a relay had just switched, its supply is too weak"

export interface Place {
    wiring: Wiring
    /** The check's own. */
    program: Program
    hands?: Hands
    /** Stops the firmware, and starts the check's program. `onLost` is told if the board then goes away. */
    begin(onLost: (error: InputError) => void): Promise<CheckedBoard>
    /** Leaves the board safe, with its firmware if `isSound`, and says how it is left. False if that firmware fails. */
    end(results: Results, isSound: boolean): Promise<{ state: string; isWell: boolean }>
}

export function rehearsal(project: Project, name: string, mistakeTexts: string[]): Place {
    const wiring = boardWiring(project, name)
    const mistakes = mistakeTexts.map(text => mistakeIn(wiring, text))
    const program = desktopImage(project, name, { epilogue: WITH_CHECK })
    const bench = new Bench(wiring, program, mistakes)
    return {
        wiring,
        program,
        hands: bench,
        begin: async () => bench.link.board,
        async end() {
            bench.close()
            return { state: "This was a rehearsal; no board was touched.", isWell: true }
        },
    }
}

export class RealBoard implements Place {
    readonly wiring: Wiring
    readonly program: Program

    private board?: Board
    private link?: CheckLink
    private progress: "untouched" | "replacing" | "checking" = "untouched"

    constructor(
        project: Project,
        private readonly options: FlashOptions,
    ) {
        const { program, wiring, board } = buildForBoard(project, options.board, { epilogue: WITH_CHECK })
        if (tooLarge(program) || program.bytecode.length > board.flashBytes)
            throw new InputError("the firmware leaves no room for the check; leave startNetwork() out while you check")
        this.wiring = wiring
        this.program = program
    }

    async begin(onLost: (error: InputError) => void): Promise<CheckedBoard> {
        const { bytecode } = this.program
        const board = (this.board = await readyBoard(platformOf(this.options.board), bytecode, this.options).catch(
            explainNoLink,
        ))
        const { connection } = board
        log.step(`Putting the check's program on the board on ${connection.name}, in place of its firmware.`)
        this.progress = "replacing"
        await deploy(board, bytecode)
        await startProgram(board)
        this.progress = "checking"
        const link = (this.link = new CheckLink(this.wiring, frame => connection.send(frame)))
        const lose = (cause: string): void => {
            link.board.fail(cause)
            onLost(new InputError(cause))
        }
        connection.on("frame", frame => link.takeFrame(frame))
        connection.on("line", line => (isProgramStart(line) ? lose(RESTARTED) : link.board.takeLine(line)))
        connection.on("link", isUp => isUp || lose(GONE))
        return link.board
    }

    async end({ hasUnsafeOutput }: Results, isSound: boolean): Promise<{ state: string; isWell: boolean }> {
        const { board, options } = this
        this.link?.close()
        board?.connection.removeAllListeners("link")
        const remedy = `Put it back with "weensy flash --board ${options.board}".`
        const isErased = hasUnsafeOutput && (await this.erase())
        await board?.connection.close()
        if (!board || this.progress === "untouched")
            return { state: "The check did not begin, so the board still has what firmware it had.", isWell: true }
        if (!isSound) {
            const holds = isErased
                ? "It has no program, and drives no pin"
                : this.progress === "replacing"
                  ? "It may have no program, and then drives no pin"
                  : "It holds every output at the level that the wiring file calls safe"
            return {
                state: `The board does NOT run its firmware. ${holds}. Keep the loads unplugged. ${remedy}`,
                isWell: false,
            }
        }
        log.step("Putting the firmware back.")
        const again = { ...options, port: board.connection.name, drive: undefined, isChecked: true }
        const status = await flash({ ...again, updates: hasKey(options.root, board.name) }).catch((error: unknown) => {
            if (!(error instanceof InputError)) throw error
            log.error(error.message)
        })
        if (status === 0) return { state: "The board runs its firmware. You can plug the loads in.", isWell: true }
        return { state: `The board does NOT run its firmware. ${remedy}`, isWell: false }
    }

    /** With a wrong polarity, even the check's program would hold a relay on after the next power cut. */
    private async erase(): Promise<boolean> {
        if (!this.board?.connection.isUp) return false
        return removeProgram(this.board).then(
            () => true,
            () => false,
        )
    }
}

function explainNoLink(error: unknown): never {
    if (!(error instanceof NoLinkError)) throw error
    throw new InputError(`${error.message}, so it cannot be checked from this computer`)
}
