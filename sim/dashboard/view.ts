// What the page is sent. The live page asks for it several times a second, and a report holds one.
import type { OutputFault, PairFault, SensorFault } from "../session/action"
import type { NeedState, OutputPart, SensorPart, Snapshot } from "../session/firmware-view"
import type { Summary } from "../session/summary"
import { crossablePairs, swappablePairs } from "../session/wiring"
import type { JournalView } from "./journal"
import type { OutputRecord, Recording } from "./recording"
import type { Points } from "./trace"

export interface Status {
    mode: "simulator" | "board" | "report"
    title: string
    nowMs: number
    /** Absent for a run with no end. */
    durationMs?: number
    /** Why the firmware or the scenario cannot run as it now is. */
    problem?: string
    summary?: Summary
    /** Present where a person can act. */
    controls?: {
        isPlaying: boolean
        speed: number | "max"
        /** Held to the wall clock, as on a broker: it cannot pause or hurry. */
        isRealTime: boolean
        isCompiling: boolean
        /** The files have a problem, so an earlier version of them runs. */
        isOutdated: boolean
        hasUnsavedSteps: boolean
        /** Whether the next view will differ. */
        isBusy: boolean
        /** The time that a reloaded run is hurrying back to. */
        catchUpMs?: number
        crashable: string[]
        breakable: readonly string[]
        buttons: string[]
    }
}

interface Plug {
    /** The parts whose plugs could be exchanged with its own. */
    partners: string[]
    exchangedWith?: string
}

interface SensorView extends SensorPart, Plug {
    fault: SensorFault
    isHeld: boolean
    value?: number
    /** What the firmware last said that it reads. */
    reading?: number
    /** The firmware has no reading that it trusts. */
    isDistrusted: boolean
    points: Points
    low: Points
    high: Points
    faults: Points
}

interface OutputView extends OutputPart, Plug, Pick<OutputRecord, "overrideEndsMs" | "decision"> {
    fault: OutputFault
    level: number
    override?: string
    blockedBy?: string
    /** The need that it is working for, or else its first. `sign` is 1 if it raises that. */
    served?: { need: NeedState; sign: number; isRunning: boolean }
    /** Its state under the watch. */
    watched?: string
    /** For a relay of a cover. */
    cover?: { name: string; isOpening: boolean }
    /** The outputs that are on now, and never run without it. */
    runsFor: string[]
    points: Points
    faults: Points
}

export interface View
    extends Status, Pick<Snapshot, "children" | "needs" | "learned" | "settings" | "mood" | "alerts" | "crashes"> {
    run: string
    /** Whether the power, or the link to a board, is off. */
    isOut: boolean
    outages: Points
    broken: string[]
    sensors: SensorView[]
    outputs: OutputView[]
    journal: JournalView
}

export interface ViewQuery {
    /** The recording that the page knows, and the last entry that it has of it. */
    run?: string
    after?: number
    /** How much time to show, up to `toMs` or else now. Default: all. */
    spanMs?: number
    toMs?: number
    /** The most points for one line. */
    points: number
}

/** An output has one point for each switching, and a month of them should still be exact. */
const FEWEST_LEVEL_POINTS = 6000

function servedBy(output: string, { served = [], needs }: Snapshot): OutputView["served"] {
    const own = served.filter(({ name }) => name === output)
    const service = own.find(({ isRunning }) => isRunning) ?? own[0]
    const need = needs.find(({ name }) => name === service?.need)
    return need && { need, sign: service.sign, isRunning: service.isRunning }
}

function plugOf(name: string, kind: PairFault, { firmware, exchanges }: Recording): Plug {
    const pairs = firmware ? (kind === "crossed" ? crossablePairs : swappablePairs)(firmware) : []
    const end = exchanges[kind].endOf(name)
    return {
        partners: pairs.flatMap(pair => (pair.includes(name) ? pair.filter(other => other !== name) : [])),
        exchangedWith: end === name ? undefined : end,
    }
}

function tiesOf(output: string, { firmware, outputs }: Recording): Pick<OutputView, "cover" | "runsFor"> {
    const [name, relays] = [...(firmware?.covers ?? [])].find(([, relays]) => relays.includes(output)) ?? []
    const leaders = [...(firmware?.companions ?? [])].filter(([, companion]) => companion === output)
    return {
        cover: name === undefined ? undefined : { name, isOpening: relays![0] === output },
        runsFor: leaders.flatMap(([leader]) => (outputs.get(leader)?.levels.latest ? leader : [])),
    }
}

export function viewOf(status: Status, recording: Recording, query: ViewQuery): View {
    const toMs = query.toMs ?? status.nowMs
    const fromMs = toMs - (query.spanMs ?? Infinity)
    const { snapshot } = recording
    const own = <T>(values: Record<string, T>, name: string): T | undefined =>
        Object.hasOwn(values, name) ? values[name] : undefined
    return {
        ...status,
        run: recording.id,
        isOut: recording.outages.latest === 1,
        outages: recording.outages.between(fromMs, toMs, query.points),
        broken: [...recording.broken],
        sensors: [...recording.sensors].map(([name, { part, values, low, high, faults, fault, isHeld }]) => ({
            ...part,
            ...plugOf(name, "swapped", recording),
            fault,
            isHeld,
            value: values.latest,
            reading: own(snapshot.readings, name),
            isDistrusted: Object.hasOwn(snapshot.readings, name) && snapshot.readings[name] === undefined,
            points: values.between(fromMs, toMs, query.points),
            low: low.between(fromMs, toMs, query.points),
            high: high.between(fromMs, toMs, query.points),
            faults: faults.between(fromMs, toMs, query.points),
        })),
        outputs: [...recording.outputs].map(([name, { part, levels, faults, ...rest }]) => ({
            ...own(snapshot.outputs, name),
            ...part,
            ...rest,
            ...plugOf(name, "crossed", recording),
            ...tiesOf(name, recording),
            served: servedBy(name, snapshot),
            watched: snapshot.watched?.find(each => each.name === name)?.state,
            faults: faults.between(fromMs, toMs, query.points),
            level: levels.latest ?? 0,
            points: levels.between(fromMs, toMs, Math.max(query.points, FEWEST_LEVEL_POINTS)),
        })),
        children: snapshot.children,
        needs: snapshot.needs,
        learned: snapshot.learned,
        settings: snapshot.settings,
        mood: snapshot.mood,
        alerts: snapshot.alerts,
        crashes: snapshot.crashes,
        journal: recording.journal.after(query.run === recording.id ? (query.after ?? 0) : 0),
    }
}
