// Makes a failing run as short and as plain as it will go while it still breaks the same rule.
import { MINUTE_MS, SECOND_MS } from "../../support/duration"
import type { ScenarioData } from "../scenario/schema"
import type { Incident } from "./mischief"

export interface Trial {
    /** All of the scenario but its duration and steps. */
    setting: Omit<ScenarioData, "duration" | "steps">
    /** By time. */
    incidents: Incident[]
    durationMs: number
}

/** When the trial breaks the rule, or undefined if it does not. */
export type Attempt = (trial: Trial) => Promise<number | undefined>

const MOST_ATTEMPTS = 400
/** A changed trial may break the rule a little later than the one before did. */
const SLACK_MS = 5 * MINUTE_MS
const GAPS_MS = [10 * SECOND_MS, MINUTE_MS, 3 * MINUTE_MS, 10 * MINUTE_MS, 30 * MINUTE_MS]
const GRAINS_MS = [MINUTE_MS, SECOND_MS]

export async function shrink(failing: Trial, brokenAtMs: number, attempt: Attempt): Promise<Trial> {
    const shrinker = new Shrinker(failing, brokenAtMs, attempt)
    await shrinker.dropIncidents()
    await shrinker.closeGaps()
    await shrinker.dropSetting()
    await shrinker.dropIncidents()
    await shrinker.tidyIncidents()
    return shrinker.result()
}

class Shrinker {
    private attempts = 0

    constructor(
        private best: Trial,
        private endMs: number,
        private readonly attempt: Attempt,
    ) {
        this.adopt(best, endMs)
    }

    result(): Trial {
        return { ...this.best, durationMs: MINUTE_MS * (Math.floor(this.endMs / MINUTE_MS) + 1) }
    }

    /** All at once, then in halves, and so on down to one at a time. */
    async dropIncidents(): Promise<void> {
        for (let size = this.best.incidents.length; size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
            for (let start = 0; start < this.best.incidents.length;) {
                if (!(await this.accepts({ incidents: this.best.incidents.toSpliced(start, size) }))) start += size
            }
        }
    }

    async closeGaps(): Promise<void> {
        for (let index = 0; index < this.best.incidents.length; index++) {
            const { incidents } = this.best
            for (const gapMs of GAPS_MS) {
                const shiftMs = incidents[index].atMs - (incidents[index - 1]?.atMs ?? 0) - gapMs
                const moved = incidents.map((each, at) => (at < index ? each : { ...each, atMs: each.atMs - shiftMs }))
                if (shiftMs <= 0 || (await this.accepts({ incidents: moved }))) break
            }
        }
    }

    async dropSetting(): Promise<void> {
        const without = (key: keyof Trial["setting"], rest?: object): Promise<boolean> =>
            this.accepts({ setting: { ...this.best.setting, [key]: rest } })
        for (const key of ["uptime", "world"] as const) if (this.best.setting[key] !== undefined) await without(key)
        for (const key of ["sensors", "always"] as const) {
            for (const name of Object.keys(this.best.setting[key] ?? {})) {
                const others = Object.entries(this.best.setting[key]!).filter(([other]) => other !== name)
                await without(key, others.length > 0 ? Object.fromEntries(others) : undefined)
            }
        }
    }

    /** Takes away each one's end, and rounds its time. */
    async tidyIncidents(): Promise<void> {
        for (let index = 0; index < this.best.incidents.length; index++) {
            const replace = (incident: Incident): Promise<boolean> =>
                this.accepts({ incidents: this.best.incidents.with(index, incident).sort((a, b) => a.atMs - b.atMs) })
            const { for: lasting, ...endless } = this.best.incidents[index]
            if (lasting) await replace(endless)
            for (const grainMs of GRAINS_MS) {
                const incident: Incident | undefined = this.best.incidents[index]
                if (!incident || incident.atMs % grainMs === 0) break
                if (await replace({ ...incident, atMs: grainMs * Math.round(incident.atMs / grainMs) })) break
            }
        }
    }

    private async accepts(change: Partial<Trial>): Promise<boolean> {
        const trial = { ...this.best, ...change }
        const atMs = this.attempts++ < MOST_ATTEMPTS ? await this.attempt(trial) : undefined
        if (atMs !== undefined) this.adopt(trial, atMs)
        return atMs !== undefined
    }

    private adopt(trial: Trial, brokenAtMs: number): void {
        const incidents = trial.incidents.filter(({ atMs }) => atMs <= brokenAtMs)
        this.best = { ...trial, incidents, durationMs: brokenAtMs + SLACK_MS }
        this.endMs = brokenAtMs
    }
}
