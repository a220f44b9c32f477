// Records a simulated session without changing its course: a watched run must replay as it went.
import type { Snapshot } from "../session/firmware-view"
import { HOUR_MS, MINUTE_MS, SECOND_MS } from "../../support/duration"
import type { Scenario } from "../scenario/scenario"
import type { Session } from "../session/session"
import type { Summary } from "../session/summary"
import type { CsvFile } from "./csv"
import { Recording } from "./recording"

/** Reading a world moves it on, so it is read only at the moments at which the session's summary reads it anyway. */
const SAMPLE_MS = 10 * SECOND_MS
const SNAPSHOT_EVERY_MS = 10 * MINUTE_MS
/** The firmware takes less than this to send a snapshot. Two at once would be mixed up. */
export const SNAPSHOT_MS = 100

export class Recorder {
    readonly recording: Recording

    private readonly readingChecks: [fromMs: number, toMs: number][]
    private taken?: Snapshot
    private askedAtMs = -Infinity

    /** Takes a session that has not run yet. */
    constructor(
        private readonly session: Session,
        scenario: Scenario,
        private readonly csv?: CsvFile,
    ) {
        const recording = (this.recording = new Recording(session.firmware))
        const { sensors, outputs, needs, settings } = session.firmware
        for (const part of [...sensors, ...outputs]) recording.add(part)
        recording.takeSnapshot(0, { ...recording.snapshot, needs, settings })
        csv?.begin(recording)
        this.readingChecks = scenario.timeline.flatMap(entry =>
            "expect" in entry && entry.expect.reading
                ? [[entry.atMs - SECOND_MS, entry.atMs + entry.withinMs + entry.forMs + SECOND_MS]]
                : [],
        )
        session.on(event => {
            this.collect()
            recording.note(event)
            if (event.kind === "output") csv?.row(event.t)
            if (event.kind === "summary") this.sample()
        })
        const isBrief = scenario.durationMs <= HOUR_MS && !session.parts.world(0)
        session.every(isBrief ? SECOND_MS : SAMPLE_MS, () => {
            this.sample()
            if (session.nowMs >= this.askedAtMs + SNAPSHOT_EVERY_MS) this.ask()
        })
        // Once more just before the end, for the state in which the run is left.
        const stop = session.every(Math.max(1, scenario.durationMs - 2 * SNAPSHOT_MS), () => {
            if (session.nowMs === 0) return
            this.ask()
            stop()
        })
    }

    /** Asks for a snapshot, and does not wait for it, as that would make the steps after it late. */
    ask(): void {
        const { nowMs, link } = this.session
        if (nowMs < SECOND_MS || nowMs < this.askedAtMs + SNAPSHOT_MS) return
        if (!link.isRunning || !link.commands.isEmpty()) return
        // There the scenario asks for snapshots of its own.
        if (this.readingChecks.some(([fromMs, toMs]) => nowMs >= fromMs && nowMs <= toMs)) return
        this.askedAtMs = nowMs
        link.commands.add(["snapshot"], () => {})
        link.commands.poll(nowMs)
    }

    /** Takes in the snapshot that has arrived since the last call, if one has. */
    collect(): void {
        const { snapshot } = this.session.link
        if (snapshot && snapshot !== this.taken) this.recording.takeSnapshot(this.session.nowMs, snapshot)
        this.taken = snapshot
    }

    /** The run so far. Unlike the session's own summary, it leaves the world where it is. */
    summary(): Summary {
        const { tally, parts, nowMs } = this.session
        return tally.summary(nowMs, parts.world(0)?.summary?.())
    }

    private sample(): void {
        const { nowMs, parts } = this.session
        this.collect()
        for (const [name, { values }] of this.recording.sensors) values.add(nowMs, parts.sensor(name).trueValue(nowMs))
        this.csv?.row(nowMs)
    }
}
