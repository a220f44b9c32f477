// A run of some length at a time of day, such as a watering. Each is given once, or a person hears why not.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import { Process } from "../kernel/process"
import { Actuator } from "../parts/actuator"
import { clearAlert, repeatAlert } from "../parts/alerts"
import { Amount, checkAmount, valueOf } from "../parts/amount"
import { checkCondition, Condition, isMet } from "../parts/condition"
import { noteDeclaration } from "../parts/manifest"
import { report } from "../parts/report"
import { Stored, stored } from "../store/stored"
import { Clock } from "./clock"
import { checkMoments, DAY_MINUTES, lastCame } from "./moments"

/**
 * When a timed run starts, and how much it gives.
 * @manifest
 */
export interface TimedRunOptions {
    clock: Clock
    /** When it starts, such as "06:00", "mon thu 18:00" or "sunrise+1h". */
    at: string[]
    /** How long the output is on. Time in which a limit holds it off does not count. */
    forMinutes?: Amount
    /** Or how much it delivers, in the unit of its `delivers`. */
    volume?: Amount
    /** Asked when a run is due. True leaves that run out, as after rain. */
    unless?: Condition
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
/** A meter may show more than the stated rate, and the run must then end sooner. */
const VOLUME_LOOK_MS = 500
/** Less than this is not worth switching on again for. */
const SHORTFALL_MS = 1000

/** @devsWhenUsed */
class TimedRun extends Process {
    readonly name: string
    private readonly progress: Stored<Progress>
    /** By moment, when it last ran by the board's own count, which never jumps. */
    private readonly ranMs: Record<string, number>
    private readonly bootMs: number
    /** Of the run under way: what the output's work must reach, and when it is too late for that. */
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
        const unless = this.options.unless
        if (unless && isMet(unless)) report("decision", `${this.output.name} stays off: its ${due} run is not needed`)
        else this.begin(due)
        // Before the output is switched, so that no power cut can give a run twice.
        await this.progress.save()
    }

    /** Notes every moment that has come, and gives the one to run now, if any. */
    private dueAt(minute: number): string | undefined {
        const zone = this.options.clock.declaration()
        const before = this.progress.value.done
        const done: Record<string, number> = (this.progress.value.done = {})
        let due: string
        for (const moment of this.options.at) {
            const came = lastCame(moment, minute, zone)
            // A moment that is new to the firmware, or was done in what is now the far future, starts afresh.
            const last = before[moment] <= minute + SOONEST_AGAIN_MINUTES ? before[moment] : came
            done[moment] = Math.max(came, last)
            if (done[moment] !== before[moment]) this.progress.saveChange()
            if (came <= last || ds.millis() - (this.ranMs[moment] ?? -DAY_MS) < SOONEST_AGAIN_MINUTES * MINUTE_MS)
                continue
            const isInTime = minute - came <= this.lateMinutes()
            const wasPassedOver = lastCame(moment, came - 1, zone) > last && this.ranMs[moment] === undefined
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
        const { forMinutes, volume } = this.options
        const amount = valueOf(volume ?? forMinutes) ?? 0
        const forMs = volume === undefined ? amount * MINUTE_MS : this.output.dispenser().timeFor(amount)
        this.goalMs = this.workMs() + forMs
        this.giveUpMs = ds.millis() + forMs + this.lateMinutes() * MINUTE_MS
        this.progress.value.isRunning = true
        const unit = volume === undefined ? "min" : this.output.declaration().delivers.unit
        const verb = this.output.blockedBy() ? "waits" : "on"
        report("decision", `${this.output.name} ${verb}: its ${moment} run, for ${amount} ${unit}`)
    }

    private workMs(): number {
        return this.options.volume === undefined ? this.output.onMs() : this.output.dispenser().workMs()
    }

    /** Gives the time until the next look. */
    private async goOn(): Promise<number> {
        const output = this.output
        const leftMs = this.goalMs - this.workMs()
        const isOver = leftMs <= (output.isOn() ? 0 : SHORTFALL_MS)
        if (!isOver && ds.millis() < this.giveUpMs) {
            const isMetered = this.options.volume !== undefined && !!output.declaration().delivers.meter
            output.command(1, Math.min(isMetered ? Infinity : leftMs, 2 * LOOK_EVERY_MS))
            output.excuseLongRuns()
            return Math.min(leftMs, isMetered ? VOLUME_LOOK_MS : LOOK_EVERY_MS)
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
    const { forMinutes, volume, unknown } = options
    demand(options.clock instanceof Clock, name, "needs a clock that is declared before it")
    checkMoments(name, options.at, options.clock.declaration())
    demand(options.at.join("").length + 12 * options.at.length <= 170, name, "has more times than can be stored")
    demand(forMinutes === undefined || volume === undefined, name, "takes forMinutes or volume, not both")
    checkAmount(name, volume === undefined ? "forMinutes" : "volume", volume ?? forMinutes)
    demand(volume === undefined || output.dispenser(), name, `a volume needs the option delivers on the ${output.name}`)
    if (options.unless !== undefined) checkCondition(name, "unless", options.unless)
    demand((options.lateMinutes ?? 0) >= 0, name, "lateMinutes must be 0 or more")
    demand(unknown === "wait" || unknown === "daily", name, 'needs "unknown": "wait" or "daily"')
}

/** Runs an output for some minutes, or a volume, at set times. Give it to `startFirmware` as a mind, or one of several. */
export function timedRun(output: Actuator, options: TimedRunOptions): Process {
    noteDeclaration(output?.name, options)
    checkTimedRun(output, options)
    return new TimedRun(output, options)
}
