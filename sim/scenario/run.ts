// Plays a scenario's steps on a session, and judges its expectations and rules.
import { setImmediate as nextTurn } from "node:timers/promises"
import { describeAction } from "../session/action"
import type { EventOf, SimEvent, Verdict } from "../session/events"
import { Session, type SessionOptions } from "../session/session"
import type { Summary } from "../session/summary"
import type { Rig } from "../targets/target"
import { HEAP_BYTES } from "../../tools/boards/definition"
import type { Program } from "../../tools/compile/program"
import { heapAdvice } from "../trial/heap-advice"
import { ROOMY_HEAP_BYTES } from "../trial/survey"
import { formatDuration, MINUTE_MS, SECOND_MS } from "../../support/duration"
import { InputError } from "../../support/input-error"
import { conditionsOf } from "./expectations"
import { checkNames } from "./names"
import { PanicLoop } from "./panic-loop"
import { Referee } from "./referee"
import type { Scenario, TimedAction, TimedExpectation } from "./scenario"
import { makeWorld, notesOf, readReplays } from "./setting"
import { Watch } from "./watch"

export type Check = EventOf<"check">

export interface RunOptions {
    onEvent?(event: SimEvent): void
    /** Gets the session before anything has run, to subscribe to its samples. */
    onStart?(session: Session): void
    /** Called some ten times a second of wall time. */
    onProgress?(timeMs: number): void
    stopAtFailure?: boolean
}

export interface RunResult {
    scenario: Scenario
    /** Each expectation, each rule, and each step that was skipped. */
    checks: Check[]
    summary: Summary
    /** Failed if any check did; else skipped if any was. */
    verdict: Verdict
    /** Why the firmware would not start at all: a declaration that makes no sense, or a failed `init`. */
    refusal?: string
    wallSeconds: number
}

/** After a command, what is written for the same instant waits this long, so that it meets the command's effect. */
const SETTLE_MS = 250
const COMMANDS = ["crash", "override", "panic", "release", "setting", "band", "target", "mode", "press"]
const WATCH_PERIOD_MS = SECOND_MS
const SLICE_MS = 10 * MINUTE_MS
const WALL_MS_BETWEEN_TURNS = 100

/** Refuses a firmware whose tree will not start, in the words of `weensy build`. */
export async function checkStart(rig: Rig): Promise<void> {
    const { refusal } = await Session.describe(rig.vmProgram ?? rig.program)
    if (refusal !== undefined) throw new InputError(`the firmware does not start: ${refusal}`)
}

/** Finds all that is wrong with a scenario for this firmware, without running it. */
export async function checkScenario(scenario: Scenario, rig: Rig): Promise<void> {
    await prepare(scenario, rig)
}

export async function runScenario(scenario: Scenario, rig: Rig, options: RunOptions = {}): Promise<RunResult> {
    const run = await ScenarioRun.start(scenario, rig, options)
    try {
        await run.runUntil(scenario.durationMs)
        return await run.finish()
    } finally {
        await run.close()
    }
}

/** Only on a larger heap does it get far enough to say what it has. */
async function tooBig(program: Program): Promise<InputError> {
    const { sensors, outputs, heapBytes, isTooBig } = await Session.describe(program, ROOMY_HEAP_BYTES)
    const neededBytes = isTooBig ? undefined : heapBytes
    return new InputError(
        heapAdvice(HEAP_BYTES, { sensorCount: sensors.length, outputCount: outputs.length, neededBytes }),
    )
}

async function prepare(scenario: Scenario, rig: Rig): Promise<Pick<SessionOptions, "world" | "sensors">> {
    const firmware = await Session.describe(rig.vmProgram ?? rig.program)
    if (firmware.isTooBig) throw await tooBig(rig.vmProgram ?? rig.program)
    const world = await makeWorld(scenario, firmware)
    checkNames(scenario, firmware, world, !rig.vmProgram)
    return { world, sensors: readReplays(scenario).sensors }
}

/** A scenario under way. Between calls of `runUntil`, its session may be acted on by hand. */
export class ScenarioRun {
    readonly checks: Check[] = []

    private readonly referee: Referee
    private readonly panicLoop: PanicLoop
    private readonly startedAtMs = performance.now()
    private readonly watches = new Set<Watch>()
    private nextIndex = 0
    private command = { atMs: -1, settledMs: 0 }
    /** Set once a step has been left out, as what is expected after it no longer shows what was meant. */
    private skipReason?: string
    private refusal?: string
    private hasFailed = false
    private isClosed = false
    private turnAtMs = performance.now() + WALL_MS_BETWEEN_TURNS

    private constructor(
        readonly scenario: Scenario,
        readonly session: Session,
        private readonly options: RunOptions,
    ) {
        this.panicLoop = new PanicLoop(session.firmware.failure !== undefined)
        this.referee = new Referee(scenario.always?.rules ?? {}, session, ({ path, text }, verdict, detail) =>
            this.judge(verdict, `always: ${text}`, scenario.always!.source.place(["always", ...path]), detail),
        )
        session.on(event => {
            if (event.kind === "check") return
            if (event.kind === "refused" && session.tally.counts.boots === 1) {
                this.refusal = event.text
                this.judge("failed", "the firmware starts", scenario.source.file, event.text)
            }
            this.referee.note(event)
            this.panicLoop.note(event)
            for (const watch of this.watches) if (!watch.condition.needsSnapshot) this.look(watch, event.t)
        })
    }

