// A run of some length at a time of day, such as a watering. Each is given once, or a person hears why not.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import { Process } from "../kernel/process"
import { Actuator } from "../parts/actuator"
import { clearAlert, repeatAlert } from "../parts/alerts"
import { Amount, valueOf } from "../parts/amount"
import { noteDeclaration } from "../parts/manifest"
import { report } from "../parts/report"
import { Stored, stored } from "../store/stored"
import { Clock } from "./clock"
import { checkMoments, DAY_MINUTES, lastCame } from "./moments"

/** @manifest */
export interface TimedRunOptions {
    clock: Clock
    /** When it starts, such as "06:00" or "mon thu 18:00". */
    at: string[]
    /** How long the output is on. Time in which a limit holds it off does not count. */
    forMinutes: Amount
    /** Asked when a run is due. True leaves that run out, as after rain. */
    unless?: () => boolean
    /** How late a run may still start or go on, after a power cut or while a limit holds it off. Default 180. */
    lateMinutes?: number
    /** While the time is not known: "wait" for it, or give each run once in every 24 hours since the boot. */
    unknown: "wait" | "daily"
}

interface Progress {
    /** By moment, the wall's minute at which it last came and was dealt with. */
    done: Record<string, number>
    isRunning?: boolean
}

const MINUTE_MS = 60_000
const DAY_MS = DAY_MINUTES * MINUTE_MS
/** Whatever the clock does, one moment does not come again sooner than this. */
const SOONEST_AGAIN_MINUTES = DAY_MINUTES / 2
const DEFAULT_LATE_MINUTES = 180
const LOOK_EVERY_MS = 10_000
/** Less than this is not worth switching on again for. */
const SHORTFALL_MS = 1000

/** @devsWhenUsed */
class TimedRun extends Process {
    readonly name: string
    private readonly progress: Stored<Progress>
    /** By moment, when it last ran by the board's own count, which never jumps. */
    private readonly ranMs: Record<string, number>
    private readonly bootMs: number
    /** Of the run under way: what the output's time on must reach, and when it is too late for that. */
    private goalMs: number
    private giveUpMs: number
    private complainedMs: number

    constructor(
        private readonly output: Actuator,
        private readonly options: TimedRunOptions,
    ) {
        super()
        this.name = `${output.name} timer`
        this.progress = stored<Progress>(`@${output.name}`, { version: 1, initial: { done: {} } })
        this.ranMs = {}
        this.bootMs = ds.millis()
    }

    override init(): void {
        this.post()
    }

    override async handle(): Promise<void> {
        // How much was given is not known, and a second helping may do more harm than a short one.
        if (this.progress.value.isRunning && this.goalMs === undefined) await this.end("was cut short by a restart")
        if (this.goalMs === undefined) await this.startWhatIsDue()
        this.postAfter(this.goalMs === undefined ? LOOK_EVERY_MS : await this.goOn())
    }

    private async startWhatIsDue(): Promise<void> {
        const minute = this.options.clock.wallMinute()
        const due = minute === undefined ? this.dueByCount() : this.dueAt(minute)
        if (!due) return
        this.ranMs[due] = ds.millis()
        if (this.options.unless?.()) report("decision", `${this.output.name} stays off: its ${due} run is not needed`)
        else this.begin(due)
        // Before the output is switched, so that no power cut can give a run twice.
        await this.progress.save()
    }

