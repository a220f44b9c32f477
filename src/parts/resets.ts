// Finds the output whose start resets the board, as a heater does on a weak supply, and tries it less and less often.
import * as ds from "@devicescript/core"
import { sleep } from "../kernel/wait"
import { Actuator, allActuators } from "./actuator"
import { clearAlert, raiseAlert } from "./alerts"
import { Block, Limit } from "./limits"
import { markOf, setMark, untilMarksStored } from "./marks"

/** A start that the board outlives by this long was not the cause. */
const TRIAL_MS = 10_000
const TRIAL_POLL_MS = 500
/** One reset may be chance. */
const RESETS_TO_BLAME = 2
/** The wait doubles with each reset, up to 320 minutes. */
const FIRST_WAIT_MS = 10 * 60_000
const MOST_RESETS = 7
const ALERT_TOPIC = "resets"

/** Starts are tried one at a time, so that the blame falls on one. */
let isTrialUnderWay: boolean

/** Notes in flash that the output is about to start. A note that is still there at the next boot tells of a reset. */
class StartTrial implements Limit {
    readonly block: Block
    private isCleared: boolean

    constructor(
        private readonly output: Actuator,
        private waitEndMs: number,
    ) {
        this.block = "resets"
    }

    allowedMs(): number {
        return ds.millis() < this.waitEndMs ? 0 : Infinity
    }

    describe(): string {
        return "its start resets the board"
    }

    release(): void {
        this.waitEndMs = 0
    }

    async prepare(): Promise<void> {
        if (this.isCleared || this.output.isOn()) return
        while (isTrialUnderWay) await sleep(TRIAL_POLL_MS)
        isTrialUnderWay = true
        endTrial.start(this, this.output.onMs())
        setMark(this.output, "start", 1)
        await untilMarksStored()
    }

    /** An output that did not come on after all is tried again at its next start. */
    conclude(onBeforeMs: number): void {
        const output = this.output
        setMark(output, "start", 0)
        if (output.onMs() === onBeforeMs) return
        this.isCleared = true
        setMark(output, "resets", 0)
        clearAlert(output.name, ALERT_TOPIC)
    }
}

async function endTrial(trial: StartTrial, onBeforeMs: number): Promise<void> {
    await sleep(TRIAL_MS)
    trial.conclude(onBeforeMs)
    isTrialUnderWay = false
}

/** Call it once stored state is loaded. A trial costs two writes, so there is none unless the last runs were short. */
export function watchStarts(isSuspect: boolean): void {
    for (const output of allActuators()) {
        const resets = Math.min(markOf(output, "resets") + markOf(output, "start"), MOST_RESETS)
        if ((resets === 0 && !isSuspect) || output.safeLevel() > 0) continue
        setMark(output, "start", 0)
        setMark(output, "resets", resets)
        const waitMs = resets < RESETS_TO_BLAME ? 0 : FIRST_WAIT_MS << (resets - RESETS_TO_BLAME)
        output.ties.addLimit(new StartTrial(output, ds.millis() + waitMs))
        if (waitMs === 0) continue
        const text = `the board resets when the ${output.name} starts; check the power supply. Next try in ${waitMs / 60_000} min`
        raiseAlert(output.name, text, ALERT_TOPIC)
    }
}
