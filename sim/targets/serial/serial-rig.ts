// Hardware in the loop: scenarios run in real time against a board, which gets the simulated parts over its serial port.
import { setTimeout as sleep } from "node:timers/promises"
import { InputError } from "../../../support/input-error"
import { decodeFrame, FLAGS } from "../../../tools/serial/frame"
import type { Project } from "../../../tools/project/project"
import type { Rig, Target, TargetHost } from "../target"
import { compileFirmware } from "../../trial/firmware"
import type { Program } from "../../../tools/compile/program"
import { Vm } from "../vm/vm"
import { Board, SETTINGS } from "../../../tools/serial/board"
import { Connection } from "../../../tools/serial/connection"
import {
    deploy,
    heldProgramHash,
    programHash,
    startProgram,
    stopProgram,
    versionMismatch,
    writeSettings,
} from "../../../tools/serial/deploy"
import { Lifecycle } from "../../../tools/serial/lifecycle"
import { rememberProgram } from "../../../tools/serial/sources"

const LOADING_MS = 20_000
const LONGEST_OUTAGE_MS = 60_000

/** A board cannot list its settings, so the keys are learnt from those that the program asks for on the VM. */
function emptyRecords({ bytecode }: Program): Record<string, Uint8Array> {
    const records: Record<string, Uint8Array> = {}
    const onFrame = (frame: Uint8Array): void => {
        for (const { command, data } of frame[3] & FLAGS.command ? decodeFrame(frame).packets : []) {
            const key = Buffer.from(data).toString().replace(/\0$/, "")
            if (command === SETTINGS.get && /^~\d/.test(key)) records[key] = new Uint8Array()
        }
    }
    new Vm({ bytecode, onFrame }).runUntil(LOADING_MS)
    return records
}

class SerialTarget implements Target {
    private startedAtMs?: number
    private downSinceMs?: number
    private detach?: () => void

    constructor(
        private readonly board: Board,
        private readonly prepare: () => Promise<void>,
    ) {}

    async start(host: TargetHost): Promise<void> {
        await this.prepare()
        const { atMs, lines } = await startProgram(this.board)
        this.startedAtMs = atMs
        const lifecycle = new Lifecycle(host)
        const onLine = (line: string): void => lifecycle.takeLine(line)
        const onFrame = (frame: Uint8Array): void => {
            lifecycle.takeFrame(frame)
            host.onFrame(frame)
        }
        const onLink = (isUp: boolean): void => {
            this.downSinceMs = isUp ? undefined : this.nowMs()
            host.onLink(isUp)
        }
        const { connection } = this.board
        connection.on("line", onLine).on("frame", onFrame).on("link", onLink)
        this.detach = () => connection.off("line", onLine).off("frame", onFrame).off("link", onLink)
        lines.forEach(onLine)
        if (!connection.isUp) onLink(false)
    }

    nowMs(): number {
        return this.startedAtMs === undefined ? 0 : performance.now() - this.startedAtMs
    }

    async runUntil(timeMs: number): Promise<void> {
        // Even when it is late, so that what the board has sent is read before anything is judged.
        do await sleep(Math.max(0, timeMs - this.nowMs()))
        while (this.nowMs() < timeMs)
        if (this.nowMs() - (this.downSinceMs ?? Infinity) > LONGEST_OUTAGE_MS) {
            throw new InputError(
                `the board on ${this.board.connection.name} has been gone for a minute. Check its cable, and retry.`,
            )
        }
    }

    sendFrame(frame: Uint8Array): void {
        if (this.startedAtMs !== undefined) this.board.connection.send(frame)
    }

    close(): void {
        this.detach?.()
    }
}

export interface SerialRigOptions {
    /** Notes for a person. Default: standard error. */
    log?(line: string): void
    connect?(port: string): Promise<Connection>
}

/** The board is not changed until the first scenario starts. */
export async function serialRig(project: Project, port: string, options: SerialRigOptions = {}): Promise<Rig> {
    const { log = console.error, connect = Connection.open } = options
    const program = compileFirmware(project, { epilogue: 'import "weensy/src/testing/serial-probe"', mustFit: true })
    const records = emptyRecords(program)
    const connection = await connect(port)
    const board = await usableBoard(connection, program).catch(async (error: unknown) => {
        await connection.close()
        throw error
    })
    let isChanged = false
    let isRemoved = false
    const prepare = async (): Promise<void> => {
        if (!isChanged) log(`deploying the test build to ${port} (${program.bytecode.length} bytes)`)
        isChanged = true
        rememberProgram(project.root, program)
        // Or the last scenario's run could store its records again after they are cleared.
        if ((await heldProgramHash(board)) === programHash(program.bytecode)) await stopProgram(board)
        await deploy(board, program.bytecode)
        await writeSettings(board, records)
    }
    const warn = (): void => {
        if (!isChanged) return
        const held = isRemoved ? "no program" : "a test build, which controls nothing real"
        log(`The board on ${port} now holds ${held}. Put the firmware back with "weensy flash --board NAME".`)
    }
    const onInterrupt = (): void => {
        warn()
        process.exit(130)
    }
    process.once("SIGINT", onInterrupt)
    return {
        name: `the board on ${port}`,
        program,
        canSetUptime: false,
        open: () => new SerialTarget(board, prepare),
        async close() {
            process.off("SIGINT", onInterrupt)
            try {
                if (!isChanged || !connection.isUp) return
                isRemoved = !(await stopProgram(board))
                await writeSettings(board, records)
            } catch {
                // The records only take room, and the next test clears them.
            } finally {
                await connection.close()
                warn()
            }
        },
    }
}

async function usableBoard(connection: Connection, { bytecode }: Program): Promise<Board> {
    const board = await Board.find(connection)
    const problem = board
        ? await versionMismatch(board, bytecode)
        : "does not answer as a board with the DeviceScript runtime"
    if (board && !problem) return board
    throw new InputError(
        `${connection.name} ${problem}. Check the port, or install the runtime with "weensy flash --board NAME".`,
    )
}
