// A board on the network, and the steps of giving it a firmware.
import { setTimeout as sleep } from "node:timers/promises"
import { TIME_SETTING } from "../flash/put-firmware"
import { CLOUD, SERVICES, SETTINGS } from "../serial/board"
import { programHash, settingEntry } from "../serial/deploy"
import { isProgramStart } from "../serial/lifecycle"
import type { BoardSources } from "../serial/sources"
import { TelemetryDecoder } from "../serial/telemetry"
import { type Call, CallEnded } from "./call"
import { sleepingAddress } from "./enable"
import type { Requests } from "./requests"
import type { UpdateServer } from "./server"
import { type Progress, watchTrial } from "./trial"

const POLL_MS = 50
const ASK_EVERY_MS = 5000
/** A halted firmware says so every second. */
const HALT_REPORT_MS = 2500
/** How often a call may be lost in one step. */
const MOST_LOSSES = 3
/** One to free the pins, and then sends that arrive damaged. */
const MOST_RESETS = 4

/** A step did not work. The message is a clause that says why. */
export class Setback extends Error {}

export interface RemoteBoardOptions extends Progress {
    id: string
    server: UpdateServer
    requests: Requests
    /** How long to wait for a call or a report that is due. */
    patienceMs: number
    /** Called before anything is done to its program. */
    beforeChange(): void
}

/**
 * What is known of its program. `erasing`: it was told to reset and erase its program, which may not have arrived.
 * `partial`: it is being sent one, with its outputs safe.
 */
export type Held = { hash: string } | "unknown" | "none" | "erasing" | "partial"

async function poll<T>(limitMs: number, look: () => T): Promise<T> {
    // Counted in polls, so that a computer that was itself held up does not blame the board.
    for (let waitedMs = 0; ; waitedMs += POLL_MS) {
        const found = look()
        if (found || waitedMs >= limitMs) return found
        await sleep(POLL_MS)
    }
}

export class RemoteBoard {
    /** Until its program is first overwritten, false. */
    isChanged = false
    held: Held = "unknown"

    private call?: Call

    constructor(private readonly options: RemoteBoardOptions) {}

    /** Has the board call, unless it is calling anyway, as one with no firmware does. */
    async reach(answerMs: number): Promise<void> {
        const { server, requests } = this.options
        if (this.call?.isOpen()) return
        const hasAnswered = (): boolean => requests.hasHeard("calling") || requests.hasHeard("wrong key")
        const hasCalled = (): boolean => !!(this.call = server.takeCall())
        const untilMs = performance.now() + answerMs
        do {
            requests.forgetAnswers()
            requests.askToCall(server.address)
            // A firmware that keeps failing may be online for only a moment, so it is asked again at once.
            await poll(ASK_EVERY_MS, () => hasCalled() || hasAnswered() || requests.hasHeard("online"))
            if (this.call) return
        } while (!hasAnswered() && performance.now() < untilMs)
        if (requests.hasHeard("calling"))
            await poll(this.options.patienceMs, () => hasCalled() || requests.hasHeard("not safe"))
        if (!this.call) throw new Setback(this.explainSilence())
    }

    /** Leaves the board with this program, just after a reset, and calling. */
    async install(bytecode: Uint8Array): Promise<void> {
        const wanted = programHash(bytecode)
        for (let resets = 0; ; resets++) {
            const isDone = await this.despiteLosses(async call => {
                const hash = await call.programHash()
                this.held = hash === undefined ? "none" : { hash }
                if (hash === wanted && resets > 0) return true
                if (resets >= MOST_RESETS) throw new Setback("the board does not keep the firmware that it is sent")
                // Only a reset frees the pins, applies a program's hardware settings, and empties the log.
                if (hash === wanted) call.reset(this.device)
                else if (hash === undefined || (await isHalted(call))) await this.overwriteAndReset(call, bytecode)
                else this.eraseAndReset(call)
                return false
            })
            if (isDone) return
            await this.nextCall("it was reset")
        }
    }

    /** Watches the firmware while it can still be replaced at once, and then lets it onto the broker. */
    async prove(sources: BoardSources): Promise<void> {
        const { requests, patienceMs, log } = this.options
        const failure = await this.despiteLosses(call => watchTrial(call, sources, this.options))
        if (failure) throw new Setback(failure)
        log("it runs; waiting for it to report on the broker that it is well")
        requests.forgetAnswers()
        this.call!.commandClass(SERVICES.cloud, CLOUD.setConnectionString, sleepingAddress())
        this.call = undefined
        await poll(patienceMs, () => requests.hasHeard("well") || requests.hasDropped())
        if (requests.hasHeard("well")) return
        const then = requests.hasDropped() ? "fell off it soon after joining" : "did not report there that it is well"
        throw new Setback(`it ran without the broker, but ${then}`)
    }

    private get device(): Uint8Array {
        return Buffer.from(this.options.id, "hex")
    }

    private change(held: Held): void {
        this.options.beforeChange()
        this.isChanged = true
        this.held = held
    }

    /** For a program that has not halted, and so may have an output on. */
    private eraseAndReset(call: Call): void {
        this.change("erasing")
        call.eraseAndReset(this.device)
    }

    private async overwriteAndReset(call: Call, bytecode: Uint8Array): Promise<void> {
        this.change("partial")
        // One that an earlier firmware left unused would set a clock chip back.
        call.commandClass(SERVICES.settings, SETTINGS.set, settingEntry(TIME_SETTING, new Uint8Array()))
        await call.sendProgram(bytecode, share => this.options.progress(share, `sending ${bytecode.length} bytes`))
        this.held = { hash: programHash(bytecode) }
        call.reset(this.device)
    }

    private async despiteLosses<T>(step: (call: Call) => Promise<T>): Promise<T> {
        for (let losses = 1; ; losses++) {
            try {
                return await step(this.call!)
            } catch (error) {
                if (!(error instanceof CallEnded)) throw error
                if (losses > MOST_LOSSES) throw new Setback(`${error.message}, again and again`)
                this.options.log(`${error.message}; waiting for the board to call again, as it does every 34 s`)
                await this.nextCall(error.message)
            }
        }
    }

    private async nextCall(after: string): Promise<void> {
        this.call = await poll(this.options.patienceMs, () => this.options.server.takeCall())
        if (!this.call) throw new Setback(`the board did not call again after ${after}`)
    }

    private explainSilence(): string {
        const { server, requests } = this.options
        if (requests.hasHeard("not safe"))
            return "the board could not make all its outputs safe, so it has refused, and restarts"
        if (requests.hasHeard("calling")) {
            return `the board's call did not reach ${server.address}; check that address, and let its port through this computer's firewall`
        }
        if (requests.hasHeard("wrong key") || server.hasRefusedCall)
            return 'the board has another key than this project; flash it by cable with "weensy flash --updates"'
        return "the board does not answer on the broker; check that it is online, and was last flashed with --updates"
    }
}

async function isHalted(call: Call): Promise<boolean> {
    const decoder = new TelemetryDecoder()
    let isHalted = false
    // The log begins in the past, so only its last word counts.
    await call.readLog(HALT_REPORT_MS, line => {
        const report = decoder.push(line)
        if (report?.kind === "update") isHalted = report.isHalted
        if (isProgramStart(line)) isHalted = false
        return false
    })
    return isHalted
}
