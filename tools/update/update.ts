// Replaces a board's firmware over the network, and puts the previous one back if the new one is not well.
import { InputError } from "../../support/input-error"
import type { Program } from "../compile/program"
import type { Broker } from "../project/broker"
import { programHash } from "../serial/deploy"
import { BoardSources, rememberProgram } from "../serial/sources"
import { type KeyedBoard, saveFirmware, saveKeyed } from "./keys"
import { RemoteBoard, Setback } from "./remote-board"
import { Requests } from "./requests"
import { type Address, UpdateServer } from "./server"
import type { Progress } from "./trial"

/** Longer than a board waits for a server, so that it has gone back to work when this gives up. */
const PATIENCE_MS = 120_000
/** A firmware that has failed three times stays off the broker for ten minutes. */
const PATIENCES_TO_RETURN = 6

export interface UpdateJob extends Progress {
    root: string
    keyed: KeyedBoard
    program: Program
    broker: Broker
    address: Address
    /** How long to wait for each thing that the board is due to do. */
    patienceMs?: number
}

export class Update {
    private readonly board: RemoteBoard

    private constructor(
        private readonly job: Required<UpdateJob>,
        private readonly server: UpdateServer,
        private readonly requests: Requests,
    ) {
        const beforeChange = (): void => saveKeyed(job.root, { ...job.keyed, isUnfinished: true })
        this.board = new RemoteBoard({ ...job, id: job.keyed.id, server, requests, beforeChange })
    }

    /** Starts the server, and joins the broker. The caller closes it. */
    static async open({ patienceMs = PATIENCE_MS, ...job }: UpdateJob): Promise<Update> {
        const server = await UpdateServer.listen(job.address, job.keyed.key)
        try {
            return new Update({ ...job, patienceMs }, server, await Requests.connect(job.broker, job.keyed))
        } catch (error) {
            server.close()
            throw error
        }
    }

    /** True if the new firmware is well. Throws an InputError if the board is not reached, and so is unchanged. */
    async run(): Promise<boolean> {
        const { root, keyed, program, patienceMs, log } = this.job
        rememberProgram(root, program)
        log(`asking ${keyed.id} to make its outputs safe, and to call ${this.server.address}`)
        const silence = await setbackOf(() => this.board.reach(patienceMs / 2))
        if (silence) throw new InputError(`${silence}. Nothing on it has changed. ${this.describeBoard()}`)

        const failure = await setbackOf(() => this.put(program.bytecode))
        if (failure) {
            log(`the update has failed: ${failure}`)
            await this.putBack()
            return false
        }
        saveFirmware(root, keyed, program.bytecode)
        log("the new firmware reports that it is well")
        return true
    }

    /** How the board is left if this ends now, and what a person can do about it. */
    describeBoard(): string {
        const { isChanged, held } = this.board
        const { keyed, program } = this.job
        const remedy = `Run "weensy update --listen ${this.server.address}" again, or flash it by cable.`
        if (held === "none" || held === "partial")
            return `The board has no firmware: it controls nothing, and each output is safe or not driven. It goes on calling. ${remedy}`
        if (held === "erasing")
            return `The board was told to erase its firmware and reset, and has not said that it did. Either it has no firmware and drives no output, or that firmware still runs, and may have an output on: go and look at it. ${remedy}`
        if (isChanged && held !== "unknown") {
            const which = held.hash === programHash(program.bytecode) ? "the new" : "the previous"
            return `The board was last sent ${which} firmware, which has not reported that it is well: go and look at it. ${remedy}`
        }
        if (keyed.isUnfinished)
            return `An earlier update of this board did not finish, so it may have no firmware that works: go and look at it. ${remedy}`
        if (!keyed.endsCalls)
            return `The board keeps its firmware, which is from an earlier weensy. If that has begun to call, it restarts every 97 s, and stays off the broker until an update reaches it. ${remedy}`
        return "The board keeps its firmware, and goes back to work by itself within two minutes."
    }

    async close(): Promise<void> {
        this.server.close()
        await this.requests.close()
    }

    private async put(bytecode: Uint8Array): Promise<void> {
        const sources = new BoardSources(this.job.root)
        sources.choose(programHash(bytecode))
        await this.board.install(bytecode)
        this.job.log("the firmware is on the board, and has started")
        await this.board.prove(sources)
    }

    private async putBack(): Promise<void> {
        const { root, keyed, program, patienceMs, log } = this.job
        const previous = keyed.firmware
        if (!previous || programHash(previous) === programHash(program.bytecode))
            return log(`this project has no other firmware that ran on this board to put back. ${this.describeBoard()}`)
        const answerMs = PATIENCES_TO_RETURN * patienceMs
        log(`putting the previous firmware back; the board has ${Math.ceil(answerMs / 60_000)} min to answer`)
        const failure = await setbackOf(async () => {
            await this.board.reach(answerMs)
            await this.put(previous)
        })
        if (failure) return log(`could not put the previous firmware back to work: ${failure}. ${this.describeBoard()}`)
        saveKeyed(root, { ...keyed, isUnfinished: false })
        log("the previous firmware is back, and reports that it is well")
    }
}

async function setbackOf(step: () => Promise<void>): Promise<string | undefined> {
    try {
        await step()
    } catch (error) {
        if (error instanceof Setback) return error.message
        throw error
    }
}
