// A target that moves through ramps and holds, and goes on from where it was after a power cut.
import * as ds from "@devicescript/core"
import { demand } from "../../kernel/errors"
import type { Source } from "../../parts/amount"
import { noteDeclaration } from "../../parts/manifest"
import { Stored, stored } from "../../store/stored"

export interface ProgrammeStep {
    /** The value that this step goes to. */
    to: number
    /** It moves there in a line from the step before, in this time. Default 0: at once. */
    overMs?: number
    /** Then it stays there for this long. Default 0. The last step's value stays for good. */
    holdMs?: number
}

/** @manifest */
export interface ProgrammeOptions {
    steps: ProgrammeStep[]
    /** A hold begins only when this reading has come `within` so much of the step's value. */
    waitFor?: { sensor: Source; within: number }
}

/** The step, counted from 0, and how much of it has passed. */
type Progress = [step: number, passedMs: number]

/** Progress is stored this often in a step, so a power cut repeats at most that share of it. */
const SAVES_PER_STEP = 20
const SHORTEST_SAVE_MS = 60_000

/** @devsWhenUsed */
export class Programme {
    private readonly progress: Stored<Progress>
    private lookedMs: number
    private savedMs: number

    constructor(
        readonly name: string,
        private readonly options: ProgrammeOptions,
    ) {
        this.progress = stored<Progress>(`>${name}`, { version: 1, initial: [0, 0] })
        this.lookedMs = this.savedMs = ds.millis()
    }

    value(): number {
        return this.valueIn(0)
    }

    /** The step that it is at, counted from 1. */
    step(): number {
        return Math.min(this.advance()[0] + 1, this.options.steps.length)
    }

    /** Whether the last step's time is over. */
    isDone(): boolean {
        return this.advance()[0] >= this.options.steps.length
    }

    /** Begins again, at the first step or the one given. */
    restart(step = 1): void {
        if (!this.options.steps[step - 1]) throw new RangeError(`${this.name}: has no step ${step}`)
        this.lookedMs = ds.millis()
        this.progress.value = [step - 1, 0]
        this.save()
    }

    /** Its value after this much more of the present step, so that a controller can keep up with a ramp. @internal */
    valueIn(aheadMs: number): number {
        const steps = this.options.steps
        const [index, passedMs] = this.advance()
        const { to, overMs } = steps[Math.min(index, steps.length - 1)]
        const leftMs = index < steps.length ? (overMs ?? 0) - passedMs - aheadMs : 0
        if (leftMs <= 0) return to
        // In hundredths, as it is shown to people.
        return to - Math.round((100 * (to - steps[index - 1].to) * leftMs) / overMs) / 100
    }

    /** Counts the time since the last look. */
    private advance(): Progress {
        const progress = this.progress.value
        let freeMs = ds.millis() - this.lookedMs
        this.lookedMs += freeMs
        for (let step = this.options.steps[progress[0]]; step; step = this.options.steps[++progress[0]]) {
            const overMs = step.overMs ?? 0
            const lengthMs = overMs + (step.holdMs ?? 0)
            const isWaiting = progress[1] <= overMs && !this.hasReached(step.to)
            progress[1] = Math.min(progress[1] + freeMs, isWaiting ? overMs : Infinity)
            if (isWaiting || progress[1] < lengthMs) {
                if (ds.millis() - this.savedMs >= Math.max(SHORTEST_SAVE_MS, lengthMs / SAVES_PER_STEP)) this.save()
                break
            }
            freeMs = progress[1] - lengthMs
            progress[1] = 0
            this.save()
        }
        return progress
    }

    private hasReached(value: number): boolean {
        const waitFor = this.options.waitFor
        if (!waitFor) return true
        const reading = waitFor.sensor.value()
        return reading !== undefined && Math.abs(reading - value) <= waitFor.within
    }

    private save(): void {
        this.savedMs = ds.millis()
        this.progress.saveChange()
    }
}

/** @manifest */
function checkProgramme(name: string, { steps, waitFor }: ProgrammeOptions): void {
    demand(steps?.length > 0, name, "a programme needs at least one step")
    for (let index = 0; index < steps.length; index++) {
        const { to, overMs, holdMs } = steps[index]
        const where = `step ${index + 1}`
        demand(typeof to === "number" && Math.abs(to) < Infinity, name, `${where}: "to" must be a number`)
        for (const ms of [overMs ?? 0, holdMs ?? 0]) {
            demand(ms >= 0 && ms < Infinity, name, `${where}: overMs and holdMs must be numbers, 0 or more`)
        }
    }
    demand(
        !(steps[0].overMs > 0),
        name,
        "step 1 has nothing to ramp from; put a step with the starting value before it",
    )
    demand(!waitFor || (waitFor.sensor && waitFor.within > 0), name, "waitFor needs a sensor, and a positive within")
}

/** A value that follows the steps, for a need's `target` or a bound. Call it at the top level. */
export function programme(name: string, options: ProgrammeOptions): Programme {
    noteDeclaration(name, options)
    checkProgramme(name, options)
    return new Programme(name, options)
}