    static async start(scenario: Scenario, rig: Rig, options: RunOptions = {}): Promise<ScenarioRun> {
        const { seed, date, uptimeMs, holdBack, source } = scenario
        const setting = await prepare(scenario, rig)
        let run!: ScenarioRun
        const session = await Session.start({
            rig,
            seed,
            date,
            uptimeMs,
            holdBack,
            ...setting,
            onEvent: options.onEvent,
            beforeStart(session) {
                run = new ScenarioRun(scenario, session, options)
                options.onStart?.(session)
            },
        })
        for (const text of notesOf(scenario, setting.world)) session.emit({ kind: "note", text })
        if (uptimeMs > 0 && !rig.canSetUptime) {
            run.skip(
                `uptime ${formatDuration(uptimeMs)}`,
                source.place(["uptime"]),
                `${rig.name} cannot set its uptime`,
            )
        }
        return run
    }

    /** Runs to that time, and through the steps at it. */
    async runUntil(timeMs: number): Promise<void> {
        const { session, scenario, watches } = this
        while (!(this.hasFailed && this.options.stopAtFailure)) {
            const entry: Scenario["timeline"][number] | undefined = scenario.timeline[this.nextIndex]
            if (entry && entry.atMs <= Math.min(session.nowMs, timeMs)) {
                this.nextIndex++
                if (entry.atMs === this.command.atMs) await session.runUntil(this.command.settledMs)
                await ("action" in entry ? this.act(entry) : this.expect(entry))
                continue
            }
            if (session.nowMs >= timeMs) return
            let nextMs = Math.min(timeMs, entry?.atMs ?? Infinity, session.nowMs + SLICE_MS)
            for (const { dueMs } of watches) nextMs = Math.min(nextMs, dueMs, session.nowMs + WATCH_PERIOD_MS)
            await session.runUntil(nextMs)
            await this.lookAtWatches()
            if (performance.now() >= this.turnAtMs) await this.takeTurn()
        }
    }

    /** Ends the run, and emits its summary. */
    async finish(): Promise<RunResult> {
        const { session, scenario, checks } = this
        for (const watch of this.watches) this.conclude(watch, "skipped", "the run ended first")
        session.link.commands.abandon()
        this.referee.finish(this.skipReason)
        const panics = this.panicLoop.failure(session.nowMs, checks.length > 0)
        if (panics) this.judge("failed", "the firmware stays up", scenario.source.file, panics)
        await this.close()
        const summary = session.summary()
        session.emit({ kind: "summary", ...summary })
        const verdict = (["failed", "skipped"] as const).find(worst => summary.checks[worst] > 0) ?? "passed"
        const wallSeconds = (performance.now() - this.startedAtMs) / 1000
        return { scenario, checks, summary, verdict, refusal: this.refusal, wallSeconds }
    }

    async close(): Promise<void> {
        if (this.isClosed) return
        this.isClosed = true
        await this.session.close()
    }

    private async act({ atMs, action, path }: TimedAction): Promise<void> {
        const { session } = this
        const text = `at ${formatDuration(atMs)}, ${describeAction(action)}`
        const place = (): string => this.scenario.source.place(path)
        const why = session.cannot(action)
        if (why) return this.skip(text, place(), why)
        await session.perform(action, ({ isAnswer, why }) =>
            isAnswer ? this.judge("skipped", text, place(), why) : this.skip(text, place(), why),
        )
        if (COMMANDS.includes(action.step) || (action.step === "set" && session.firmware.derived.size > 0)) {
            this.command = { atMs, settledMs: session.nowMs + SETTLE_MS }
        }
    }

    private async expect(expectation: TimedExpectation): Promise<void> {
        for (const condition of conditionsOf(expectation.expect, this.session)) {
            const watch = new Watch(condition, expectation)
            const isHidden = condition.key === "flashWrites" && !this.session.target.seesFlashWrites
            if (isHidden) this.conclude(watch, "skipped", "flash writes cannot be seen here")
            else this.watches.add(watch)
        }
        await this.lookAtWatches()
    }

    private async lookAtWatches(): Promise<void> {
        const { session, watches } = this
        for (const watch of watches) if (!watch.condition.needsSnapshot) this.look(watch, session.nowMs)
        const asking = [...watches].filter(({ condition }) => condition.needsSnapshot)
        const snapshot = asking.length > 0 ? await session.snapshot() : undefined
        for (const watch of asking) this.look(watch, session.nowMs, snapshot)
    }

    private look(watch: Watch, ...moment: Parameters<Watch["look"]>): void {
        const reason = this.skipReason ?? (this.session.link.isUp ? undefined : "the link to the board was down")
        if (reason) return this.conclude(watch, "skipped", reason)
        const outcome = watch.look(...moment)
        if (outcome) this.conclude(watch, outcome.failure ? "failed" : "passed", outcome.failure)
    }

    private conclude(watch: Watch, verdict: Verdict, detail?: string): void {
        this.watches.delete(watch)
        const place = this.scenario.source.place([...watch.expectation.path, watch.condition.key])
        this.judge(verdict, watch.text, place, detail)
    }

    private skip(text: string, place: string, why: string): void {
        this.skipReason ??= `it comes after a step that was skipped (${place})`
        this.judge("skipped", text, place, why)
    }

    private judge(verdict: Verdict, text: string, place: string, detail?: string): void {
        this.hasFailed ||= verdict === "failed"
        this.checks.push(this.session.emit({ kind: "check", verdict, text, place, detail }) as Check)
    }

    /** Lets signals, a closed pipe and a dashboard's requests through. */
    private async takeTurn(): Promise<void> {
        this.options.onProgress?.(this.session.nowMs)
        await nextTurn()
        this.turnAtMs = performance.now() + WALL_MS_BETWEEN_TURNS
    }
}
