// Breaks each part of a device in each way, one at a time, and tells what came of it.
import { DAY_MS, formatDuration } from "../../support/duration"
import { InputError, suggest } from "../../support/input-error"
import { checkScenario, checkStart } from "../scenario/run"
import { type Scenario, settingOf, writtenAction } from "../scenario/scenario"
import { makeWorld, notesOf } from "../scenario/setting"
import type { Action } from "../session/action"
import type { Critical, Firmware } from "../session/firmware-view"
import { Session } from "../session/session"
import type { Rig } from "../targets/target"
import { type Finding, GRACE_MS, Judge } from "./judge"
import type { AuditFault } from "./kinds"
import { type Mishap, mishapsOf } from "./mishaps"
import { type Job, SAMPLE_MS } from "./observe"
import { observeAll } from "./pool"

export interface AuditOptions {
    /** The healthy stretch. Default: half of the scenario, and at most a day. */
    afterMs?: number
    /** How long each fault is left. Default: the rest of the scenario, and at most a day. */
    forMs?: number
    parts?: string[]
    faults?: AuditFault[]
    /** Default 1, which is this one. */
    processes?: number
    onProgress?(doneCount: number, totalCount: number): void
}

export interface Audit {
    name: string
    afterMs: number
    forMs: number
    criticals: (Critical & { unit: string })[]
    findings: Finding[]
    /** What limits the worth of the findings. */
    notes: string[]
}

/** The steps that are a device's daily life. The others are faults, and would not leave one alone. */
const DAILY_STEPS: Action["step"][] = ["set", "setting", "band", "target", "mode", "press"]

export async function audit(scenario: Scenario, rig: Rig, options: AuditOptions = {}): Promise<Audit> {
    const { source, durationMs } = scenario
    await checkStart(rig)
    await checkScenario(scenario, rig)
    const world = await makeWorld(scenario)
    if (!world) throw source.error([], 'an audit needs a "world", in which a fault can have consequences; add one')
    const firmware = await Session.describe(rig.program)
    if (firmware.failure) throw new InputError(`the firmware cannot be audited, as ${firmware.failure}`)
    const movers = Object.keys(world.positions?.() ?? {})
    const mishaps = chosen(mishapsOf(firmware, world.breakable ?? [], movers), options)

    const afterMs = options.afterMs ?? SAMPLE_MS * Math.floor(Math.min(durationMs / 2, DAY_MS) / SAMPLE_MS)
    const forMs = options.forMs ?? Math.min(Math.max(durationMs - afterMs, durationMs / 2), DAY_MS)
    // A mistake of wiring is there from the first boot, so it is set against a healthy run that is seen from then too.
    const starts = mishaps.some(({ isMiswired }) => isMiswired) ? [afterMs, 0] : [afterMs]
    const jobs = [
        ...starts.map(startMs => jobOf(scenario, startMs, forMs)),
        ...mishaps.map(mishap => jobOf(scenario, mishap.isMiswired ? 0 : afterMs, forMs, mishap)),
    ]
    const onDone = (count: number): void => options.onProgress?.(count, jobs.length)
    onDone(0)
    const seen = await observeAll(jobs, rig.program, options.processes ?? 1, onDone)
    const [healthy, healthyFromBoot = healthy] = seen.splice(0, starts.length)

    const declared = declaredCriticals(firmware, scenario)
    const criticals =
        declared.length > 0
            ? declared
            : firmware.sensors
                  .filter(({ name }) => firmware.derived.get(name)?.sources.length !== 0)
                  .map(({ name, min, max }) => ({ sensor: name, low: min, high: max }))
    const judge = new Judge(firmware, criticals, healthy, afterMs, forMs)
    const bootJudge = new Judge(firmware, criticals, healthyFromBoot, 0, forMs)
    const notes = notesOf(scenario, world)
    if (starts.length > 1)
        notes.push("A mistake of wiring is there from the first boot, and is left as long as the others.")
    if (movers.length > 0) notes.push("It is critical too when a moving part stays at the wrong end for half an hour.")
    if (declared.length === 0 && movers.length === 0) {
        notes.push(
            `No critical value is declared, so only the ends of each sensor's range count. Add "always: { between: … }" to the scenario.`,
        )
    }
    if (scenario.timeline.some(entry => "action" in entry && !DAILY_STEPS.includes(entry.action.step))) {
        notes.push("The scenario's own faults are left out, so that each fault is tried alone.")
    }
    for (const sensor of judge.criticalWhenHealthy()) {
        notes.push(
            `With nothing broken, ${sensor} passes a critical value. A fault counts only if it takes it further.`,
        )
    }
    for (const [name, text] of new Map(healthy.alerts.map(alert => [alert.name, alert.text]))) {
        notes.push(`With nothing broken there is an alert, which does not count: ${name}: ${text}`)
    }
    return {
        name: scenario.name,
        afterMs,
        forMs,
        criticals: criticals.map(each => ({
            ...each,
            unit: firmware.sensors.find(({ name }) => name === each.sensor)!.unit,
        })),
        findings: mishaps.map((mishap, index) => (mishap.isMiswired ? bootJudge : judge).finding(mishap, seen[index])),
        notes,
    }
}

function chosen(all: Mishap[], { parts, faults }: AuditOptions): Mishap[] {
    const known = [...new Set(all.map(({ part }) => part))]
    const unknown = parts?.find(part => !known.includes(part))
    if (unknown !== undefined) throw new InputError(`no part "${unknown}"; ${suggest(unknown, known)}`)
    if (all.length === 0) throw new InputError("the firmware has no simulated part to break")
    const ofParts = all.filter(({ part }) => parts?.includes(part) ?? true)
    const mishaps = ofParts.filter(({ fault }) => faults?.includes(fault) ?? true)
    if (mishaps.length > 0) return mishaps
    const possible = [...new Set(ofParts.map(({ fault }) => fault))]
    throw new InputError(`no such fault applies to these parts; choose from ${possible.join(", ")}`)
}

function jobOf(scenario: Scenario, afterMs: number, forMs: number, mishap?: Mishap): Job {
    const durationMs = afterMs + forMs + GRACE_MS
    const daily = scenario.timeline
        .filter(entry => "action" in entry)
        .filter(({ action }) => DAILY_STEPS.includes(action.step))
    const steps = [...daily, ...(mishap ? [{ atMs: mishap.isFromStart ? 0 : afterMs, action: mishap.action }] : [])]
        .filter(({ atMs }) => atMs <= durationMs)
        .map(({ atMs, action }) => ({ at: formatDuration(atMs), ...writtenAction(action) }))
    return {
        scenario: { ...settingOf(scenario), seed: scenario.seed, duration: formatDuration(durationMs), steps },
        folder: scenario.folder,
        fromMs: afterMs,
    }
}

/** The firmware's own, and for other sensors the scenario's `between`. */
function declaredCriticals(firmware: Firmware, { always }: Scenario): Critical[] {
    const own = firmware.criticals
    const stated = Object.entries(always?.rules.between ?? {})
        .filter(([name]) => !own.some(({ sensor }) => sensor === name))
        .map(([sensor, { min, max }]) => ({ sensor, low: min, high: max }))
    return [...own, ...stated]
}