    /** Notes every moment that has come, and gives the one to run now, if any. */
    private dueAt(minute: number): string | undefined {
        const before = this.progress.value.done
        const done: Record<string, number> = (this.progress.value.done = {})
        let due: string
        for (const moment of this.options.at) {
            const came = lastCame(moment, minute)
            // A moment that is new to the firmware, or was done in what is now the far future, starts afresh.
            const last = before[moment] <= minute + SOONEST_AGAIN_MINUTES ? before[moment] : came
            done[moment] = Math.max(came, last)
            if (done[moment] !== before[moment]) this.progress.saveChange()
            if (came <= last || ds.millis() - (this.ranMs[moment] ?? -DAY_MS) < SOONEST_AGAIN_MINUTES * MINUTE_MS)
                continue
            const isInTime = minute - came <= this.lateMinutes()
            const wasPassedOver = lastCame(moment, came - 1) > last && this.ranMs[moment] === undefined
            if (!isInTime || due || wasPassedOver)
                this.complain(`at ${moment} was missed, for want of power or of the time`)
            if (isInTime && !due) due = moment
        }
        return due
    }

    private dueByCount(): string | undefined {
        if (this.options.unknown !== "daily") return undefined
        const moments = this.options.at
        for (let index = 0; index < moments.length; index++) {
            const lastMs = this.ranMs[moments[index]] ?? this.bootMs - (DAY_MS * index) / moments.length
            if (ds.millis() - lastMs >= DAY_MS) return moments[index]
        }
        return undefined
    }

    private begin(moment: string): void {
        const minutes = valueOf(this.options.forMinutes) ?? 0
        this.goalMs = this.output.onMs() + minutes * MINUTE_MS
        this.giveUpMs = ds.millis() + (minutes + this.lateMinutes()) * MINUTE_MS
        this.progress.value.isRunning = true
        const verb = this.output.blockedBy() ? "waits" : "on"
        report("decision", `${this.output.name} ${verb}: its ${moment} run, for ${minutes} min`)
    }

    /** Gives the time until the next look. */
    private async goOn(): Promise<number> {
        const output = this.output
        const leftMs = this.goalMs - output.onMs()
        const isOver = leftMs <= (output.isOn() ? 0 : SHORTFALL_MS)
        if (!isOver && ds.millis() < this.giveUpMs) {
            output.command(1, Math.min(leftMs, 2 * LOOK_EVERY_MS))
            return Math.min(leftMs, LOOK_EVERY_MS)
        }
        output.command(0, 0)
        await this.end(isOver ? undefined : `was not completed: ${output.holdText() ?? "it was held off"}`)
        return LOOK_EVERY_MS
    }

    private async end(problem: string | undefined): Promise<void> {
        if (problem) this.complain(problem)
        else if (ds.millis() - (this.complainedMs ?? 0) > SOONEST_AGAIN_MINUTES * MINUTE_MS) clearAlert(this.name)
        this.goalMs = this.progress.value.isRunning = undefined
        await this.progress.save()
    }

    private complain(problem: string): void {
        this.complainedMs = ds.millis()
        repeatAlert(this.name, `a run of the ${this.output.name} ${problem}; check whether it is still needed`)
    }

    private lateMinutes(): number {
        return this.options.lateMinutes ?? DEFAULT_LATE_MINUTES
    }
}

/** @manifest */
function checkTimedRun(output: Actuator, options: TimedRunOptions): void {
    demand(output instanceof Actuator, "timedRun", "needs an output that is declared before it")
    const name = `${output.name} timer`
    const { forMinutes, unknown } = options
    demand(options.clock instanceof Clock, name, "needs a clock that is declared before it")
    checkMoments(name, options.at)
    demand(options.at.join("").length + 12 * options.at.length <= 170, name, "has more times than can be stored")
    demand(typeof forMinutes === "number" ? forMinutes >= 0 : forMinutes?.value, name, "forMinutes must be 0 or more")
    demand((options.lateMinutes ?? 0) >= 0, name, "lateMinutes must be 0 or more")
    demand(unknown === "wait" || unknown === "daily", name, 'needs "unknown": "wait" or "daily"')
}

/** Runs an output for some minutes at set times. Give it to `startFirmware` as a mind, or one of several. */
export function timedRun(output: Actuator, options: TimedRunOptions): Process {
    noteDeclaration(output?.name, options)
    checkTimedRun(output, options)
    return new TimedRun(output, options)
}
