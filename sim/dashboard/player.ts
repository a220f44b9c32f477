// The simulator as the page's subject: plays a take, obeys the page, and reloads.
import { setTimeout as sleep } from "node:timers/promises"
import { isDeepStrictEqual } from "node:util"
import { InputError } from "../../support/input-error"
import { LONGEST_DURATION_MS } from "../../support/duration"
import type { Scenario } from "../scenario/scenario"
import type { Rig } from "../targets/target"
import { CompileError } from "../../tools/compile/compile"
import { Pace } from "./pace"
import { Recording } from "./recording"
import type { PageCommand } from "./requests"
import { type Deed, saveStory, storyText } from "./saved-scenario"
import type { Subject } from "./server"
import { Take, type TakeOptions } from "./take"
import type { Status } from "./view"

export interface PlayerOptions extends TakeOptions {
    /** The project's folder. */
    root: string
    /** Both are called again at each reload. */
    readScenario(): Scenario
    openRig(): Promise<Rig>
    /** Hears of a reload, of a problem, and of the scenario's end. */
    onNews?(text: string): void
}

/** Time for an open page to learn of a compile, which holds the server up. */
const ANNOUNCE_WALL_MS = 250

/** What an edit must change to be worth a new take. */
function essence({ source, always }: Scenario, { program }: Rig): unknown {
    return [source.data, always?.rules, Buffer.from(program.bytecode), JSON.stringify(program.debug.srcmap)]
}

export class Player implements Subject {
    private readonly pace: Pace
    private readonly blank = new Recording()
    private take?: Take
    private compiles = 0
    private isClosed = false
    private hasUnsavedSteps = false
    /** Of the files as they now are. */
    private problem?: string
    /** What stopped the run itself, such as a throw in a user's world. */
    private failure?: string
    private queue: Promise<unknown> = Promise.resolve()

    private constructor(
        private readonly options: PlayerOptions,
        private scenario: Scenario,
    ) {
        this.pace = new Pace(scenario.durationMs)
    }

    /** Throws an InputError for a wrong project or scenario. A firmware that does not compile is shown and awaited. */
    static async open(options: PlayerOptions): Promise<Player> {
        const player = new Player(options, options.readScenario())
        try {
            await player.load()
        } catch (error) {
            if (!(error instanceof CompileError)) throw error
            player.problem = player.tell(error)
        }
        return player
    }

    get recording(): Recording {
        return this.take?.recorder.recording ?? this.blank
    }

    get sources(): string[] {
        return this.take?.rig.program.sources ?? []
    }

    status(): Status {
        const { take, scenario, pace } = this
        return {
            mode: "simulator",
            title: scenario.name,
            nowMs: take?.session.nowMs ?? 0,
            durationMs: scenario.durationMs < LONGEST_DURATION_MS ? scenario.durationMs : undefined,
            problem: this.problem ?? this.failure,
            summary: take?.recorder.summary(),
            controls: {
                isPlaying: pace.isPlaying,
                speed: take?.isRealTime ? 1 : pace.speed,
                isRealTime: take?.isRealTime ?? false,
                isCompiling: this.compiles > 0,
                isOutdated: this.problem !== undefined,
                hasUnsavedSteps: this.hasUnsavedSteps,
                isBusy: pace.isMoving || this.compiles > 0,
                catchUpMs: pace.catchUpMs,
                crashable: take?.session.firmware.children ?? [],
                breakable: take?.session.parts.world(0)?.breakable ?? [],
                buttons: take?.session.firmware.buttons ?? [],
            },
        }
    }

    /** Runs until it is closed. */
    async play(): Promise<void> {
        const { pace, options } = this
        while (!this.isClosed) {
            try {
                if (await this.inTurn(async () => this.take && pace.frame(this.take))) {
                    options.csv?.flush()
                    options.onNews?.("the scenario has reached its end; the dashboard goes on until Ctrl-C")
                }
            } catch (error) {
                pace.halt()
                this.failure = this.tell(error)
            }
            await pace.waitForFrame(this.take !== undefined)
        }
    }

    obey(command: PageCommand): Promise<object | void> {
        return this.inTurn(async () => {
            const { take, pace, options } = this
            if (!take) throw new InputError("nothing runs until the firmware compiles")
            if (take.isRealTime && ["pause", "step", "next", "speed"].includes(command.do)) {
                throw new InputError("on a broker the simulator keeps to real time")
            }
            switch (command.do) {
                case "play":
                    return void (pace.isPlaying = true)
                case "pause":
                    return pace.pause(take)
                case "step":
                    return pace.step(take)
                case "next":
                    return pace.stepToEvent(take)
                case "speed":
                    return void (pace.speed = command.speed)
                case "restart":
                    await this.begin(take.scenario, take.rig, [], 0)
                    return void (this.hasUnsavedSteps = false)
                case "act":
                    await take.act(command.action)
                    return void (this.hasUnsavedSteps = true)
                case "draft":
                    return { text: storyText(take.story, take.scenario.name, options.root) }
                case "save": {
                    const file = saveStory(take.story, command.name, options.root)
                    this.hasUnsavedSteps = false
                    return { file }
                }
            }
        })
    }

    /** Runs the edited firmware through all that has happened so far. On a problem, what ran before goes on. */
    async reload(): Promise<void> {
        this.compiles++
        await sleep(ANNOUNCE_WALL_MS)
        await this.inTurn(async () => this.isClosed || this.load()).catch(error => (this.problem = this.tell(error)))
        this.compiles--
    }

    async close(): Promise<void> {
        this.isClosed = true
        await this.inTurn(async () => {
            const { take } = this
            if (!take) return
            await take.close()
            await take.rig.close?.()
            take.session.emit({ kind: "summary", ...take.recorder.summary() })
            this.options.csv?.flush()
        })
    }

    /** A session does one thing at a time. */
    private inTurn<T>(job: () => Promise<T>): Promise<T> {
        const result = this.queue.then(job)
        this.queue = result.catch(() => {})
        return result
    }

    private tell(error: unknown): string {
        const text = error instanceof Error ? error.message : String(error)
        this.options.onNews?.(text)
        return text
    }

    private async load(): Promise<void> {
        const { take, options } = this
        const scenario = options.readScenario()
        const rig = await options.openRig()
        if (!take) {
            await this.begin(scenario, rig, [], 0)
        } else if (isDeepStrictEqual(essence(take.scenario, take.rig), essence(scenario, rig))) {
            await rig.close?.()
        } else {
            await this.begin(
                scenario,
                rig,
                take.deeds,
                take.isRealTime ? 0 : (this.pace.catchUpMs ?? take.session.nowMs),
            )
            await take.rig.close?.()
            options.onNews?.("reloaded")
        }
        this.problem = undefined
    }

    private async begin(scenario: Scenario, rig: Rig, deeds: Deed[], catchUpMs: number): Promise<void> {
        const next = await Take.start(scenario, rig, deeds, this.options)
        await this.take?.close()
        this.take = next
        this.scenario = scenario
        this.failure = undefined
        this.pace.begin(catchUpMs)
    }
}
