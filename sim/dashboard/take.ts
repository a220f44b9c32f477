// One run of one build, from time 0, with what a person does to it.
import { type Action, describeAction } from "../session/action"
import type { SimEvent } from "../session/events"
import { InputError, suggest } from "../../support/input-error"
import { ScenarioRun } from "../scenario/run"
import type { Scenario } from "../scenario/scenario"
import type { Session } from "../session/session"
import type { Rig } from "../targets/target"
import { RealTimeVmTarget } from "../targets/vm/real-time-target"
import type { CsvFile } from "./csv"
import { Recorder, SNAPSHOT_MS } from "./recorder"
import type { Deed, Story } from "./saved-scenario"

export interface TakeOptions {
    csv?: CsvFile
    onEvent?(event: SimEvent): void
}

/** Time runs on this long after a deed, so that a paused page shows what came of it. */
const SETTLE_MS = 500
/** The steps that are no word to the firmware. Any other would wait through a power cut, and act after the boot. */
const OUTSIDE_STEPS: Action["step"][] = ["set", "fault", "break", "repair", "power", "store", "clock"]

export class Take {
    private readonly done: Deed[] = []

    private constructor(
        readonly rig: Rig,
        private readonly run: ScenarioRun,
        readonly recorder: Recorder,
        /** Deeds of an earlier take that are still to come, by time. */
        private readonly planned: Deed[],
    ) {}

    static async start(scenario: Scenario, rig: Rig, deeds: Deed[], { csv, onEvent }: TakeOptions): Promise<Take> {
        let recorder!: Recorder
        const onStart = (session: Session): void => void (recorder = new Recorder(session, scenario, csv))
        const run = await ScenarioRun.start(scenario, rig, { onEvent, onStart })
        return new Take(rig, run, recorder, [...deeds])
    }

    get session(): Session {
        return this.run.session
    }

    get scenario(): Scenario {
        return this.run.scenario
    }

    /** On a broker, the VM is held to the wall clock. */
    get isRealTime(): boolean {
        return this.session.target instanceof RealTimeVmTarget
    }

    get deeds(): Deed[] {
        return [...this.done, ...this.planned]
    }

    get story(): Story {
        return { scenario: this.scenario, deeds: this.deeds, nowMs: this.session.nowMs }
    }

    async runUntil(timeMs: number): Promise<void> {
        while (this.planned[0]?.atMs <= timeMs) {
            await this.run.runUntil(this.planned[0].atMs)
            const { action } = this.planned.shift()!
            try {
                await this.perform(action)
            } catch (error) {
                if (!(error instanceof InputError)) throw error
                this.session.emit({ kind: "note", text: `left out "${describeAction(action)}": ${error.message}` })
            }
        }
        await this.run.runUntil(timeMs)
        this.recorder.collect()
        this.recorder.recording.journal.passTime(this.session.nowMs)
    }

    /** Throws an InputError for what cannot be done, or could not be replayed. */
    async act(action: Action): Promise<void> {
        try {
            await this.perform(action)
        } catch (error) {
            if (error instanceof InputError) this.tellRefusal(action, error.message)
            throw error
        }
        if (action.step !== "set") await this.runFreshUntil(this.session.nowMs + SETTLE_MS)
    }

    /** As `runUntil`, and ends with the tree and the needs up to date. */
    async runFreshUntil(timeMs: number): Promise<void> {
        await this.runUntil(timeMs - SNAPSHOT_MS)
        this.recorder.ask()
        await this.runUntil(timeMs)
    }

    async close(): Promise<void> {
        await this.run.close()
    }

    private tellRefusal(action: Action, why: string): void {
        this.recorder.recording.journal.refuse(this.session.nowMs, action, why)
    }

    private async perform(action: Action): Promise<void> {
        const { session, done } = this
        const { children } = session.firmware
        if (action.step === "crash" && !children.includes(action.name)) {
            throw new InputError(`no child "${action.name}"; ${suggest(action.name, children)}`)
        }
        if (!session.isPowered && !OUTSIDE_STEPS.includes(action.step)) throw new InputError("the power is off")

        const deed = { atMs: session.nowMs, action }
        let refusal: string | undefined
        await session.perform(action, ({ why, isAnswer }) => {
            refusal = why
            // A firmware that was down answers after its next boot.
            if (!done.includes(deed) || !isAnswer) return
            done.splice(done.indexOf(deed), 1)
            this.tellRefusal(action, why)
        })
        if (refusal) throw new InputError(refusal)
        // A drag on a paused run is one step.
        const last = done.at(-1)
        const isDrag = action.step === "set" && last?.action.step === "set" && last.action.name === action.name
        if (isDrag && last.atMs === deed.atMs) done.pop()
        done.push(deed)
    }
}
